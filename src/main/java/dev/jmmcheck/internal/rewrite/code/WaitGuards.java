package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.flow.Flow;
import dev.jmmcheck.internal.rewrite.flow.Loop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/**
 * Shows from a method's shape that a wait is <em>guarded</em>: that a return for no reason leads
 * round its loop and to the wait again, and that the round changes nothing. What is not shown is
 * taken as unguarded.
 */
final class WaitGuards {
  /** The classes whose methods a wait loop calls to keep time, hold its lock or see interrupts. */
  private static final Set<String> BOOKKEEPING =
      Set.of(
          "java.io.PrintStream",
          "java.lang.Math",
          "java.lang.System",
          "java.lang.Thread",
          "java.util.concurrent.TimeUnit");

  private final Flow flow;
  private final AbstractInsnNode[] code;
  private final Predicate<AbstractInsnNode> isWait;
  private final Loop loop;
  private final int wait;
  private final boolean timed;

  /** The instructions from the loop's head to the wait, and from there back to the head. */
  private final BitSet before = new BitSet();

  private final BitSet after = new BitSet();
  private final List<Exit> exits = new ArrayList<>();

  /**
   * A test after the wait that leaves the loop if a field is, or is not, zero. The wait is guarded
   * only if it begins while that is not so.
   *
   * @param holder the local that has the field's object, or -1 for a static
   */
  record Exit(int holder, FieldInsnNode field, boolean ifZero) {}

  private WaitGuards(Flow flow, Predicate<AbstractInsnNode> isWait, Loop loop, int wait) {
    this.flow = flow;
    this.isWait = isWait;
    this.loop = loop;
    this.wait = wait;
    code = flow.instructions;
    timed = ((MethodInsnNode) code[wait]).desc.matches("\\(.*(J|Date;).*\\).*");
  }

  /** Whether a method does nothing but wait once, so that a guard is its caller's job. */
  static boolean onlyWaits(MethodNode method, Predicate<AbstractInsnNode> isWait) {
    AbstractInsnNode[] code = method.instructions.toArray();
    return Arrays.stream(code).filter(isWait).count() == 1
        && Arrays.stream(code)
            .noneMatch(
                instruction ->
                    (instruction instanceof JumpInsnNode && instruction.getOpcode() != GOTO)
                        || (!isWait.test(instruction) && hasEffect(instruction)));
  }

  /** The exits on which the guard of a wait depends, or null if it has no guard. */
  static @Nullable List<Exit> guardOf(Flow flow, int wait, Predicate<AbstractInsnNode> isWait) {
    Loop loop = Loop.around(flow, wait);
    if (loop == null) {
      return null;
    }
    var guards = new WaitGuards(flow, isWait, Loop.at(flow, loop.head()), wait);
    return guards.isGuarded() ? guards.exits : null;
  }

  static boolean isResultUnused(MethodInsnNode call) {
    int next = call.getNext().getOpcode();
    return call.desc.endsWith(")V") || next == POP || next == POP2;
  }

  private boolean isGuarded() {
    findWayIn();
    return findWayBack()
        && !goesOnAsIfSkipped()
        && before.stream().allMatch(this::mayRepeat)
        && after.stream().allMatch(this::mayFollow);
  }

  private void findWayIn() {
    before.set(wait);
    for (int i = wait - 1; i >= loop.head(); i--) {
      before.set(i, flow.normalSuccessors(i).intersects(before));
    }
    before.clear(wait);
  }

  /** Returns whether every way from the wait leads to the head. */
  private boolean findWayBack() {
    BitSet pending = flow.normalSuccessors(wait);
    for (int i = pending.nextSetBit(0); i >= 0; i = pending.nextSetBit(0)) {
      if (i != loop.head()) {
        if (!staysInLoop(i)) {
          return false;
        }
        after.set(i);
        pending.or(successorsAfterNoReason(i));
      }
      pending.clear(i);
      pending.andNot(after);
    }
    return true;
  }

  /** Leaves out the ways that take an interrupt, a time-out or an {@link Exit}. */
  private BitSet successorsAfterNoReason(int index) {
    BitSet next = flow.normalSuccessors(index);
    if (next.cardinality() != 2 || !(code[index] instanceof JumpInsnNode jump)) {
      return next;
    }
    int target = next.nextSetBit(0) == index + 1 ? next.length() - 1 : next.nextSetBit(0);
    int opcode = jump.getOpcode();
    int ifZero = opcode == IFEQ || opcode == IFNULL ? target : index + 1;
    int ifNotZero = ifZero == target ? index + 1 : target;
    boolean testsZero = opcode == IFEQ || opcode == IFNE || opcode == IFNULL || opcode == IFNONNULL;
    int leaving = staysInLoop(target) ? index + 1 : target;
    if (testsZero && code[index - 1] instanceof MethodInsnNode call && asksForInterrupt(call)) {
      next.clear(ifNotZero);
    } else if (!staysInLoop(leaving)) {
      Exit exit = testsZero ? exitAt(index, leaving == ifZero) : null;
      if (exit != null) {
        exits.add(exit);
      }
      if (exit != null || (timed && (index - 1 == wait ? leaving == ifZero : testsTime(index)))) {
        next.clear(leaving);
      }
    }
    return next;
  }

  private @Nullable Exit exitAt(int branch, boolean ifZero) {
    if (!(code[branch - 1] instanceof FieldInsnNode field)) {
      return null;
    } else if (field.getOpcode() == GETSTATIC) {
      return new Exit(-1, field, ifZero);
    }
    int holder = flow.loadedLocal(branch - 2);
    return field.getOpcode() == GETFIELD
            && code[branch - 2].getOpcode() == ALOAD
            && IntStream.range(wait, branch).noneMatch(i -> flow.storedLocal(i) == holder)
        ? new Exit(holder, field, ifZero)
        : null;
  }

