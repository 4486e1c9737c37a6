package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.Operation;
import dev.jmmcheck.internal.scenario.ModeOverride;
import gov.nasa.jpf.jvm.bytecode.JVMInvokeInstruction;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.MethodInfo;
import java.util.IdentityHashMap;
import java.util.List;

/** Numbers the instructions that make events, and knows which have had their mode overridden. */
final class Sites {
  private final List<ModeOverride> overrides;
  private final IdentityHashMap<Instruction, Integer> numbers = new IdentityHashMap<>();

  Sites(List<ModeOverride> overrides) {
    this.overrides = overrides;
  }

  /** From 1. */
  int numberOf(Instruction instruction) {
    return numbers.computeIfAbsent(instruction, key -> numbers.size() + 1);
  }

  /** What a call to the layer asks for at this site. */
  Operation at(Instruction call, Operation written) {
    MethodInfo caller = call.getMethodInfo();
    Operation operation = written;
    for (ModeOverride override : overrides) {
      if (override.operation().equals(written.name())
          && override.methodName().equals(caller.getUniqueName())
          && override.className().equals(caller.getClassName())
          && override.ordinal() == ordinalOf(call, written.name())) {
        operation = written.withMode(override.mode());
      }
    }
    return operation;
  }

  private static int ordinalOf(Instruction call, String name) {
    int ordinal = 0;
    for (int index = 0; index < call.getInstructionIndex(); index++) {
      if (call.getMethodInfo().getInstruction(index) instanceof JVMInvokeInstruction earlier
          && LayerPeer.CLASSES.contains(earlier.getInvokedMethodClassName())
          && SupportCheck.nameOf(earlier).equals(name)) {
        ordinal++;
      }
    }
    return ordinal;
  }
}
