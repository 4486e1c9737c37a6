package dev.jmmcheck.internal.runtime.interpreter;

import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.BIPUSH;
import static org.objectweb.asm.Opcodes.DCMPG;
import static org.objectweb.asm.Opcodes.DCONST_0;
import static org.objectweb.asm.Opcodes.DCONST_1;
import static org.objectweb.asm.Opcodes.DLOAD;
import static org.objectweb.asm.Opcodes.DSTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.DUP2_X1;
import static org.objectweb.asm.Opcodes.DUP2_X2;
import static org.objectweb.asm.Opcodes.DUP_X1;
import static org.objectweb.asm.Opcodes.DUP_X2;
import static org.objectweb.asm.Opcodes.FCONST_0;
import static org.objectweb.asm.Opcodes.FCONST_1;
import static org.objectweb.asm.Opcodes.FCONST_2;
import static org.objectweb.asm.Opcodes.FLOAD;
import static org.objectweb.asm.Opcodes.FSTORE;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IADD;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.ICONST_2;
import static org.objectweb.asm.Opcodes.ICONST_3;
import static org.objectweb.asm.Opcodes.ICONST_4;
import static org.objectweb.asm.Opcodes.ICONST_5;
import static org.objectweb.asm.Opcodes.ICONST_M1;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.IFGE;
import static org.objectweb.asm.Opcodes.IFGT;
import static org.objectweb.asm.Opcodes.IFLE;
import static org.objectweb.asm.Opcodes.IFLT;
import static org.objectweb.asm.Opcodes.IFNE;
import static org.objectweb.asm.Opcodes.IFNONNULL;
import static org.objectweb.asm.Opcodes.IFNULL;
import static org.objectweb.asm.Opcodes.IF_ACMPEQ;
import static org.objectweb.asm.Opcodes.IF_ACMPNE;
import static org.objectweb.asm.Opcodes.IF_ICMPEQ;
import static org.objectweb.asm.Opcodes.IF_ICMPGE;
import static org.objectweb.asm.Opcodes.IF_ICMPGT;
import static org.objectweb.asm.Opcodes.IF_ICMPLE;
import static org.objectweb.asm.Opcodes.IF_ICMPLT;
import static org.objectweb.asm.Opcodes.IF_ICMPNE;
import static org.objectweb.asm.Opcodes.IINC;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.ISTORE;
import static org.objectweb.asm.Opcodes.JSR;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.LCONST_1;
import static org.objectweb.asm.Opcodes.LDC;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.LOOKUPSWITCH;
import static org.objectweb.asm.Opcodes.LSTORE;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.MONITOREXIT;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NOP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SIPUSH;
import static org.objectweb.asm.Opcodes.SWAP;
import static org.objectweb.asm.Opcodes.TABLESWITCH;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import dev.jmmcheck.internal.runtime.sync.Loops;
import dev.jmmcheck.internal.runtime.sync.Monitors;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.lang.reflect.Modifier;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Runs a foreign method's bytecode. The objects are the JDK's real ones, so they can pass between
 * this, rewritten code and code that runs as it is. Each access and each monitor operation goes
 * through the same parts of the engine as one of rewritten code.
 */
@SuppressWarnings("ReferenceEquality") // The JVM compares identities.
public final class Interpreter {
  private final Linker linker;
  private final Termination termination;
  private final Monitors monitors;
  private final Loops loops;
  private final Call.Linking linking;
  private final HeapInstructions heap;
  private final CallInstructions calls;
  private final IdentityHashMap<ForeignMethod, Body> bodies = new IdentityHashMap<>();

  public Interpreter(
      Linker linker,
      Termination termination,
      Monitors monitors,
      Loops loops,
      HeapInstructions heap,
      Call.Linking linking) {
    this.linker = linker;
    this.termination = termination;
    this.monitors = monitors;
    this.loops = loops;
    this.heap = heap;
    this.linking = linking;
    calls = new CallInstructions(linker, this, linking, heap.hashes);
  }

  /** Whether the method has code, and only instructions that can be run here. */
  public static boolean canRun(ForeignMethod method) {
    MethodNode code = method.code();
    for (AbstractInsnNode next = code == null ? null : code.instructions.getFirst();
        next != null;
        next = next.getNext()) {
      if (next.getOpcode() == JSR
          || (next instanceof LdcInsnNode load
              && (load.cst instanceof ConstantDynamic || load.cst instanceof Handle))
          || (next instanceof InvokeDynamicInsnNode call && !DynamicCalls.canLink(call))) {
        return false;
      }
    }
    return code != null;
  }

  public Body bodyOf(ForeignMethod method) {
    Body body = bodies.get(method);
    if (body == null) {
      if (method.is(Modifier.STATIC) || method.isConstructor()) {
        RawMemory.JVM.ensureClassInitialized(method.owner);
      }
      body = new Body(method, frozenClassOf(method));
      bodies.put(method, body);
    }
    return body;
  }

