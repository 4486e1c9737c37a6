package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.LCMP;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.RETURN;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Adds calls of {@code AssumptionHooks} where the user's code asks for something of which the
 * search explores only one value. What the JDK asks for itself is not marked.
 */
final class AssumptionMarker {
  private static final String THREAD = Names.REMAPPER.map("java/lang/Thread");
  private static final String FUTURE = Names.REMAPPER.map("java/util/concurrent/Future");
  private static final String REFERENCE = "java/lang/ref/Reference";
  private static final String REFERENCE_QUEUE = "java/lang/ref/ReferenceQueue";
  private static final String DELAYED = Names.REMAPPER.map("java/util/concurrent/Delayed");
  private static final String SCHEDULED_TASK =
      Names.REMAPPER.map("java/util/concurrent/ScheduledThreadPoolExecutor$ScheduledFutureTask");
  private static final String TO_TEXT = "()Ljava/lang/String;";
  private static final Set<String> PASS_HASHES_ON = Set.of("hashCode()I", "toString" + TO_TEXT);
  private static final Set<String> TAKE_DELAYS =
      Set.of("sleep", "parkNanos", "toNanos", "toMillis", "ofNanos", "ofMillis");

  private final ClassPath classPath;
  private final ClassNode node;
  private boolean readsClock;

  AssumptionMarker(ClassPath classPath, ClassNode node) {
    this.classPath = classPath;
    this.node = node;
  }

