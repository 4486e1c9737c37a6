package dev.jmmcheck.internal.runtime.resume;

import dev.jmmcheck.internal.runtime.jvm.Stacks;
import java.lang.StackWalker.Option;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Type;

/** The calls that have led to real switches, on stacks of which every method can be copied. */
final class SwitchingCalls {
  static final MethodRef ROOT =
      new MethodRef(
          ResumableStacks.class,
          "runBody",
          Type.getMethodDescriptor(
              Type.getType(Stacks.Stack.class), Type.getType(Stacks.Body.class)));

  /** To save and restore a deeper stack takes longer than a real switch. */
  private static final int MAX_DEPTH = 300;

  private static final int MAX_METHODS = 2_000;

  private static final StackWalker STACK =
      StackWalker.getInstance(Set.of(Option.RETAIN_CLASS_REFERENCE, Option.SHOW_HIDDEN_FRAMES));

  final ClassCode code;
  final CallGraph graph = new CallGraph();

  SwitchingCalls(ClassCode code) {
    this.code = code;
  }

  /** Is called within a real switch, and says whether it has learnt of a new call. */
  boolean addCurrentStack() {
    List<MethodRef> path = pathOf(STACK.walk(frames -> frames.limit(MAX_DEPTH).toList()));
    if (graph.callers().size() >= MAX_METHODS) {
      return false;
    }
    for (int i = 1; i < path.size(); i++) {
      if (!code.canBeCopied(path.get(i))) {
        return false;
      }
    }
    boolean isNew = false;
    for (int i = 1; i < path.size(); i++) {
      isNew |= graph.add(path.get(i), path.get(i - 1));
    }
    return isNew;
  }

  /** The methods from the switch to the root, or none if copies could not make their calls. */
  private static List<MethodRef> pathOf(List<StackFrame> frames) {
    List<MethodRef> path = new ArrayList<>();
    boolean withinEntry = false;
    for (StackFrame frame : frames) {
      Class<?> owner = frame.getDeclaringClass();
      if (withinEntry
          || (path.isEmpty() && owner != ResumableStacks.class)
          || isWithinReflection(owner)) {
        withinEntry &= owner != Entries.class;
        continue;
      }
      MethodRef method = CopyLoader.originalOf(owner);
      if (method == null) {
        boolean forwards = owner == Method.class || owner.isHidden();
        MethodRef callee = forwards ? path.get(path.size() - 1) : null;
        method = new MethodRef(owner, frame.getMethodName(), frame.getDescriptor(), callee);
      }
      if (method.isOfEngine() && !path.isEmpty() && !addEntry(path)) {
        break;
      }
      withinEntry = method.isEntry();
      path.add(method);
      if (method.equals(ROOT)) {
        return path;
      }
    }
    return List.of();
  }

  /** Says whether a copy of the engine's can call the last method, with its entry if need be. */
  private static boolean addEntry(List<MethodRef> path) {
    MethodRef callee = path.get(path.size() - 1);
    MethodRef entry = Entries.leadingTo(callee);
    if (entry != null) {
      path.add(entry);
    }
    return entry != null || callee.isEntry() || callee.isOfEngine();
  }

  private static boolean isWithinReflection(Class<?> owner) {
    return owner.getName().startsWith("jdk.internal.reflect.");
  }
}
