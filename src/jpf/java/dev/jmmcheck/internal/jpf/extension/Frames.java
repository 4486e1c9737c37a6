package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.desugar.Desugaring;
import dev.jmmcheck.internal.jpf.host.Origin;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.StackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import java.util.stream.IntStream;

/** Answers questions about a thread's stack. */
final class Frames {
  private Frames() {}

  static Origin originOf(MethodInfo method) {
    Origin origin = method.getAttr(Origin.class);
    if (origin == null) {
      ClassInfo type = method.getClassInfo();
      // JPF's own frames for a direct call borrow the class of their callee.
      origin =
          type == null || method.isDirectCallStub() ? Origin.DRIVER : Origin.of(type.getName());
      if (type != null && type.isArray()) {
        origin = Origin.JDK;
      }
      method.addAttr(origin);
    }
    return origin;
  }

  /** Where the scenario's own code is, as " at ...", or nothing if it is not on the stack. */
  static String place(ThreadInfo thread) {
    for (StackFrame frame : thread) {
      MethodInfo method = frame.getMethodInfo();
      if (originOf(method) == Origin.SCENARIO
          && !LayerPeer.CLASSES.contains(method.getClassName())
          && !method.getClassName().startsWith("dev.jmmcheck.spec.")) {
        String path = String.valueOf(method.getSourceFileName());
        String file = path.substring(path.lastIndexOf('/') + 1);
        int helper = method.getClassName().indexOf(Desugaring.HELPER);
        String name =
            helper < 0 ? method.getBaseName() : method.getClassName().substring(0, helper);
        // Code that desugaring inserts at the start of a method has no line number.
        int[] lines = method.getLineNumbers();
        int line =
            frame.getLine() < 0 && lines != null
                ? IntStream.of(lines).filter(known -> known > 0).findFirst().orElse(0)
                : frame.getLine();
        return " at %s(%s:%d)".formatted(name, file, line);
      }
    }
    return "";
  }

  /** The class of the library method that the scenario's code called. */
  static String calledLibrary(ThreadInfo thread) {
    String called = "";
    for (StackFrame frame : thread) {
      Origin origin = originOf(frame.getMethodInfo());
      if (origin == Origin.SCENARIO || origin == Origin.DRIVER) {
        break;
      }
      called = frame.getClassName();
    }
    return called;
  }
}
