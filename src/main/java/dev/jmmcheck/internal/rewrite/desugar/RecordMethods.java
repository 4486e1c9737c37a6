package dev.jmmcheck.internal.rewrite.desugar;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Writes a record's {@code equals}, {@code hashCode} or {@code toString}. */
public final class RecordMethods {
  private static final Type OBJECTS = Type.getType(Objects.class);

  private final GeneratorAdapter code;
  private final Type record;
  private final List<Handle> components;

  private RecordMethods(GeneratorAdapter code, Object[] constants) {
    this.code = code;
    record = (Type) constants[0];
    components = Arrays.stream(constants).skip(2).map(Handle.class::cast).toList();
  }

  /** Writes a static method that takes the operands of the instruction with these constants. */
  public static void write(GeneratorAdapter code, String name, Object[] constants) {
    var methods = new RecordMethods(code, constants);
    switch (name) {
      case "equals" -> methods.writeEquals();
      case "hashCode" -> methods.writeHashCode();
      default -> methods.writeToString();
    }
    code.returnValue();
    code.endMethod();
  }

  private void writeEquals() {
    Label differs = code.newLabel();
    code.loadArg(1);
    code.instanceOf(record);
    code.ifZCmp(GeneratorAdapter.EQ, differs);
    for (Handle component : components) {
      loadBoxed(0, component);
      loadBoxed(1, component);
      code.invokeStatic(OBJECTS, Method.getMethod("boolean equals(Object, Object)"));
      code.ifZCmp(GeneratorAdapter.EQ, differs);
    }
    code.push(true);
    code.returnValue();
    code.mark(differs);
    code.push(false);
  }

  private void writeHashCode() {
    code.push(0);
    for (Handle component : components) {
      code.push(31);
      code.math(GeneratorAdapter.MUL, Type.INT_TYPE);
      loadBoxed(0, component);
      code.invokeStatic(OBJECTS, Method.getMethod("int hashCode(Object)"));
      code.math(GeneratorAdapter.ADD, Type.INT_TYPE);
    }
  }

  private void writeToString() {
    var result = new Concatenation(code);
    // A local record's binary name has digits before its simple name.
    result.text(record.getClassName().replaceFirst(".*[.$][0-9]*", "") + "[");
    String separator = "";
    for (Handle component : components) {
      result.text(separator + component.getName() + "=");
      result.value(Type.getType(Object.class), () -> loadBoxed(0, component));
      separator = ", ";
    }
    result.text("]");
    result.finish();
  }

  private void loadBoxed(int argument, Handle component) {
    Type type = Type.getType(component.getDesc());
    code.loadArg(argument);
    code.getField(record, component.getName(), type);
    code.valueOf(type);
  }
}
