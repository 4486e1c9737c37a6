package dev.jmmcheck.internal.search.oracle;

import dev.jmmcheck.internal.graph.Mode;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * One thread's access to shared memory, so that one program text can run both in the enumerator and
 * in the engine. Locations are numbered from 0.
 */
public interface Machine {
  /** How an update computes its new value. */
  enum Update {
    SWAP,
    ADD,
    OR,
    AND,
    XOR;

    int apply(int old, int operand) {
      return switch (this) {
        case SWAP -> operand;
        case ADD -> old + operand;
        case OR -> old | operand;
        case AND -> old & operand;
        case XOR -> old ^ operand;
      };
    }
  }

  int read(int location, Mode mode);

  void write(int location, Mode mode, int value);

  int update(int location, Mode mode, Update update, int operand);

  int compareAndExchange(int location, Mode mode, int expected, int value);

  boolean weakCompareAndSet(int location, Mode mode, int expected, int value);

  void fence(Mode mode);

  /** Waits until a try succeeds. A try that fails has written nothing. */
  void await(BooleanSupplier condition);

  /** Goes round until an iteration returns true. Each iteration changes something. */
  default void repeat(BooleanSupplier iteration) {
    throw new UnsupportedOperationException();
  }

  /** Is told that the next write stores the value last read. */
  default void passOnLastRead() {}

  /** Is told that all that follows depends on the value last read. */
  default void branchOnLastRead() {}

  /** Starts the threads and joins them. */
  void fork(List<Consumer<Machine>> threads);
}