  void mark() {
    // Awaitility reads the clock only for its time-out, which has a note of its own.
    boolean ofUser =
        Names.origin(node.name) == Origin.USER && !AwaitilityRewriter.isAwaitility(node.name);
    if (ofUser) {
      new WaitMarker(classPath, node).mark();
    }
    new ConcurrentTableMarker(classPath, node).mark();
    boolean keepsFailures =
        Names.isCopy(node.name)
            || Names.isStandIn(node.name)
            || is(node.name, FUTURE)
            || is(node.nestHostClass, FUTURE);
    boolean finalized = ofUser && node.methods.stream().anyMatch(AssumptionMarker::finalizes);
    for (MethodNode method : node.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof MethodInsnNode call) {
          keepReferent(method, call);
          if (ofUser) {
            mark(method, call);
          }
        }
      }
      if (keepsFailures) {
        markHandlers(method);
      }
      if (finalized && method.name.equals("<init>")) {
        markReturns(method, "readWeakly");
      }
      if (node.name.equals(SCHEDULED_TASK) && method.desc.equals("(L" + DELAYED + ";)I")) {
        markScheduledOrder(method);
      }
      method.maxStack += 4;
    }
    if (readsClock) {
      markComparisons();
    }
  }

  private void markComparisons() {
    int site = node.name.hashCode();
    for (MethodNode method : node.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction.getOpcode() == LCMP) {
          method.instructions.insertBefore(instruction, new LdcInsnNode(site++));
          method.instructions.set(instruction, hook("compareTimes", "(JJI)I"));
        }
      }
    }
  }

  private void mark(MethodNode method, MethodInsnNode call) {
    markIf(asks(call, REFERENCE) || asks(call, REFERENCE_QUEUE), method, call, "readWeakly");
    if (asks(call, DELAYED)) {
      method.instructions.insertBefore(call, hook("beginDelayQuery", "()V"));
      method.instructions.insert(call, hook("endDelayQuery", "()V"));
    }
    switch (call.name) {
      case "nanoTime", "currentTimeMillis" -> {
        readsClock |= call.owner.equals("java/lang/System");
        markIf(call.owner.equals("java/lang/System"), method, call, "readClock");
      }
      case "<init>" -> {
        markIf(
            call.owner.equals("java/util/Date") && call.desc.equals("()V"),
            method,
            call,
            "readClock");
        markIf(call.owner.equals("java/util/WeakHashMap"), method, call, "readWeakly");
      }
      case "getId", "threadId" -> markIf(is(call.owner, THREAD), method, call, "readThreadId");
      case "hash", "hashCode", "deepHashCode", "identityHashCode", "toString" ->
          markHash(method, call);
      case "iterator", "spliterator", "stream", "toArray", "forEach" -> markIteration(method, call);
      case "nextInt", "nextLong" -> markDelay(method, call);
      default -> {}
    }
  }

  /** A hashCode or toString method only passes the number on, mostly to a table or a message. */
  private static void markHash(MethodNode method, MethodInsnNode call) {
    if ((call.desc.endsWith(")I") || call.desc.equals(TO_TEXT))
        && !call.owner.startsWith("java/lang/String")
        && !PASS_HASHES_ON.contains(method.name + method.desc)) {
      method.instructions.insertBefore(call, hook("beginHash", "()V"));
      method.instructions.insert(call, hook("endHash", "()V"));
    }
  }

  private static void markDelay(MethodNode method, MethodInsnNode draw) {
    AbstractInsnNode next = draw.getNext();
    while (next != null
        && !(next instanceof JumpInsnNode)
        && !(next instanceof MethodInsnNode call && !call.owner.equals(Names.ASSUMPTION_HOOKS))) {
      next = next.getNext();
    }
    if (next instanceof MethodInsnNode use && TAKE_DELAYS.contains(use.name)) {
      method.instructions.insertBefore(draw, hook("beginDelay", "()V"));
      method.instructions.insert(draw, hook("endDelay", "()V"));
    }
  }

  /** Whether a call gets a result from a method that this type declares. */
  private boolean asks(MethodInsnNode call, String type) {
    if (call.desc.endsWith(")V") || !is(call.owner, type)) {
      return false;
    }
    Class<?> foreign = classPath.foreignClass(type);
    return foreign == null
        ? Objects.requireNonNull(classPath.find(type)).methods.containsKey(call.name + call.desc)
        : Arrays.stream(foreign.getDeclaredMethods())
            .anyMatch(
                declared ->
                    declared.getName().equals(call.name)
                        && Type.getMethodDescriptor(declared).equals(call.desc));
  }

  private void markIteration(MethodNode method, MethodInsnNode call) {
    Type[] parameters = Type.getArgumentTypes(call.desc);
    if (call.getOpcode() != INVOKESTATIC
        && (parameters.length == 0 || (parameters.length == 1 && Code.isReference(parameters[0])))
        && (is(call.owner, "java/lang/Iterable") || is(call.owner, "java/util/Map"))) {
      method.instructions.insertBefore(call, show(parameters.length, "iterate"));
    }
  }

  /** An empty finaliser only keeps subclasses from having one. */
  private static boolean finalizes(MethodNode method) {
    return (method.name + method.desc).equals("finalize()V")
        && Arrays.stream(method.instructions.toArray())
            .anyMatch(each -> each.getOpcode() >= 0 && each.getOpcode() != RETURN);
  }

  private static void markReturns(MethodNode method, String hook) {
    for (AbstractInsnNode instruction : method.instructions.toArray()) {
      if (instruction.getOpcode() == RETURN) {
        method.instructions.insertBefore(instruction, hook(hook, "()V"));
      }
    }
  }

  private static void markScheduledOrder(MethodNode method) {
    var code = new InsnList();
    code.add(new VarInsnNode(ALOAD, 0));
    code.add(new VarInsnNode(ALOAD, 1));
    code.add(hook("compareScheduled", "(" + OBJECT + OBJECT + ")V"));
    method.instructions.insert(code);
  }

  private static void keepReferent(MethodNode method, MethodInsnNode call) {
    if (call.name.equals("<init>")
        && call.owner.startsWith("java/lang/ref/")
        && call.owner.endsWith("Reference")) {
      method.instructions.insertBefore(
          call, show(Type.getArgumentCount(call.desc) - 1, "keepReachable"));
    }
  }

  private static void markHandlers(MethodNode method) {
    method.tryCatchBlocks.stream()
        .filter(block -> "java/lang/Throwable".equals(block.type))
        .map(block -> block.handler)
        .distinct()
        .forEach(handler -> method.instructions.insert(handler, show(0, "caughtByLibrary")));
  }

  private static void markIf(boolean applies, MethodNode method, MethodInsnNode call, String hook) {
    if (applies) {
      method.instructions.insertBefore(call, hook(hook, "()V"));
    }
  }

  /** Shows a hook the reference on top of the stack, or at depth 1 the one below that. */
  private static InsnList show(int depth, String hook) {
    var code = new InsnList();
    code.add(new InsnNode(depth == 0 ? DUP : DUP2));
    if (depth > 0) {
      code.add(new InsnNode(POP));
    }
    code.add(hook(hook, "(" + OBJECT + ")V"));
    return code;
  }

  static MethodInsnNode hook(String name, String descriptor) {
    return new MethodInsnNode(INVOKESTATIC, Names.ASSUMPTION_HOOKS, name, descriptor);
  }

  private boolean is(@Nullable String name, String supertype) {
    ClassInfo type = name == null || name.startsWith("[") ? null : classPath.find(name);
    return type != null && type.isSubtypeOf(supertype);
  }
}
