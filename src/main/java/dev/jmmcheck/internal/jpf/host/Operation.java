package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;
import java.util.Map;

/**
 * What a field instruction, or a method of a cell or of {@code Fence}, asks of memory.
 *
 * @param kind a read for an update
 */
public record Operation(String name, EventKind kind, Mode mode, Update update) {
  private static final Map<String, Update> UPDATES =
      Map.of(
          "compareAndSet", Update.COMPARE,
          "compareAndExchange", Update.COMPARE,
          "weakCompareAndSet", Update.WEAK_COMPARE,
          "getAndSet", Update.SET,
          "getAndAdd", Update.ADD,
          "getAndBitwiseOr", Update.OR,
          "getAndBitwiseAnd", Update.AND,
          "getAndBitwiseXor", Update.XOR);
  private static final Map<String, Mode> SUFFIXES =
      Map.of(
          "Plain", Mode.PLAIN,
          "Opaque", Mode.OPAQUE,
          "Acquire", Mode.ACQUIRE,
          "Release", Mode.RELEASE,
          "Volatile", Mode.VOLATILE);

  /** An access by a field or array instruction. */
  public static Operation ofInstruction(boolean reads, boolean isVolatile) {
    return new Operation(
        reads ? "read" : "write",
        reads ? EventKind.READ : EventKind.WRITE,
        isVolatile ? Mode.VOLATILE : Mode.PLAIN,
        Update.NONE);
  }

  /** Reads the name of a cell's method. */
  public static Operation ofCell(String name) {
    String stem = name;
    Mode mode = Mode.VOLATILE;
    for (Map.Entry<String, Mode> suffix : SUFFIXES.entrySet()) {
      if (name.endsWith(suffix.getKey())) {
        stem = name.substring(0, name.length() - suffix.getKey().length());
        mode = suffix.getValue();
      }
    }
    Update update = UPDATES.getOrDefault(stem, Update.NONE);
    if (update == Update.NONE && !stem.equals("get") && !stem.equals("set")) {
      throw new IllegalArgumentException("no model of the cell method " + name);
    }
    EventKind kind = stem.equals("set") ? EventKind.WRITE : EventKind.READ;
    return new Operation(name, kind, mode, update).withMode(mode);
  }

  /** Reads the name of a method of {@code Fence}. */
  public static Operation ofFence(String name) {
    Mode mode =
        switch (name) {
          case "full" -> Mode.VOLATILE;
          case "acquire" -> Mode.ACQUIRE;
          case "release" -> Mode.RELEASE;
          default -> throw new IllegalArgumentException("no model of the fence " + name);
        };
    return new Operation(name, EventKind.FENCE, mode, Update.NONE);
  }

  /** The same with another mode. An update is atomic, and so at least opaque. */
  public Operation withMode(Mode other) {
    boolean tooWeak = other == Mode.PLAIN && (update != Update.NONE || kind == EventKind.FENCE);
    return new Operation(name, kind, tooWeak ? Mode.OPAQUE : other, update);
  }
}
