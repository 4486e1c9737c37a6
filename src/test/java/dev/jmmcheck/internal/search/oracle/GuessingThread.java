package dev.jmmcheck.internal.search.oracle;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.search.oracle.Event.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** One thread's run by itself, in which each read returns a guess. */
final class GuessingThread implements Machine {
  /** Programs may write only the values below this. */
  static final int VALUES = 3;

  /**
   * An event that has no source yet.
   *
   * @param copied the index of the read whose value it writes, or -1
   * @param branchedOn the reads that decide whether it runs
   */
  record Step(
      Kind kind,
      Mode mode,
      int location,
      int read,
      int written,
      boolean failed,
      int copied,
      Set<Integer> branchedOn) {}

  final List<Step> steps = new ArrayList<>();
  String log;
  private final Set<Integer> branchedOn = new HashSet<>();
  private int guesses;
  private int guessed = 1;
  private int lastRead = -1;
  private int copied = -1;

  private GuessingThread(int guesses) {
    this.guesses = guesses;
  }

  /** A run for each sequence of guesses. */
  static List<GuessingThread> runsOf(String code) {
    List<GuessingThread> runs = new ArrayList<>();
    int sequences = (int) Math.pow(VALUES, code.replaceAll("[^RSC]", "").length());
    for (int guesses = 0; guesses < sequences; guesses++) {
      var run = new GuessingThread(guesses);
      run.log = Program.run(code.split(" "), run);
      if (guesses < run.guessed) {
        runs.add(run);
      }
    }
    return runs;
  }

  @Override
  public int read(int location, Mode mode) {
    int value = guess();
    add(Kind.READ, mode, location, value, 0, false);
    return value;
  }

  @Override
  public void write(int location, Mode mode, int value) {
    add(Kind.WRITE, mode, location, 0, value, false);
  }

  @Override
  public int update(int location, Mode mode, Update update, int operand) {
    int value = guess();
    add(Kind.UPDATE, mode, location, value, update.apply(value, operand), false);
    return value;
  }

  @Override
  public int compareAndExchange(int location, Mode mode, int expected, int value) {
    int found = guess();
    if (found == expected) {
      add(Kind.UPDATE, mode, location, found, value, false);
    } else {
      add(Kind.READ, mode == Mode.RELEASE ? Mode.OPAQUE : mode, location, found, 0, true);
    }
    return found;
  }

  @Override
  public void fence(Mode mode) {
    add(Kind.FENCE, mode, Event.NOWHERE, 0, 0, false);
  }

  @Override
  public void passOnLastRead() {
    copied = lastRead;
  }

  @Override
  public void branchOnLastRead() {
    branchedOn.add(lastRead);
  }

  @Override
  public boolean weakCompareAndSet(int location, Mode mode, int expected, int value) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void await(BooleanSupplier condition) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void fork(List<Consumer<Machine>> threads) {
    throw new UnsupportedOperationException();
  }

  private int guess() {
    int value = guesses % VALUES;
    guesses /= VALUES;
    guessed *= VALUES;
    lastRead = steps.size();
    return value;
  }

  private void add(Kind kind, Mode mode, int location, int read, int written, boolean failed) {
    steps.add(
        new Step(kind, mode, location, read, written, failed, copied, Set.copyOf(branchedOn)));
    copied = -1;
  }
}
