package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.jpf.host.Slot;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.FieldInfo;
import gov.nasa.jpf.vm.Types;

/** Reads and writes JPF's heap, with values in the graph's form. */
final class Slots {
  private Slots() {}

  static int staticsOf(ClassInfo type) {
    return -type.getClassObjectRef();
  }

  static Slot field(ElementInfo owner, FieldInfo field) {
    return new Slot(
        field.isStatic() ? staticsOf(field.getClassInfo()) : owner.getObjectRef(),
        field.getStorageOffset(),
        field.getFullName(),
        field.is2SlotField() ? owner.get2SlotField(field) : owner.get1SlotField(field));
  }

  static Slot element(ElementInfo array, int index) {
    long held =
        switch (elementType(array)) {
          case BOOLEAN -> array.getBooleanElement(index) ? 1 : 0;
          case BYTE -> array.getByteElement(index);
          case SHORT -> array.getShortElement(index);
          case CHAR -> array.getCharElement(index);
          case INT -> array.getIntElement(index);
          case LONG -> array.getLongElement(index);
          case FLOAT -> (long) Float.floatToRawIntBits(array.getFloatElement(index));
          case DOUBLE -> Double.doubleToRawLongBits(array.getDoubleElement(index));
          case REFERENCE -> array.getReferenceElement(index);
        };
    String type = Types.getTypeName(array.getClassInfo().getName().replace('.', '/'));
    return new Slot(array.getObjectRef(), index, type, held);
  }

  static ValueType elementType(ElementInfo array) {
    return typeOf(array.getClassInfo().getName().charAt(1));
  }

  static ValueType typeOf(FieldInfo field) {
    return typeOf(field.getSignature().charAt(0));
  }

  private static ValueType typeOf(char descriptor) {
    return switch (descriptor) {
      case 'Z' -> ValueType.BOOLEAN;
      case 'B' -> ValueType.BYTE;
      case 'S' -> ValueType.SHORT;
      case 'C' -> ValueType.CHAR;
      case 'I' -> ValueType.INT;
      case 'J' -> ValueType.LONG;
      case 'F' -> ValueType.FLOAT;
      case 'D' -> ValueType.DOUBLE;
      default -> ValueType.REFERENCE;
    };
  }

  static void store(ElementInfo owner, FieldInfo field, long value) {
    if (field.is2SlotField()) {
      owner.set2SlotField(field, value);
    } else {
      owner.set1SlotField(field, (int) value);
    }
  }
}
