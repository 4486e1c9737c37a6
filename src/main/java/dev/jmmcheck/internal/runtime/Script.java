package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.Step;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds a run to an execution that is already known, and watches it. The search runs under this
 * class itself, which does neither.
 */
class Script {
  static final Script UNSCRIPTED = new Script();

  /** Extends a graph as the search does, but with an event for everything to the very end. */
  static final Script IN_FULL = new Script();

  /** Whether this run is one of the search's. */
  @SuppressWarnings("ReferenceEquality")
  final boolean isSearch() {
    return this == UNSCRIPTED || this == IN_FULL;
  }

  /** See {@link Epilogue}. */
  @SuppressWarnings("ReferenceEquality")
  boolean allowsEpilogue() {
    return this == UNSCRIPTED;
  }

  /** Whether the thread may add an event to the graph now. */
  boolean isTurnOf(Strand strand) {
    return true;
  }

  /** Whether the thread still has events to add. */
  boolean hasMoreFor(Strand strand) {
    return false;
  }

  /** Whether the thread should run on. */
  boolean needs(Strand strand) {
    return true;
  }

  /** Whether the thread has run all its events of a known failure. */
  boolean isPastItsPart(Strand strand) {
    return false;
  }

  /** Whether a throwable counts although its thread's group has not been joined. */
  boolean reportsPendingThrowables() {
    return false;
  }

  /** Whether a failure should wait until nothing more can run. */
  boolean defersFailures() {
    return false;
  }

  /** Whether it wants to hear of what the main thread writes while it is alone. */
  boolean watchesSetup() {
    return false;
  }

  void namedPredicate(String name, BooleanSupplier predicate, LinkedSite site) {}

  /** Precedes a write by code that is no part of the execution, such as a predicate. */
  void writesAside(Slot slot) {}

  void awaitsTurn(Strand strand, LinkedSite site) {}

  void beforeAdding(Step step, @Nullable Slot slot, LinkedSite site) {}

  void ranEvent(int event, @Nullable Slot slot, LinkedSite site) {}

  void ranSilently(Strand strand, Slot slot, boolean writes) {}

  void wroteInSetup(Slot slot, LinkedSite site) {}
}
