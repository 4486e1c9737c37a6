package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds a run to an execution that is already known, and watches it. The search runs under this
 * class itself, which does neither.
 */
public class Script {
  public static final Script UNSCRIPTED = new Script();

  /** Extends a graph as the search does, but with an event for everything to the very end. */
  public static final Script IN_FULL = new Script();

  /** Whether this run explores, and so guards the guesses of the reductions. */
  @SuppressWarnings("ReferenceEquality")
  public boolean isSearch() {
    return this == UNSCRIPTED || this == IN_FULL;
  }

  /** Whether it follows a trace, which itself says what is ordered and what is a choice. */
  public boolean isReplay() {
    return false;
  }

  /** Whether it follows a trace that may end with threads in a cycle. */
  public boolean showsCycle() {
    return false;
  }

  /** Whether it will add a read that comes before its write. */
  public boolean addsFutureReads() {
    return false;
  }

  /** Whether the event that is due may be such a read. */
  public boolean isAtFutureRead() {
    return false;
  }

  /** Whether the JDK's code goes through a byte array one byte at a time, as in an older trace. */
  public boolean goesByteByByte() {
    return false;
  }

  /** See {@code Epilogue}. */
  @SuppressWarnings("ReferenceEquality")
  public boolean allowsEpilogue() {
    return this == UNSCRIPTED;
  }

  /** Whether a thread whose try has failed goes round again later in the same run. */
  public boolean retriesInRun() {
    return false;
  }

  /** Is asked when no thread can run. It may give one that waits a turn. */
  public @Nullable ScenarioThread giveTurn() {
    return null;
  }

  /** Whether the thread may add an event to the graph now. */
  public boolean isTurnOf(ScenarioThread thread) {
    return true;
  }

  /** Whether the thread's next event may be a choice. Older traces have none for a random draw. */
  public boolean allowsChoiceBy(ScenarioThread thread) {
    return true;
  }

  /**
   * Whether the thread may make this access at once, although it is no event of the known
   * execution.
   */
  public boolean allowsUnlisted(ScenarioThread thread, Slot slot, LinkedSite site, int shape) {
    return false;
  }

  /** Whether a trace has this access as the thread's next event. */
  public boolean isListedNext(ScenarioThread thread, Slot slot, int shape) {
    return false;
  }

  /** Whether the thread still has events to add. */
  public boolean hasMoreFor(ScenarioThread thread) {
    return false;
  }

  /** Whether a thread whose try has failed goes round again before the next standstill. */
  public boolean repeatsTryOf(ScenarioThread thread) {
    return false;
  }

  /** Whether the next event to add is the expiry of a guard. */
  public boolean isAtStandstill() {
    return false;
  }

  /** Whether the thread should run on. */
  public boolean needs(ScenarioThread thread) {
    return true;
  }

  /** Whether the thread has run all its events of a known failure. */
  public boolean isPastItsPart(ScenarioThread thread) {
    return false;
  }

  /** Whether a throwable counts although its thread's group has not been joined. */
  public boolean reportsPendingThrowables() {
    return false;
  }

  /** Whether a failure should wait until nothing more can run. */
  public boolean defersFailures() {
    return false;
  }

  /** Whether it wants to hear of what the main thread writes while it is alone. */
  public boolean watchesSetup() {
    return false;
  }

  public void namedPredicate(String name, BooleanSupplier predicate, LinkedSite site) {}

  /** Precedes a write by code that is no part of the execution, such as a predicate. */
  public void writesAside(Slot slot) {}

  public void awaitsTurn(ScenarioThread thread, LinkedSite site) {}

  public void beforeAdding(Step step, @Nullable Slot slot, LinkedSite site) {}

  public void ranEvent(int event, @Nullable Slot slot, LinkedSite site) {}

  public void ranSilently(ScenarioThread thread, Slot slot, boolean writes) {}

  public void timedOut(ScenarioThread thread, long nanos, LinkedSite site) {}

  public void wroteInSetup(Slot slot, LinkedSite site) {}
}
