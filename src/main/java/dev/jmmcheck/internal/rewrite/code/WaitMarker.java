package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.AssumptionMarker.hook;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.ICONST_0;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.LCONST_0;
import static org.objectweb.asm.Opcodes.LLOAD;
import static org.objectweb.asm.Opcodes.POP2;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.code.WaitGuards.Exit;
import dev.jmmcheck.internal.rewrite.flow.Flow;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Marks the waits of a user's class whose return for no reason could matter. */
final class WaitMarker {
  private static final String CONDITION =
      Names.COPY_PREFIX + "java/util/concurrent/locks/Condition";

  private final ClassPath classPath;
  private final ClassNode node;

  /** The methods that only wait, by name and descriptor. */
  private final Set<String> wrappers = new HashSet<>();

  WaitMarker(ClassPath classPath, ClassNode node) {
    this.classPath = classPath;
    this.node = node;
  }

  void mark() {
    for (MethodNode method : node.methods) {
      if (WaitGuards.onlyWaits(method, this::isWait)) {
        wrappers.add(method.name + method.desc);
      }
    }
    for (MethodNode method : node.methods) {
      if (Arrays.stream(method.instructions.toArray()).anyMatch(this::isWaitOrWrapper)) {
        mark(method);
      }
    }
  }

  private void mark(MethodNode method) {
    var flow = new Flow(node.name, method);
    for (int i = 0; i < flow.instructions.length; i++) {
      if (flow.instructions[i] instanceof MethodInsnNode call && isWaitOrWrapper(call)) {
        List<Exit> exits = WaitGuards.guardOf(flow, i, this::isWaitOrWrapper);
        if (exits != null && (!exits.isEmpty() || !isWait(call))) {
          callBefore(method, call, "enterGuard");
          exits.forEach(exit -> method.instructions.insertBefore(call, test(exit)));
          method.instructions.insert(call, hook("leaveGuard", "()V"));
        }
        if (isWait(call) && (exits == null || !exits.isEmpty())) {
          markWait(method, call);
        }
        if (isWait(call) && call.desc.endsWith(")J") && measuresTimeLeft(flow, i)) {
          callBefore(method, call, "readTimeLeft");
        }
      }
    }
  }

  /** Whether a wait's result serves for more than a test against zero and the next wait. */
  private boolean measuresTimeLeft(Flow flow, int wait) {
    int local = flow.storedLocal(wait + 1);
    return local < 0
        ? isMeasured(flow.instructions[wait])
        : IntStream.range(0, flow.instructions.length)
            .anyMatch(
                i ->
                    flow.loadedLocal(i) == local
                        && flow.instructions[i].getOpcode() == LLOAD
                        && flow.leadsTo(wait, i)
                        && isMeasured(flow.instructions[i]));
  }

  private boolean isMeasured(AbstractInsnNode value) {
    AbstractInsnNode use = value.getNext();
    return use.getOpcode() != POP2 && use.getOpcode() != LCONST_0 && !isWait(use);
  }

  private static InsnList test(Exit exit) {
    var code = new InsnList();
    code.add(exit.holder() < 0 ? new InsnNode(ACONST_NULL) : new VarInsnNode(ALOAD, exit.holder()));
    code.add(new LdcInsnNode(Type.getObjectType(exit.field().owner)));
    code.add(new LdcInsnNode(exit.field().name));
    code.add(new InsnNode(exit.ifZero() ? ICONST_1 : ICONST_0));
    code.add(hook("testExit", "(" + Code.OBJECT + "Ljava/lang/Class;Ljava/lang/String;Z)V"));
    return code;
  }

  /** A time-out is explored anyway, and only a result can tell it from a return for no reason. */
  private static void markWait(MethodNode method, MethodInsnNode wait) {
    if (isTimedAwait(wait)) {
      callBefore(
          method, wait, WaitGuards.isResultUnused(wait) ? "leaveGuard" : "awaitTimedUnguarded");
    } else if (wait.name.equals("parkNanos") || (wait.name + wait.desc).equals("wait(J)V")) {
      String hook = wait.name.equals("wait") ? "waitMillisUnguarded" : "waitNanosUnguarded";
      method.instructions.insertBefore(wait, new InsnNode(DUP2));
      method.instructions.insertBefore(wait, hook(hook, "(J)V"));
    } else {
      callBefore(method, wait, "waitUnguarded");
    }
  }

  private static boolean isTimedAwait(MethodInsnNode wait) {
    return wait.name.startsWith("await") && !wait.desc.equals("()V");
  }

  private boolean isWaitOrWrapper(AbstractInsnNode instruction) {
    return isWait(instruction)
        || (instruction instanceof MethodInsnNode call
            && call.owner.equals(node.name)
            && wrappers.contains(call.name + call.desc));
  }

  private boolean isWait(AbstractInsnNode instruction) {
    if (!(instruction instanceof MethodInsnNode call)) {
      return false;
    }
    return switch (call.name) {
      case "wait" -> call.getOpcode() != INVOKESTATIC && call.desc.matches("\\((J|JI)?\\)V");
      case "timedWait" -> call.owner.equals("java/util/concurrent/TimeUnit");
      case "park", "parkNanos", "parkUntil" ->
          Names.original(call.owner).equals("java.util.concurrent.locks.LockSupport");
      case "await", "awaitNanos", "awaitUntil", "awaitUninterruptibly" -> {
        ClassInfo owner = classPath.find(call.owner);
        yield owner != null && owner.isSubtypeOf(CONDITION);
      }
      default -> false;
    };
  }

  private static void callBefore(MethodNode method, MethodInsnNode call, String hook) {
    method.instructions.insertBefore(call, hook(hook, "()V"));
  }
}
