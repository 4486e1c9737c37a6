package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.AllowList;
import dev.jmmcheck.internal.jpf.host.Origin;
import dev.jmmcheck.internal.scenario.Refusal;
import gov.nasa.jpf.jvm.bytecode.ATHROW;
import gov.nasa.jpf.jvm.bytecode.EXECUTENATIVE;
import gov.nasa.jpf.jvm.bytecode.INVOKESTATIC;
import gov.nasa.jpf.jvm.bytecode.JVMInvokeInstruction;
import gov.nasa.jpf.jvm.bytecode.LDC;
import gov.nasa.jpf.jvm.bytecode.MONITORENTER;
import gov.nasa.jpf.jvm.bytecode.NEW;
import gov.nasa.jpf.vm.ClassLoaderInfo;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.ThreadInfo;
import gov.nasa.jpf.vm.bytecode.StaticFieldInstruction;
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
    if (instruction instanceof LDC constant && constant.isString()) {
      AsciiStrings.check(constant.getStringValue());
    } else if (!instruction.hasAttr(Passed.class)) {
      // These initialise a class, which JPF may fail at before LibraryCalls sees a method of it.
      if (instruction instanceof NEW creation) {
        checkMember(creation, creation.getClassName(), "<init>");
      } else if (instruction instanceof INVOKESTATIC call) {
        checkMember(call, call.getInvokedMethodClassName(), nameOf(call));
      } else if (instruction instanceof StaticFieldInstruction access) {
        checkMember(access, access.getClassName(), access.getFieldName());
      }
    }
  }

  private static void checkMember(Instruction instruction, String className, String name) {
    boolean constructs = name.equals("<init>");
    if (Origin.of(className) == Origin.JDK
        && !AllowList.mayAllow(className, name)
        && !(constructs
            && LibraryCalls.isThrowableSubclass(
                ClassLoaderInfo.getCurrentClassLoader().tryGetResolvedClassInfo(className)))) {
      throw new Refusal(constructs ? className : className + "." + name);
    }
    instruction.addAttr(Passed.PASSED);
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
