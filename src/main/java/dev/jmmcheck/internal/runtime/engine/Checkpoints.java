package dev.jmmcheck.internal.runtime.engine;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides when a search's state is saved. */
final class Checkpoints {
  private static final Duration INTERVAL = Duration.ofSeconds(2);

  /** A large state is saved less often, so that this takes a small share of the time. */
  private static final int PAUSE_PER_SAVE = 20;

  private final @Nullable Consumer<SearchState> checkpoint;
  private final Supplier<SearchState> state;
  private long nextSave;

  Checkpoints(@Nullable Consumer<SearchState> checkpoint, Supplier<SearchState> state) {
    this.checkpoint = checkpoint;
    this.state = state;
  }

  boolean areWanted() {
    return checkpoint != null;
  }

  void saveIfDue() {
    if (System.nanoTime() - nextSave >= 0) {
      save();
    }
  }

  void save() {
    long start = System.nanoTime();
    if (checkpoint != null) {
      checkpoint.accept(state.get());
    }
    long end = System.nanoTime();
    nextSave = end + Math.max(INTERVAL.toNanos(), PAUSE_PER_SAVE * (end - start));
  }
}
