package dev.jmmcheck.internal.runtime.replay;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.trace.FutureValue;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An event or a silent access of a failing execution, linked to the steps that it depends on. */
final class LoggedStep {
  final int thread;
  final Kind kind;
  final @Nullable Mode mode;
  final @Nullable Slot slot;

  /** The step before in its thread, or the start of the thread. */
  @Nullable LoggedStep previous;

  /** The write that it reads, or the last step of the thread that it joins. */
  @Nullable LoggedStep source;

  /**
   * Other steps to list before it: the ends of the calls that a failing history has before the call
   * that this step starts, or those on the near side of a standstill.
   */
  final List<LoggedStep> earlier = new ArrayList<>(0);

  /** Orders the writes to one location: silent ones, which come first, have ranks below zero. */
  long rank;

  /** The value of a read that runs before its source. */
  @Nullable FutureValue future;

  int otherThread;
  int chosen;
  boolean isStandstill;

  LoggedStep(int thread, Kind kind, @Nullable Mode mode, @Nullable Slot slot) {
    this.thread = thread;
    this.kind = kind;
    this.mode = mode;
    this.slot = slot;
  }

  boolean writes() {
    return kind == Kind.WRITE || kind == Kind.UPDATE;
  }

  boolean reads() {
    return kind == Kind.READ || kind == Kind.UPDATE;
  }
}
