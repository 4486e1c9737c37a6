package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.IFEQ;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.POP2;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Substitutes;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Set;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Ties the JDK's locks to the stand-ins that wait without a queue, in {@code Shortcuts}. */
final class ShortcutRewriter {
  private static final String SHORTCUTS = Names.STAND_INS + "shortcut/Shortcuts";
  private static final String PACKAGE = Names.COPY_PREFIX + Substitutes.CONCURRENT;
  private static final String STAGE = PACKAGE + "CompletableFuture";
  private static final String STAGE_WAITS = Names.STAND_INS + "shortcut/FutureWaits$OfStage";
  private static final String CALLBACKS =
      "java/util/function/.*|java/lang/Runnable|java/util/concurrent/Executor";
  private static final String POOL = PACKAGE + "ThreadPoolExecutor";

  private static final String TIMER_QUEUE =
      PACKAGE + "ScheduledThreadPoolExecutor$DelayedWorkQueue";

  private static final Set<String> POOL_QUEUES =
      Set.of(
          PACKAGE + "LinkedBlockingQueue",
          PACKAGE + "ArrayBlockingQueue",
          PACKAGE + "LinkedBlockingDeque",
          PACKAGE + "PriorityBlockingQueue");

  /** Every removal from those queues goes through one of these. */
  private static final Set<String> REMOVALS =
      Set.of(
          "dequeue",
          "unlink",
          "removeAt",
          "unlinkFirst",
          "unlinkLast",
          "bulkRemove",
          "bulkRemoveModified",
          "clear",
          "drainTo");

  private ShortcutRewriter() {}

  static void prepare(ClassNode node, ClassPath classPath) {
    ShortcutDelegation.addTo(node, classPath);
    OwnerAccess.addTo(node, classPath);
    for (MethodNode method : node.methods) {
      if (node.name.equals(TIMER_QUEUE)) {
        watchTimerQueue(method);
      } else if (node.name.equals(PACKAGE + "SynchronousQueue") && isPublicMethod(method)) {
        callOnEntry(method, SHORTCUTS, "beforeHandOff", Names.OBJECT);
      } else if (node.name.equals(PACKAGE + "locks/ReentrantLock$FairSync")) {
        askOnlyForPredecessors(method);
      } else if (POOL_QUEUES.contains(node.name) && REMOVALS.contains(method.name)) {
        callOnEntry(method, SHORTCUTS, "beforeRemoval", Names.OBJECT);
      } else if (node.name.equals(PACKAGE + "FutureTask")
          && (method.name + method.desc).equals("get()" + Code.OBJECT)) {
        callOnEntry(method, Names.STAND_INS + "shortcut/FutureWaits$OfTask", "await", node.name);
      } else if (node.name.equals(STAGE) && method.name.equals("waitingGet")) {
        callOnEntry(method, STAGE_WAITS, "await", node.name);
      } else if (node.name.equals(PACKAGE + "FutureTask") && method.name.equals("run")) {
        callOnEntry(method, Names.STAND_INS + "shortcut/FutureWaits$OfTask", "noteRun", node.name);
      } else if (node.name.equals(PACKAGE + "FutureTask") && method.name.equals("get")) {
        passOnEntry(node, method, Names.STAND_INS + "shortcut/FutureWaits$OfTask");
      } else if (node.name.equals(STAGE) && method.name.equals("timedGet")) {
        passOnEntry(node, method, STAGE_WAITS);
      } else if (node.name.equals(STAGE) && method.name.equals("getNumberOfDependents")) {
        method.instructions.insert(hook("requireFutureWaiters"));
      } else if (node.name.startsWith(STAGE)) {
        showCallbacks(method);
        skipTidying(method);
      } else if (node.name.equals(POOL + "$Worker") && method.name.equals("lock")) {
        waitWithoutQueue(node, method);
      }
    }
  }

  private static void callOnEntry(MethodNode method, String owner, String name, String receiver) {
    method.instructions.insert(
        new MethodInsnNode(INVOKESTATIC, owner, name, "(L" + receiver + ";)V"));
    method.instructions.insert(new VarInsnNode(ALOAD, 0));
    method.maxStack++;
  }

  /** Shows a stand-in's {@code awaitWithin} the receiver and the arguments of a timed wait. */
  private static void passOnEntry(ClassNode node, MethodNode method, String owner) {
    Code code = new Code(0).load(Code.OBJECT_TYPE, 0);
    int slots = 1;
    for (Type parameter : Type.getArgumentTypes(method.desc)) {
      code.load(parameter, slots);
      slots += parameter.getSize();
    }
    String descriptor =
        "(L" + node.name + ";" + method.desc.substring(1, method.desc.indexOf(')')) + ")V";
    code.add(new MethodInsnNode(INVOKESTATIC, owner, "awaitWithin", descriptor));
    method.instructions.insert(code.instructions());
    method.maxStack += slots;
  }