  private boolean testsTime(int branch) {
    return code[branch - 1].getOpcode() == LCMP
        && operandsOf(branch).allMatch(i -> i <= wait || !usesMemory(code[i]));
  }

  private boolean staysInLoop(int index) {
    return index == loop.head()
        || (index > loop.head()
            && index <= loop.end()
            && loop.reach(index, i -> false).get(loop.head()));
  }

  /** Whether the wait is followed by work that an iteration which need not wait does too. */
  private boolean goesOnAsIfSkipped() {
    BitSet common = loop.reach(loop.head(), i -> isWait.test(code[i]));
    common.and(after);
    return common.stream().anyMatch(i -> usesMemory(code[i]));
  }

  /** A call on the way in is taken as a part of the condition, if its result is used. */
  private boolean mayRepeat(int index) {
    if (isFieldWrite(code[index])) {
      return after.stream().anyMatch(i -> isSame(index, i))
          || before.stream().noneMatch(i -> !isFieldWrite(code[i]) && isSameMember(index, i));
    }
    int local = flow.storedLocal(index);
    if (local >= 0) {
      return !flow.isLive(loop.head(), local)
          || isRefreshed(index)
          || before.stream().noneMatch(i -> flow.loadedLocal(i) == local);
    }
    return isWait.test(code[index]) || !hasEffect(code[index]);
  }

  /** A field that is written before the wait too, such as a count of waiters, is only restored. */
  private boolean mayFollow(int index) {
    if (isFieldWrite(code[index])) {
      return before.stream().anyMatch(i -> isSame(index, i));
    }
    int local = flow.storedLocal(index);
    if (local >= 0) {
      return !flow.isLive(loop.head(), local) || isRefreshed(index);
    }
    if (code[index] instanceof MethodInsnNode call && !isWait.test(call) && !isBookkeeping(call)) {
      return !isResultUnused(call) && IntStream.range(0, wait).anyMatch(i -> isSame(index, i));
    }
    return isWait.test(code[index]) || !hasEffect(code[index]);
  }

  /** Whether a store puts in a local the time that is left, or what has been read again. */
  private boolean isRefreshed(int store) {
    if (code[store].getOpcode() == LSTORE && timed) {
      return true;
    }
    int local = flow.storedLocal(store);
    if (store - 1 == wait) {
      // The result says that time is left, so the loop must go on while it is true.
      return before.stream().filter(i -> flow.loadedLocal(i) == local).allMatch(this::goesOnIfTrue);
    }
    return operandsOf(store).anyMatch(i -> usesMemory(code[i]))
        && operandsOf(store).noneMatch(i -> flow.loadedLocal(i) == local);
  }

  private boolean goesOnIfTrue(int load) {
    return code[load + 1] instanceof JumpInsnNode jump
        && (jump.getOpcode() == IFEQ
            ? before.get(load + 2)
            : jump.getOpcode() == IFNE && !before.get(load + 2));
  }

  /** The instructions since the operand stack was last empty. */
  private IntStream operandsOf(int index) {
    int first = index;
    while (first > 0 && hasOperands(first)) {
      first--;
    }
    return IntStream.range(first, index);
  }

  private boolean hasOperands(int index) {
    Frame<BasicValue> frame = flow.frame(index);
    return frame != null && frame.getStackSize() > 0;
  }

  private boolean isSame(int first, int second) {
    return code[first].getOpcode() == code[second].getOpcode() && isSameMember(first, second);
  }

  private boolean isSameMember(int first, int second) {
    return memberOf(code[first]).equals(memberOf(code[second]));
  }

  private static String memberOf(AbstractInsnNode instruction) {
    if (instruction instanceof FieldInsnNode field) {
      return field.owner + "." + field.name;
    }
    return instruction instanceof MethodInsnNode call
        ? call.owner + "." + call.name + call.desc
        : "";
  }

  private static boolean isFieldWrite(AbstractInsnNode instruction) {
    return instruction.getOpcode() == PUTFIELD || instruction.getOpcode() == PUTSTATIC;
  }

  private static boolean usesMemory(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    return instruction instanceof MethodInsnNode call
        ? !isBookkeeping(call)
        : opcode == GETFIELD
            || opcode == GETSTATIC
            || (opcode >= IALOAD && opcode <= SALOAD)
            || hasEffect(instruction);
  }

  /** A call whose result is not used is there for its effect. */
  private static boolean hasEffect(AbstractInsnNode instruction) {
    int opcode = instruction.getOpcode();
    if (instruction instanceof MethodInsnNode call) {
      return !isBookkeeping(call) && isResultUnused(call);
    }
    return isFieldWrite(instruction) || (opcode >= IASTORE && opcode <= SASTORE);
  }

  private static boolean asksForInterrupt(MethodInsnNode call) {
    return Names.original(call.owner).equals("java.lang.Thread")
        && (call.name.equals("interrupted") || call.name.equals("isInterrupted"));
  }

  /** The methods of {@code Object} that return nothing are those of its monitor. */
  private static boolean isBookkeeping(MethodInsnNode call) {
    String owner = Names.original(call.owner);
    return call.name.equals("<init>")
        || (call.owner.equals(Names.OBJECT) && call.desc.equals("()V"))
        || BOOKKEEPING.contains(owner)
        || owner.startsWith("java.util.concurrent.locks.");
  }
}
