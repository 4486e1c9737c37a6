package dev.jmmcheck.internal.rewrite.desugar;

import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Writes a string concatenation as calls to a {@link StringBuilder}. */
public final class Concatenation {
  private static final Type BUILDER = Type.getType(StringBuilder.class);
  private static final char ARGUMENT = 1;
  private static final char CONSTANT = 2;

  private final GeneratorAdapter code;
  private final StringBuilder pendingText = new StringBuilder();

  Concatenation(GeneratorAdapter code) {
    this.code = code;
    code.newInstance(BUILDER);
    code.dup();
    code.invokeConstructor(BUILDER, new Method("<init>", "()V"));
  }

  /** Writes a static method that takes the operands of the instruction with these constants. */
  public static void write(GeneratorAdapter code, Object[] constants) {
    Type[] types = code.getArgumentTypes();
    String recipe =
        constants.length > 0
            ? (String) constants[0]
            : String.valueOf(ARGUMENT).repeat(types.length);
    var result = new Concatenation(code);
    int arguments = 0;
    int nextConstant = 1;
    for (int i = 0; i < recipe.length(); i++) {
      char letter = recipe.charAt(i);
      if (letter == ARGUMENT) {
        int argument = arguments++;
        result.value(types[argument], () -> code.loadArg(argument));
      } else {
        result.text(letter == CONSTANT ? constants[nextConstant++] : letter);
      }
    }
    result.finish();
    code.returnValue();
    code.endMethod();
  }

  void text(Object text) {
    pendingText.append(text);
  }

  void value(Type type, Runnable load) {
    flush();
    load.run();
    append(
        switch (type.getSort()) {
          case Type.BYTE, Type.SHORT -> Type.INT_TYPE;
          case Type.ARRAY, Type.OBJECT -> Type.getType(Object.class);
          default -> type;
        });
  }

  /** Leaves the string on the stack. */
  void finish() {
    flush();
    code.invokeVirtual(BUILDER, new Method("toString", "()Ljava/lang/String;"));
  }

  private void flush() {
    if (pendingText.length() > 0) {
      code.push(pendingText.toString());
      append(Type.getType(String.class));
      pendingText.setLength(0);
    }
  }

  private void append(Type type) {
    code.invokeVirtual(BUILDER, new Method("append", BUILDER, new Type[] {type}));
  }
}
