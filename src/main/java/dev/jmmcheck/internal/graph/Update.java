package dev.jmmcheck.internal.graph;

/** What a read-modify-write does with the value that it reads. */
public enum Update {
  /** An access that is not a read-modify-write. */
  NONE,
  SET,
  ADD,
  AND,
  OR,
  XOR,
  COMPARE,
  WEAK_COMPARE;

  public boolean compares() {
    return this == COMPARE || this == WEAK_COMPARE;
  }

  /** The value written after reading {@code found}, if the update succeeds. */
  public long apply(ValueType type, long found, long operand) {
    return switch (this) {
      case ADD -> type.add(found, operand);
      case AND -> found & operand;
      case OR -> found | operand;
      case XOR -> found ^ operand;
      case NONE, SET, COMPARE, WEAK_COMPARE -> operand;
    };
  }
}