  /** Makes an object, and runs a constructor on it. */
  public Object construct(Body constructor, @Nullable Object[] arguments) throws Throwable {
    Object made = heap.allocate(constructor.method.owner);
    @Nullable Object[] withReceiver = new Object[arguments.length + 1];
    withReceiver[0] = made;
    System.arraycopy(arguments, 0, withReceiver, 1, arguments.length);
    run(constructor, withReceiver);
    return made;
  }

  public @Nullable Object run(Body body, @Nullable Object[] arguments) throws Throwable {
    var frame = new Frame(body.maxLocals, body.maxStack);
    heap.hashes.enter(frame);
    for (int i = 0, local = 0; i < arguments.length; i++) {
      local = frame.setBoxed(local, arguments[i], body.parameters[i]);
    }
    ForeignMethod method = body.method;
    if (!method.is(Modifier.SYNCHRONIZED)) {
      Object result = execute(body, frame);
      if (method.isConstructor()) {
        heap.freeze(JvmChecks.nonNull(arguments[0]), body);
      }
      return result;
    }
    Object monitor = method.is(Modifier.STATIC) ? method.owner : JvmChecks.nonNull(arguments[0]);
    lock(monitor, body, frame);
    Object result;
    try {
      result = execute(body, frame);
    } catch (Throwable thrown) {
      termination.caught(thrown);
      unlock(monitor, frame);
      throw thrown;
    }
    unlock(monitor, frame);
    return result;
  }

  private @Nullable Object execute(Body body, Frame frame) throws Throwable {
    int index = 0;
    while (body.opcodes[index] < IRETURN || body.opcodes[index] > RETURN) {
      try {
        if (body.loopSlots != null) {
          visit(body, index, body.loopSlots[index], frame);
        }
        int next = step(body, index, frame);
        if (next <= index) {
          // Any loop counts towards the limits.
          loops.atHead(0, false, loopSite(body).id);
        }
        index = next;
      } catch (Throwable thrown) {
        int handler = handlerOf(thrown, body, index);
        if (handler <= index) {
          // The handler that leaves a monitor covers itself, so this can be a loop too.
          loops.atHead(0, false, loopSite(body).id);
        }
        index = handler;
        frame.clearStack();
        frame.pushReference(thrown);
      }
    }
    return body.result == null ? null : frame.popBoxed(body.result);
  }

  /** Lets the engine recognise a failed try, as it does in rewritten code. */
  private void visit(Body body, int index, int @Nullable [] slots, Frame frame) {
    if (slots == null) {
      return;
    }
    if (frame.visits == null) {
      frame.visits = new LoopVisit[body.opcodes.length];
    }
    LoopVisit visit = frame.visits[index];
    if (visit == null) {
      visit = new LoopVisit(slots);
      frame.visits[index] = visit;
    }
    visit.mark = loops.atHead(visit.mark, visit.repeatsIn(frame), loopSite(body).id);
  }

