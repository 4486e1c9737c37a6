package dev.jmmcheck.internal.search.oracle;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The scenario that runs a {@link Program} on the public memory layer, for the engine to check. */
public final class CellMachine implements Machine {
  private final IntCell[] cells = new IntCell[Program.LOCATIONS.length()];

  private CellMachine() {
    for (int location = 0; location < cells.length; location++) {
      cells[location] = new IntCell();
    }
  }

  /** Runs the program whose tokens are the arguments. */
  public static void main(String[] tokens) {
    Outcomes.record(Program.run(tokens, new CellMachine()));
  }

  @Override
  public int read(int location, Mode mode) {
    IntCell cell = cells[location];
    return switch (mode) {
      case PLAIN -> cell.getPlain();
      case OPAQUE -> cell.getOpaque();
      case ACQUIRE -> cell.getAcquire();
      case VOLATILE -> cell.getVolatile();
      default -> throw unsupported(mode);
    };
  }

  @Override
  public void write(int location, Mode mode, int value) {
    IntCell cell = cells[location];
    switch (mode) {
      case PLAIN -> cell.setPlain(value);
      case OPAQUE -> cell.setOpaque(value);
      case RELEASE -> cell.setRelease(value);
      case VOLATILE -> cell.setVolatile(value);
      default -> throw unsupported(mode);
    }
  }

  @Override
  public int update(int location, Mode mode, Update update, int operand) {
    IntCell cell = cells[location];
    if (update != Update.ADD && update != Update.SWAP) {
      throw unsupported(update);
    }
    boolean adds = update == Update.ADD;
    return switch (mode) {
      case ACQUIRE -> adds ? cell.getAndAddAcquire(operand) : cell.getAndSetAcquire(operand);
      case RELEASE -> adds ? cell.getAndAddRelease(operand) : cell.getAndSetRelease(operand);
      case VOLATILE -> adds ? cell.getAndAdd(operand) : cell.getAndSet(operand);
      default -> throw unsupported(mode);
    };
  }

  @Override
  public int compareAndExchange(int location, Mode mode, int expected, int value) {
    IntCell cell = cells[location];
    return switch (mode) {
      case ACQUIRE -> cell.compareAndExchangeAcquire(expected, value);
      case RELEASE -> cell.compareAndExchangeRelease(expected, value);
      case VOLATILE -> cell.compareAndExchange(expected, value);
      default -> throw unsupported(mode);
    };
  }

  @Override
  public boolean weakCompareAndSet(int location, Mode mode, int expected, int value) {
    IntCell cell = cells[location];
    return switch (mode) {
      case OPAQUE -> cell.weakCompareAndSetPlain(expected, value);
      case ACQUIRE -> cell.weakCompareAndSetAcquire(expected, value);
      case RELEASE -> cell.weakCompareAndSetRelease(expected, value);
      case VOLATILE -> cell.weakCompareAndSet(expected, value);
      default -> throw unsupported(mode);
    };
  }

  @Override
  public void fence(Mode mode) {
    switch (mode) {
      case ACQUIRE -> Fence.acquire();
      case RELEASE -> Fence.release();
      case VOLATILE -> Fence.full();
      default -> throw unsupported(mode);
    }
  }

  @Override
  public void await(BooleanSupplier condition) {
    Spin.until(condition);
  }

  @Override
  public void repeat(BooleanSupplier iteration) {
    while (!iteration.getAsBoolean()) {
      Thread.onSpinWait();
    }
  }

  @Override
  public void fork(List<Consumer<Machine>> threads) {
    Runnable[] tasks = new Runnable[threads.size()];
    for (int i = 0; i < tasks.length; i++) {
      Consumer<Machine> thread = threads.get(i);
      tasks[i] = () -> thread.accept(this);
    }
    Threads.run(tasks);
  }

  private static IllegalArgumentException unsupported(Enum<?> what) {
    return new IllegalArgumentException(what.name());
  }
}
