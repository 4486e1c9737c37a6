package dev.jmmcheck.internal.rewrite.code;

import static dev.jmmcheck.internal.rewrite.code.Code.OBJECT;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.POP;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Adds calls of {@code AssumptionHooks} where the user's code asks for something of which the
 * search explores only one value. What the JDK asks for itself is not marked.
 */
final class AssumptionMarker {
  private static final String THREAD = Names.REMAPPER.map("java/lang/Thread");
  private static final String FUTURE = Names.REMAPPER.map("java/util/concurrent/Future");
  private static final String REFERENCE = "java/lang/ref/Reference";
  private static final Set<String> TAKE_DELAYS =
      Set.of("sleep", "parkNanos", "toNanos", "toMillis", "ofNanos", "ofMillis");

  private final ClassPath classPath;
  private final ClassNode node;

  AssumptionMarker(ClassPath classPath, ClassNode node) {
    this.classPath = classPath;
    this.node = node;
  }

  void mark() {
    boolean ofUser = Names.origin(node.name) == Origin.USER;
    if (ofUser) {
      new WaitMarker(classPath, node).mark();
    }
    boolean ofFuture = is(node.name, FUTURE) || is(node.nestHostClass, FUTURE);
    for (MethodNode method : node.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof MethodInsnNode call) {
          keepReferent(method, call);
          if (ofUser) {
            mark(method, call);
          }
        }
      }
      if (ofFuture) {
        markHandlers(method);
      }
      method.maxStack += 2;
    }
  }

  private void mark(MethodNode method, MethodInsnNode call) {
    switch (call.name) {
      case "nanoTime", "currentTimeMillis" ->
          markIf(call.owner.equals("java/lang/System"), method, call, "readClock");
      case "<init>" -> {
        markIf(
            call.owner.equals("java/util/Date") && call.desc.equals("()V"),
            method,
            call,
            "readClock");
        markIf(call.owner.equals("java/util/WeakHashMap"), method, call, "readWeakly");
      }
      case "getId", "threadId" -> markIf(is(call.owner, THREAD), method, call, "readThreadId");
      case "get", "refersTo" -> markIf(is(call.owner, REFERENCE), method, call, "readWeakly");
      case "hash", "hashCode", "deepHashCode", "identityHashCode" -> markHash(method, call);
      case "iterator", "spliterator", "stream", "toArray", "forEach" -> markIteration(method, call);
      case "nextInt", "nextLong" -> markDelay(method, call);
      default -> {}
    }
  }

  /** A hashCode method only passes the number on, mostly to a table of the JDK's. */
  private static void markHash(MethodNode method, MethodInsnNode call) {
    if (call.desc.endsWith(")I")
        && !call.owner.equals("java/lang/String")
        && !(method.name + method.desc).equals("hashCode()I")) {
      method.instructions.insertBefore(call, hook("beginHash", "()V"));
      method.instructions.insert(call, hook("endHash", "()V"));
    }
  }

  private static void markDelay(MethodNode method, MethodInsnNode draw) {
    AbstractInsnNode next = draw.getNext();
    while (next != null && !(next instanceof MethodInsnNode || next instanceof JumpInsnNode)) {
      next = next.getNext();
    }
    if (next instanceof MethodInsnNode use && TAKE_DELAYS.contains(use.name)) {
      method.instructions.insertBefore(draw, hook("beginDelay", "()V"));
      method.instructions.insert(draw, hook("endDelay", "()V"));
    }
  }

  private void markIteration(MethodNode method, MethodInsnNode call) {
    Type[] parameters = Type.getArgumentTypes(call.desc);
    if (call.getOpcode() != INVOKESTATIC
        && (parameters.length == 0 || (parameters.length == 1 && Code.isReference(parameters[0])))
        && (is(call.owner, "java/lang/Iterable") || is(call.owner, "java/util/Map"))) {
      method.instructions.insertBefore(call, show(parameters.length, "iterate"));
    }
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
        .forEach(handler -> method.instructions.insert(handler, show(0, "caughtByFuture")));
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

  private static MethodInsnNode hook(String name, String descriptor) {
    return new MethodInsnNode(INVOKESTATIC, Names.ASSUMPTION_HOOKS, name, descriptor);
  }

  private boolean is(@Nullable String name, String supertype) {
    ClassInfo type = name == null || name.startsWith("[") ? null : classPath.find(name);
    return type != null && type.isSubtypeOf(supertype);
  }
}