  /** Runs one instruction, and returns the index of the next. */
  private int step(Body body, int index, Frame frame) throws Throwable {
    int opcode = body.opcodes[index];
    int operand = body.operands[index];
    switch (opcode) {
      case NOP -> {}
      case ACONST_NULL -> frame.pushReference(null);
      case ICONST_M1, ICONST_0, ICONST_1, ICONST_2, ICONST_3, ICONST_4, ICONST_5 ->
          frame.pushInt(opcode - ICONST_0);
      case LCONST_0, LCONST_1 -> frame.push(opcode - LCONST_0, 2);
      case FCONST_0, FCONST_1, FCONST_2 ->
          frame.push(Arithmetic.bitsOf((float) (opcode - FCONST_0)), 1);
      case DCONST_0, DCONST_1 -> frame.push(Arithmetic.bitsOf((double) (opcode - DCONST_0)), 2);
      case BIPUSH, SIPUSH -> frame.pushInt(operand);
      case LDC -> pushConstant(body, index, frame);
      case ILOAD, FLOAD, ALOAD -> frame.load(operand, 1);
      case LLOAD, DLOAD -> frame.load(operand, 2);
      case ISTORE, FSTORE, ASTORE -> frame.store(operand, 1);
      case LSTORE, DSTORE -> frame.store(operand, 2);
      case IINC ->
          frame.bits[operand] =
              (int) (frame.bits[operand] + ((IincInsnNode) body.instructions[index]).incr);
      case POP, POP2 -> frame.pop(opcode - POP + 1);
      case DUP, DUP_X1, DUP_X2 -> frame.duplicate(1, opcode - DUP);
      case DUP2, DUP2_X1, DUP2_X2 -> frame.duplicate(2, opcode - DUP2);
      case SWAP -> {
        frame.duplicate(1, 1);
        frame.pop(1);
      }
      case IFEQ,
          IFNE,
          IFLT,
          IFGE,
          IFGT,
          IFLE,
          IF_ICMPEQ,
          IF_ICMPNE,
          IF_ICMPLT,
          IF_ICMPGE,
          IF_ICMPGT,
          IF_ICMPLE -> {
        return Arithmetic.holds(opcode, frame) ? operand : index + 1;
      }
      case IF_ACMPEQ, IF_ACMPNE, IFNULL, IFNONNULL -> {
        Object other = opcode < IFNULL ? frame.popReference() : null;
        boolean same = frame.popReference() == other;
        return same == (opcode == IF_ACMPEQ || opcode == IFNULL) ? operand : index + 1;
      }
      case GOTO -> {
        return operand;
      }
      case TABLESWITCH, LOOKUPSWITCH -> {
        return body.indexOf(caseOf(body.instructions[index], frame.popInt()));
      }
      case INVOKEVIRTUAL, INVOKESPECIAL, INVOKESTATIC, INVOKEINTERFACE, INVOKEDYNAMIC ->
          calls.invoke(body, index, frame);
      // The constructor's call makes the object, and puts it in place of this one.
      case NEW -> frame.pushReference(new CallInstructions.Uninitialized());
      case ATHROW -> throw (Throwable) frame.popObject();
      case MONITORENTER -> lock(frame.popObject(), body, frame);
      case MONITOREXIT -> unlock(frame.popObject(), frame);
      default -> {
        if (opcode >= IADD && opcode <= DCMPG) {
          Arithmetic.run(opcode, frame);
        } else {
          heap.run(body, index, frame);
        }
      }
    }
    return index + 1;
  }

  /** Returns the index of the handler, or throws on. */
  private int handlerOf(Throwable thrown, Body body, int index) throws Throwable {
    for (TryCatchBlockNode block : body.handlers) {
      if (body.indexOf(block.start) <= index && index < body.indexOf(block.end)) {
        termination.caught(thrown);
        if (block.type == null || body.classNamed(block.type).isInstance(thrown)) {
          return body.indexOf(block.handler);
        }
      }
    }
    throw thrown;
  }

  private int frozenClassOf(ForeignMethod method) {
    ClassInfo owner =
        method.isConstructor() && !linker.traits(method.owner).isValue
            ? linker.program.outline(method.owner)
            : null;
    return owner != null
            && owner.fields().stream().anyMatch(field -> field.isFinal() && !field.isStatic())
        ? owner.id()
        : -1;
  }

  private LinkedSite loopSite(Body body) {
    // The last instruction returns, throws or jumps, so it has no link of its own.
    int last = body.links.length - 1;
    if (body.links[last] instanceof LinkedSite site) {
      return site;
    }
    LinkedSite site = body.newSite(linker, "loop", null, null);
    body.links[last] = site;
    return site;
  }

  private void lock(Object monitor, Body body, Frame frame) {
    // Throwable runs no other code under its own monitor, and those events would end most traces.
    if (body.method.owner == Throwable.class
        && monitor instanceof Throwable
        && linking.isUnpublished(monitor)) {
      frame.skippedMonitor = monitor;
    } else if (!linking.skipsMonitorOf(monitor)) {
      monitors.lock(monitor, linker.engineSite("lock"), 1);
    }
  }

  @SuppressWarnings("ReferenceEquality") // A monitor is an identity.
  private void unlock(Object monitor, Frame frame) {
    if (frame.skippedMonitor == monitor) {
      frame.skippedMonitor = null;
    } else if (!linking.skipsMonitorOf(monitor)) {
      monitors.unlock(monitor, linker.engineSite("unlock"), 1);
    }
  }

  private static void pushConstant(Body body, int index, Frame frame) {
    Object constant = ((LdcInsnNode) body.instructions[index]).cst;
    if (constant instanceof Number number) {
      frame.push(Boxes.bitsOf(number), number instanceof Long || number instanceof Double ? 2 : 1);
      return;
    }
    if (body.links[index] == null) {
      body.links[index] =
          constant instanceof Type type
              ? body.classNamed(type.getInternalName())
              : ((String) constant).intern();
    }
    frame.pushReference(body.links[index]);
  }

  private static LabelNode caseOf(AbstractInsnNode instruction, int key) {
    if (instruction instanceof TableSwitchInsnNode table) {
      return key < table.min || key > table.max ? table.dflt : table.labels.get(key - table.min);
    }
    var lookup = (LookupSwitchInsnNode) instruction;
    int found = lookup.keys.indexOf(key);
    return found < 0 ? lookup.dflt : lookup.labels.get(found);
  }
}
