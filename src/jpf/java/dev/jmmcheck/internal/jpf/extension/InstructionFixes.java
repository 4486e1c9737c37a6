package dev.jmmcheck.internal.jpf.extension;

import gov.nasa.jpf.jvm.bytecode.DREM;
import gov.nasa.jpf.jvm.bytecode.FREM;
import gov.nasa.jpf.jvm.bytecode.INVOKESPECIAL;
import gov.nasa.jpf.jvm.bytecode.LREM;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.StackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import org.jspecify.annotations.Nullable;

/** Runs the instructions that JPF gets wrong: remainders by zero, and a private call on null. */
final class InstructionFixes {
  private InstructionFixes() {}

  /** Returns the instruction to go on with, or null if JPF is to run this one. */
  static @Nullable Instruction run(ThreadInfo thread, Instruction instruction) {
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
}
