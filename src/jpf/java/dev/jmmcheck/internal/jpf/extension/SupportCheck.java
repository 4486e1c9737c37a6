package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.UnmodelledCalls;
import dev.jmmcheck.internal.scenario.Refusal;
import gov.nasa.jpf.jvm.bytecode.ATHROW;
import gov.nasa.jpf.jvm.bytecode.EXECUTENATIVE;
import gov.nasa.jpf.jvm.bytecode.INVOKEINTERFACE;
import gov.nasa.jpf.jvm.bytecode.JVMInvokeInstruction;
import gov.nasa.jpf.jvm.bytecode.LDC;
import gov.nasa.jpf.jvm.bytecode.MONITORENTER;
import gov.nasa.jpf.jvm.bytecode.NEW;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.ThreadInfo;
import java.util.List;

/** Refuses, by name, what the scenario does that is not modelled or that JPF would get wrong. */
final class SupportCheck {
  private static final List<String> LINKAGE_FAILURES =
      List.of(
          "java.lang.LinkageError",
          "java.lang.NoSuchMethodException",
          "java.lang.NoSuchFieldException",
          "java.lang.ClassNotFoundException");

  /** Marks an instruction that has passed. */
  private enum Passed {
    PASSED
  }

  private SupportCheck() {}

  static void check(Instruction instruction) {
    if (instruction instanceof MONITORENTER) {
      throw new Refusal("synchronized");
    }
    // An object is judged before its class is initialised, which JPF may fail at without naming it.
    if (instruction instanceof NEW creation && !creation.hasAttr(Passed.class)) {
      if (UnmodelledCalls.includes(creation.getClassName(), "<init>", "", false)) {
        throw new Refusal(creation.getClassName());
      }
      creation.addAttr(Passed.PASSED);
    } else if (instruction instanceof JVMInvokeInstruction call && !call.hasAttr(Passed.class)) {
      checkCall(call);
      call.addAttr(Passed.PASSED);
    } else if (instruction instanceof LDC constant && constant.isString()) {
      AsciiStrings.check(constant.getStringValue());
    }
  }

  private static void checkCall(JVMInvokeInstruction call) {
    String type = call.getInvokedMethodClassName();
    String name = nameOf(call);
    boolean throughInterface = call instanceof INVOKEINTERFACE;
    if (UnmodelledCalls.includes(type, name, call.getInvokedMethodSignature(), throughInterface)) {
      throw new Refusal(name.equals("<init>") ? type : type + "." + name);
    }
  }

  static String describe(ElementInfo throwable) {
    int detail = throwable.getReferenceField("detailMessage");
    return throwable.getClassInfo().getName()
        + (detail == MJIEnv.NULL ? "" : ": " + throwable.getStringField("detailMessage"));
  }

  static String nameOf(JVMInvokeInstruction call) {
    String nameAndDescriptor = call.getInvokedMethodName();
    return nameAndDescriptor.substring(0, nameAndDescriptor.indexOf('('));
  }

  /**
   * Whether JPF itself throws because its JDK lacks something. A scenario could catch that, and go
   * on as it never would on a JVM.
   */
  static boolean isMissingInJpf(ThreadInfo thread, ElementInfo thrown) {
    // A library may probe for a class with Class.forName, which is native.
    boolean probes =
        thread.getPC() instanceof EXECUTENATIVE
            && !thrown.getClassInfo().isInstanceOf("java.lang.LinkageError");
    return !(thread.getPC() instanceof ATHROW)
        && !probes
        && LINKAGE_FAILURES.stream().anyMatch(thrown.getClassInfo()::isInstanceOf);
  }
}
