package dev.jmmcheck.spec;

/** An operation with its argument. An operation that takes none is itself a call. */
public abstract sealed class Call permits Operation, Call.WithArgument {
  Call() {}

  abstract Operation operation();

  abstract int argument();

  static final class WithArgument extends Call {
    private final Operation operation;
    private final int argument;

    WithArgument(Operation operation, int argument) {
      this.operation = operation;
      this.argument = argument;
    }

    @Override
    Operation operation() {
      return operation;
    }

    @Override
    int argument() {
      return argument;
    }

    @Override
    public String toString() {
      return operation.name + "(" + argument + ")";
    }
  }
}
