package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.desugar.Desugaring;
import dev.jmmcheck.internal.jpf.host.Origin;
import dev.jmmcheck.internal.trace.SourceLine;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.StackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
    SourceLine at = line(thread);
    if (at == null) {
      return "";
    }
    String method = at.methodName().isEmpty() ? "" : "." + at.methodName();
    return " at %s%s(%s:%d)".formatted(at.className(), method, at.file(), at.line());
  }

  /**
   * The innermost line of the scenario's own. Code that desugaring has written has no method name.
   */
  static @Nullable SourceLine line(ThreadInfo thread) {
    for (StackFrame frame : thread) {
      MethodInfo method = frame.getMethodInfo();
      // An initialiser that desugaring has added has no source line.
      boolean isAdded = method.isClinit() && method.getNumberOfInstructions() == 1;
      if (originOf(method) == Origin.SCENARIO
          && !isAdded
          && !LayerPeer.CLASSES.contains(method.getClassName())
          && !method.getClassName().startsWith("dev.jmmcheck.spec.")) {
        String path = String.valueOf(method.getSourceFileName());
        String file = path.substring(path.lastIndexOf('/') + 1);
        int helper = method.getClassName().indexOf(Desugaring.HELPER);
        String type =
            helper < 0 ? method.getClassName() : method.getClassName().substring(0, helper);
        // Code that desugaring inserts at the start of a method has no line number.
        int[] lines = method.getLineNumbers();
        int line =
            frame.getLine() < 0 && lines != null
                ? IntStream.of(lines).filter(known -> known > 0).findFirst().orElse(0)
                : frame.getLine();
        return new SourceLine(type, helper < 0 ? method.getName() : "", file, line);
      }
    }
    return null;
  }

  /**
   * A call from the scenario, or from the layer on its behalf, into library code.
   *
   * @param entry the method called
   * @param throughTestLibrary whether a test library has a frame between there and the top
   */
  record LibraryCall(MethodInfo entry, boolean throughTestLibrary) {}

  /**
   * The call that the library code on top of the stack serves. There is none while JPF starts,
   * while a library initialises a class, and while the driver starts a thread or looks up a method.
   */
  static @Nullable LibraryCall libraryCall(ThreadInfo thread) {
    MethodInfo entry = null;
    boolean throughTestLibrary = false;
    for (StackFrame frame : thread) {
      MethodInfo method = frame.getMethodInfo();
      Origin origin = originOf(method);
      if (origin == Origin.SCENARIO || origin == Origin.DRIVER) {
        return entry == null || (origin == Origin.DRIVER && isDriversOwn(method, entry))
            ? null
            : new LibraryCall(entry, throughTestLibrary);
      }
      if (method.isClinit()) {
        return null;
      }
      entry = method;
      throughTestLibrary |= origin == Origin.LIBRARY;
    }
    return null;
  }

  private static boolean isDriversOwn(MethodInfo caller, MethodInfo called) {
    String type = called.getClassName();
    return caller.isDirectCallStub()
        || type.equals("java.lang.Thread")
        || type.equals("java.lang.Class")
        || type.startsWith("java.lang.reflect.");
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
