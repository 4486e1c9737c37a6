package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.jpf.host.Access;
import dev.jmmcheck.internal.jpf.host.Effect;
import dev.jmmcheck.internal.jpf.host.Memory;
import dev.jmmcheck.internal.jpf.host.Operation;
import dev.jmmcheck.internal.jpf.host.Slot;
import gov.nasa.jpf.jvm.bytecode.JVMArrayElementInstruction;
import gov.nasa.jpf.jvm.bytecode.RETURN;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.FieldInfo;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.MJIEnv;
import gov.nasa.jpf.vm.StackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import gov.nasa.jpf.vm.bytecode.FieldInstruction;

/** Turns the scenario's field and array instructions into accesses of the graph. */
final class ScenarioAccesses {
  private final Session session;

  ScenarioAccesses(Session session) {
    this.session = session;
  }

  void before(ThreadInfo thread, Instruction instruction) {

    if (instruction instanceof FieldInstruction access) {
      beforeField(thread, access);
    } else if (instruction instanceof JVMArrayElementInstruction access) {
      beforeElement(thread, access);
    } else if (instruction instanceof RETURN
        && instruction.getMethodInfo().isCtor()
        && session.makesEvents(thread)) {
      session
          .execution()
          .memory()
          .finalFields()
          .freeze(
              session.choices().numberOf(thread),
              thread.getThis(),
              instruction.getMethodInfo().getClassName());
    }
  }

  private void beforeField(ThreadInfo thread, FieldInstruction instruction) {
    FieldInfo field = instruction.getFieldInfo();

    if (field == null || (field.isFinal() && field.isStatic() && instruction.isRead())) {
      return;
    }
    if (field.isStatic() && field.getClassInfo().initializeClass(thread)) {
      thread.skipInstruction(thread.getPC());
      return;
    }
    ElementInfo owner = Operands.owner(thread, instruction);
    if (owner != null && field.isFinal()) {
      beforeFinalField(thread, instruction.isRead(), field, Slots.field(owner, field));
    } else if (owner != null) {
      Operation operation = Operation.ofInstruction(instruction.isRead(), field.isVolatile());
      int addressSize = field.isStatic() ? 0 : 1;
      access(thread, Slots.field(owner, field), Slots.typeOf(field), operation, addressSize);
    }
  }

  /** A final field makes no events, which is right unless its object escapes the constructor. */
  private void beforeFinalField(ThreadInfo thread, boolean reads, FieldInfo field, Slot slot) {
    Memory memory = session.execution().memory();
    if (!reads && field.isReference()) {
      memory.allowedRaces().noteHolder(thread.getTopFrame().peek(), slot);
    }
    if (!session.makesEvents(thread)) {
      return;
    }
    int number = session.choices().numberOf(thread);
    int referent = field.isReference() ? (int) slot.held() : MJIEnv.NULL;
    if (!reads
        || !memory
            .finalFields()
            .read(number, slot.owner(), field.getClassInfo().getName(), referent)) {
      session
          .execution()
          .noteLibraryAccess(
              number,
              slot,
              !reads,
              () -> "the final field " + slot.field() + " of an unfinished object");
    }
  }

  private void beforeElement(ThreadInfo thread, JVMArrayElementInstruction instruction) {
    ElementInfo array = Operands.array(thread, instruction);
    if (array != null) {
      Slot slot = Slots.element(array, instruction.peekIndex(thread));
      Operation operation = Operation.ofInstruction(instruction.isRead(), false);
      access(thread, slot, Slots.elementType(array), operation, 2);
    }
  }

  /**
   * The heap holds the last write in coherence order. JPF's instruction is skipped for a read of an
   * earlier write, and for a write that is not the last.
   */
  private void access(
      ThreadInfo thread, Slot slot, ValueType type, Operation operation, int addressSize) {
    Instruction instruction = thread.getPC();
    boolean reads = operation.kind() == EventKind.READ;
    boolean wide = type == ValueType.LONG || type == ValueType.DOUBLE;
    StackFrame frame = thread.getModifiableTopFrame();
    long operand = reads ? 0 : type.narrow(wide ? frame.peekLong() : frame.peek());
    int site = session.sites().numberOf(instruction);
    Effect effect = session.access(thread, new Access(slot, type, operation, operand, 0, site));
    if (effect == null) {
      thread.skipInstruction(instruction);
    } else if (reads && effect.found() != slot.held()) {
      frame.pop(addressSize);
      if (wide) {
        frame.pushLong(effect.found());
      } else {
        frame.push((int) effect.found(), type == ValueType.REFERENCE);
      }
      thread.skipInstruction(instruction.getNext());
    } else if (!reads && effect.held() != operand) {
      frame.pop(addressSize + (wide ? 2 : 1));
      thread.skipInstruction(instruction.getNext());
    }
  }
}
