package dev.jmmcheck.internal.litmus;

import dev.jmmcheck.internal.graph.Mode;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A method that a litmus test may call on a handle.
 *
 * @param cellMethod the method of {@code IntCell} that does the same
 */
record HandleMethod(Operation operation, Mode mode, String cellMethod) {
  private static final Map<String, HandleMethod> BY_NAME = table();

  /** What a method does, whatever its mode. */
  enum Operation {
    GET("get", "()I"),
    SET("set", "(I)V"),
    SWAP("getAndSet", "(I)I"),
    ADD("getAndAdd", "(I)I"),
    OR("getAndBitwiseOr", "(I)I"),
    AND("getAndBitwiseAnd", "(I)I"),
    XOR("getAndBitwiseXor", "(I)I"),
    COMPARE_AND_EXCHANGE("compareAndExchange", "(II)I"),
    COMPARE_AND_SET("compareAndSet", "(II)Z");

    final String stem;
    final String descriptor;

    Operation(String stem, String descriptor) {
      this.stem = stem;
      this.descriptor = descriptor;
    }

    int arity() {
      return descriptor.indexOf(')') - 1;
    }
  }

  static @Nullable HandleMethod named(String name) {
    return BY_NAME.get(name);
  }

  private static Map<String, HandleMethod> table() {
    Map<String, HandleMethod> table = new HashMap<>();
    for (Operation operation : Operation.values()) {
      String stem = operation.stem;
      if (operation == Operation.GET || operation == Operation.SET) {
        table.put(stem, new HandleMethod(operation, Mode.PLAIN, stem + "Plain"));
        add(table, operation, Mode.OPAQUE, "Opaque");
        add(table, operation, Mode.VOLATILE, "Volatile");
      } else {
        add(table, operation, Mode.VOLATILE, "");
      }
      if (operation != Operation.SET && operation != Operation.COMPARE_AND_SET) {
        add(table, operation, Mode.ACQUIRE, "Acquire");
      }
      if (operation != Operation.GET && operation != Operation.COMPARE_AND_SET) {
        add(table, operation, Mode.RELEASE, "Release");
      }
    }
    return Map.copyOf(table);
  }

  private static void add(
      Map<String, HandleMethod> table, Operation operation, Mode mode, String suffix) {
    String name = operation.stem + suffix;
    table.put(name, new HandleMethod(operation, mode, name));
  }
}
