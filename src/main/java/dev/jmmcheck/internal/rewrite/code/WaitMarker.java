package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.LCONST_1;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.flow.Flow;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Marks the waits of a user's class whose return for no reason could matter. */
final class WaitMarker {
  private static final String CONDITION =
      Names.COPY_PREFIX + "java/util/concurrent/locks/Condition";
  private static final long YEAR_IN_MILLIS = TimeUnit.DAYS.toMillis(366);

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
    var guards = new WaitGuards(flow, this::isWaitOrWrapper);
    for (int i = 0; i < flow.instructions.length; i++) {
      if (flow.instructions[i] instanceof MethodInsnNode call && isWaitOrWrapper(call)) {
        boolean guarded = guards.isGuarded(i);
        if (guarded && !isWait(call)) {
          callBefore(method, call, "enterGuard");
          method.instructions.insert(call, hook("leaveGuard"));
        } else if (!guarded && isWait(call) && !actsLikeTimeOut(call)) {
          callBefore(method, call, isTimedAwait(call) ? "awaitTimedUnguarded" : "waitUnguarded");
        }
      }
    }
  }

  /** A time-out is explored anyway, and only a result can tell it from a return for no reason. */
  private boolean actsLikeTimeOut(MethodInsnNode wait) {
    if (wait.name.equals("wait")) {
      AbstractInsnNode last = wait.getPrevious();
      return wait.desc.equals("(J)V")
          && (last.getOpcode() == LCONST_1
              || (last instanceof LdcInsnNode constant
                  && constant.cst instanceof Long millis
                  && millis < YEAR_IN_MILLIS));
    }
    if (isTimedAwait(wait)) {
      return WaitGuards.isResultUnused(wait);
    }
    return wait.name.equals("parkNanos") || wait.name.equals("parkUntil");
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
    method.instructions.insertBefore(call, hook(hook));
  }

  private static MethodInsnNode hook(String name) {
    return new MethodInsnNode(INVOKESTATIC, Names.ASSUMPTION_HOOKS, name, "()V");
  }
}