  private static boolean isPublicMethod(MethodNode method) {
    return (method.access & (ACC_PUBLIC | ACC_STATIC)) == ACC_PUBLIC
        && !method.name.equals("<init>");
  }

  private static void watchTimerQueue(MethodNode method) {
    if (method.name.matches("remove|finishPoll|clear")) {
      callOnEntry(method, SHORTCUTS, "beforeRemoval", Names.OBJECT);
    } else if (method.name.equals("take")) {
      showAwaitedTask(method);
    } else if (method.name.equals("offer")) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof MethodInsnNode call && call.name.equals("lock")) {
          String descriptor = "(" + Code.OBJECT + Code.OBJECT + ")V";
          Code code = new Code(0).load(Code.OBJECT_TYPE, 0).load(Code.OBJECT_TYPE, 1);
          code.add(new MethodInsnNode(INVOKESTATIC, SHORTCUTS, "beforeScheduling", descriptor));
          method.instructions.insert(call, code.instructions());
          method.maxStack += 2;
        }
      }
    }
  }

  /** The JDK's code has let go of the task by the time that it waits. */
  private static void showAwaitedTask(MethodNode take) {
    int task = take.maxLocals++;
    for (AbstractInsnNode instruction : take.instructions.toArray()) {
      Code code = new Code(0);
      if (instruction instanceof MethodInsnNode call && call.name.equals("getDelay")) {
        code.op(DUP2).op(POP).store(Code.OBJECT_TYPE, task);
      } else if (instruction instanceof MethodInsnNode call && call.name.equals("awaitNanos")) {
        String descriptor = "(" + Code.OBJECT + ")V";
        code.load(Code.OBJECT_TYPE, task);
        code.add(new MethodInsnNode(INVOKESTATIC, SHORTCUTS, "beforeWaitingFor", descriptor));
      }
      take.instructions.insertBefore(instruction, code.instructions());
    }
    take.maxStack += 2;
  }

  private static void askOnlyForPredecessors(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof MethodInsnNode call && call.name.equals("hasQueuedThreads")) {
        String descriptor = "(L" + PACKAGE + "locks/AbstractQueuedSynchronizer;)Z";
        method.instructions.set(
            call, new MethodInsnNode(INVOKESTATIC, SHORTCUTS, "hasQueuedThreads", descriptor));
      }
    }
  }

  /** Shows the engine's {@code EarlyWakeUps} what runs while waiters may not have been woken. */
  private static void showCallbacks(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof MethodInsnNode call) {
        boolean fires = method.name.equals("postComplete") && call.name.equals("tryFire");
        if (fires || call.owner.matches(CALLBACKS)) {
          method.instructions.insertBefore(call, hook(fires ? "beginFiring" : "beginCallback"));
          method.instructions.insert(call, hook(fires ? "endFiring" : "endCallback"));
        }
      }
    }
  }

  private static MethodInsnNode hook(String name) {
    return new MethodInsnNode(INVOKESTATIC, Names.FEATURE_HOOKS, name, "()V");
  }

  /**
   * A CompletableFuture unlinks and clears stages that have run, for the garbage collector. Other
   * threads need not see that, and each that might multiplies the executions.
   */
  private static void skipTidying(MethodNode method) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction instanceof MethodInsnNode call && call.name.equals("cleanStack")) {
        var skip = new LabelNode();
        var end = new LabelNode();
        method.instructions.insertBefore(
            call, new MethodInsnNode(INVOKESTATIC, STAGE_WAITS, "stacksWaiters", "()Z"));
        method.instructions.insertBefore(call, new JumpInsnNode(IFEQ, skip));
        method.instructions.insert(
            call,
            new Code(0).add(new JumpInsnNode(GOTO, end)).add(skip).op(POP).add(end).instructions());
        method.maxStack++;
      } else if (instruction instanceof FieldInsnNode field
          && field.getOpcode() == PUTFIELD
          && field.getPrevious().getOpcode() == ACONST_NULL
          && field.name.matches("dep|src|snd|fn|base")) {
        method.instructions.set(field, new InsnNode(POP2));
      }
    }
  }

  /** Only a pool's worker ever waits for its own lock, and nobody can ask whether it does. */
  private static void waitWithoutQueue(ClassNode worker, MethodNode lock) {
    lock.instructions.clear();
    lock.localVariables = null;
    var retry = new Label();
    lock.visitLabel(retry);
    lock.visitVarInsn(ALOAD, 0);
    lock.visitMethodInsn(INVOKEVIRTUAL, worker.name, "tryLock", "()Z", false);
    lock.visitJumpInsn(IFEQ, retry);
    lock.visitInsn(RETURN);
  }
}
