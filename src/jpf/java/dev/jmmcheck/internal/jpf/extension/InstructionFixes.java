package dev.jmmcheck.internal.jpf.extension;

import gov.nasa.jpf.jvm.bytecode.CHECKCAST;
import gov.nasa.jpf.jvm.bytecode.DREM;
import gov.nasa.jpf.jvm.bytecode.EXECUTENATIVE;
import gov.nasa.jpf.jvm.bytecode.FREM;
import gov.nasa.jpf.jvm.bytecode.INVOKESPECIAL;
import gov.nasa.jpf.jvm.bytecode.LREM;
import gov.nasa.jpf.jvm.bytecode.NATIVERETURN;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.NativeStackFrame;
import gov.nasa.jpf.vm.StackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs the instructions and native calls that JPF gets wrong, as a JVM would. */
final class InstructionFixes {
  /** The methods of String that return the receiver itself if they change nothing. */
  private static final Set<String> KEEP_UNCHANGED =
      Set.of("substring", "concat", "replace", "trim");

  private InstructionFixes() {}

  /** Returns the instruction to go on with, or null if JPF is to run this one. */
  static @Nullable Instruction run(ThreadInfo thread, Instruction instruction) {
    MethodInfo method = instruction.getMethodInfo();
    if (instruction.getInstructionIndex() == 0
        && method.isClinit()
        && method.getClassInfo() instanceof ScenarioClass type
        && type.initialiseSupertypes(thread)) {
      return thread.getPC();
    }
    if (instruction instanceof CHECKCAST cast) {
      return castArray(thread, cast);
    }
    if (instruction instanceof EXECUTENATIVE && method.getClassName().equals("java.lang.Class")) {
      return testSubtype(thread, method.getName()) ? instruction.getNext() : null;
    }
    if (instruction instanceof EXECUTENATIVE
        && method.getClassName().equals("java.lang.String")
        && method.getName().equals("equals")) {
      return compareWithNonString(thread) ? instruction.getNext() : null;
    }
    if (instruction instanceof NATIVERETURN
        && method.getClassName().equals("java.lang.String")
        && KEEP_UNCHANGED.contains(method.getName())) {
      keepUnchangedString(thread);
    }
    if (instruction instanceof INVOKESPECIAL call
        && thread.getCalleeThis(call.getArgSize()) == MJIEnv.NULL) {
      return thread.createAndThrowException(NullPointerException.class.getName());
    }
    if (instruction instanceof LREM && thread.getTopFrame().peekLong() == 0) {
      return thread.createAndThrowException(ArithmeticException.class.getName(), "/ by zero");
    }
    if (instruction instanceof FREM) {
      StackFrame frame = thread.getModifiableTopFrame();
      float divisor = frame.popFloat();
      frame.pushFloat(frame.popFloat() % divisor);
      return instruction.getNext();
    }
    if (instruction instanceof DREM) {
      StackFrame frame = thread.getModifiableTopFrame();
      double divisor = frame.popDouble();
      frame.pushDouble(frame.popDouble() % divisor);
      return instruction.getNext();
    }
    return null;
  }

  private static @Nullable Instruction castArray(ThreadInfo thread, CHECKCAST cast) {
    ElementInfo object = thread.getElementInfo(thread.getTopFrame().peek());
    if (object == null || !object.isArray()) {
      return null;
    }
    return Subtyping.holds(object.getClassInfo(), thread.resolveReferencedClass(cast.getTypeName()))
        ? cast.getNext()
        : thread.createAndThrowException(ClassCastException.class.getName());
  }

  /** Answers String.equals, whose peer crashes, unless the argument is a string. */
  private static boolean compareWithNonString(ThreadInfo thread) {
    var frame = (NativeStackFrame) thread.getModifiableTopFrame();
    ElementInfo other = thread.getElementInfo((Integer) frame.getArguments()[2]);
    frame.setReturnValue(false);
    return other == null || !other.isStringObject();
  }

  /** Answers Class.isInstance and Class.isAssignableFrom. Returns false for any other call. */
  private static boolean testSubtype(ThreadInfo thread, String name) {
    boolean ofObject = name.equals("isInstance");
    if (!ofObject && !name.equals("isAssignableFrom")) {
      return false;
    }
    var frame = (NativeStackFrame) thread.getModifiableTopFrame();
    MJIEnv env = thread.getMJIEnv();
    ClassInfo supertype = env.getReferredClassInfo((Integer) frame.getArguments()[1]);
    int argument = (Integer) frame.getArguments()[2];
    if (argument == MJIEnv.NULL) {
      frame.setReturnValue(false);
      return ofObject;
    }
    ClassInfo subtype = ofObject ? env.getClassInfo(argument) : env.getReferredClassInfo(argument);
    frame.setReturnValue(Subtyping.holds(subtype, supertype));
    return true;
  }

  private static void keepUnchangedString(ThreadInfo thread) {
    var frame = (NativeStackFrame) thread.getModifiableTopFrame();
    MJIEnv env = thread.getMJIEnv();
    int receiver = (Integer) frame.getArguments()[1];
    if (env.getStringObject(receiver)
        .equals(env.getStringObject((Integer) frame.getReturnValue()))) {
      frame.setReturnValue(receiver);
    }
  }
}
