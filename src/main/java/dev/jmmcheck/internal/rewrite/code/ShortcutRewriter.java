package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_BRIDGE;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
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
  private static final String READ_WRITE_LOCK = PACKAGE + "locks/ReentrantReadWriteLock";
  private static final String STAMPED_LOCK = PACKAGE + "locks/StampedLock";
  private static final String STAGE = PACKAGE + "CompletableFuture";
  private static final String STAGE_WAITS = Names.STAND_INS + "shortcut/FutureWaits$OfStage";
  private static final String CALLBACKS =
      "java/util/function/.*|java/lang/Runnable|java/util/concurrent/Executor";
  private static final String POOL = PACKAGE + "ThreadPoolExecutor";

  /** The methods that only concern what the constructor was told. */
  private static final Set<String> SETTINGS =
      Set.of(
          "<init>",
          "isFair",
          "getCorePoolSize",
          "getMaximumPoolSize",
          "getKeepAliveTime",
          "getThreadFactory",
          "setThreadFactory",
          "getRejectedExecutionHandler",
          "setRejectedExecutionHandler");

  private static final Set<String> SWAPPED =
      Set.of(
          PACKAGE + "locks/ReentrantLock",
          READ_WRITE_LOCK,
          PACKAGE + "Semaphore",
          PACKAGE + "CountDownLatch",
          PACKAGE + "Exchanger",
          STAMPED_LOCK,
          POOL);
  private static final Set<String> GUARDED =
      Set.of(
          PACKAGE + "locks/ReentrantLock",
          READ_WRITE_LOCK,
          READ_WRITE_LOCK + "$ReadLock",
          READ_WRITE_LOCK + "$WriteLock",
          STAMPED_LOCK,
          PACKAGE + "Semaphore");

  private static final Set<String> POOL_QUEUES =
      Set.of(PACKAGE + "LinkedBlockingQueue", PACKAGE + "ArrayBlockingQueue");

  /** Every removal from those queues goes through one of these. */
  private static final Set<String> REMOVALS =
      Set.of("dequeue", "unlink", "removeAt", "bulkRemoveModified", "clear", "drainTo");

  private ShortcutRewriter() {}

  /** Lets the stand-ins swap the object that a constructor has left on the stack. */
  static void swapNew(MethodContext context, MethodInsnNode constructor) {
    if (SWAPPED.contains(constructor.owner)) {
      String type = "L" + constructor.owner + ";";
      String name = context.owner.name.equals(PACKAGE + "Executors") ? "ofExecutors" : "of";
      context.after(
          constructor,
          context
              .code()
              .add(new MethodInsnNode(INVOKESTATIC, SHORTCUTS, name, "(" + type + ")" + type)));
    }
  }

  static void prepare(ClassNode node) {
    for (MethodNode method : node.methods) {
      if (GUARDED.contains(node.name) && usesState(method)) {
        callOnEntry(method, SHORTCUTS, "requireQueue", Names.OBJECT);
      } else if (node.name.equals(POOL) && usesState(method)) {
        callOnEntry(method, SHORTCUTS, "requirePool", Names.OBJECT);
      } else if (POOL_QUEUES.contains(node.name) && REMOVALS.contains(method.name)) {
        callOnEntry(method, SHORTCUTS, "beforeRemoval", Names.OBJECT);
      } else if (node.name.equals(PACKAGE + "FutureTask")
          && (method.name + method.desc).equals("get()" + Code.OBJECT)) {
        callOnEntry(method, Names.STAND_INS + "shortcut/FutureWaits$OfTask", "await", node.name);
      } else if (node.name.equals(STAGE) && method.name.equals("waitingGet")) {
        callOnEntry(method, STAGE_WAITS, "await", node.name);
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

  /** A bridge is left out because it calls on to a method that a stand-in overrides. */
  private static boolean usesState(MethodNode method) {
    return (method.access & (ACC_STATIC | ACC_PRIVATE | ACC_ABSTRACT | ACC_BRIDGE)) == 0
        && !SETTINGS.contains(method.name);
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
