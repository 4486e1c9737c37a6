package dev.jmmcheck.internal.jpf.extension;

import gov.nasa.jpf.jvm.bytecode.AASTORE;
import gov.nasa.jpf.jvm.bytecode.JVMArrayElementInstruction;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.FieldInfo;
import gov.nasa.jpf.vm.ThreadInfo;
import gov.nasa.jpf.vm.bytecode.FieldInstruction;
import org.jspecify.annotations.Nullable;

/** Finds what an instruction is about to access. Null means that it will throw instead. */
final class Operands {
  private Operands() {}

  static @Nullable ElementInfo owner(ThreadInfo thread, FieldInstruction instruction) {
    FieldInfo field = instruction.getFieldInfo();
    if (field.isStatic()) {
      return field.getClassInfo().getStaticElementInfo();
    }
    int depth = instruction.isRead() ? 0 : field.getStorageSize();
    return thread.getElementInfo(thread.getTopFrame().peek(depth));
  }

  static @Nullable ElementInfo array(ThreadInfo thread, JVMArrayElementInstruction instruction) {
    ElementInfo array = thread.getElementInfo(instruction.peekArrayRef(thread));
    int index = instruction.peekIndex(thread);
    if (array == null || index < 0 || index >= array.arrayLength()) {
      return null;
    }
    if (instruction instanceof AASTORE) {
      ElementInfo stored = thread.getElementInfo(thread.getTopFrame().peek());
      ClassInfo component = array.getClassInfo().getComponentClassInfo();
      if (stored != null && !stored.getClassInfo().isInstanceOf(component)) {
        return null;
      }
    }
    return array;
  }
}
