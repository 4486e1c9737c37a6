package dev.jmmcheck.internal.trace;

import java.util.Arrays;
import java.util.Optional;

/** What a result can rest on without having explored it. Its spelling is the name of its note. */
public enum Assumption {
  LOAD_BUFFERING(
      "Load buffering, where a read sees a write that comes after it, might add an outcome, and"
          + " was not all explored. --load-buffering lifts the budget of the pass that explores it."),
  WEAK_CAS_BOUND(
      "A weak compare-and-set failed for no reason at most three times in a row, so make sure that"
          + " more failures change nothing."),
  TEARING(
      "This racy long or double was taken to be read and written whole, yet a JVM may mix the"
          + " halves of two values, so make it volatile or use opaque accesses."),
  WEAK_FENCE(
      "This access relies on a storeStoreFence to order loads, or on a loadLoadFence to order"
          + " stores, which neither promises, so use releaseFence or acquireFence."),
  PARK_ORDER(
      "This access relies on unpark and park to order it, which they promise only for volatile"
          + " accesses, so hand over by a volatile variable."),
  RETRY_BOUND(
      "Another thread may make this loop start over for ever, and did so at most once, so"
          + " make sure that more rounds change nothing."),
  DAEMON_TIMERS(
      "A daemon thread wakes up again and again. After its first long wait it did so only when no"
          + " other thread could go on, so call its task from the check to try other moments."),
  PERIODIC_TASKS(
      "A periodic task may run any number of times. After three periods it ran again only when no"
          + " other thread could go on, so call it from the check to try other moments."),
  LOOP_BOUND(
      "This loop has no end of its own, and was explored only up to the bound, so try a higher --loop-bound if later iterations differ."),
  FAIR_CYCLE(
      "Threads can go round this loop for ever although each gets its turns, so make sure that"
          + " chance or a back-off ends that. Every way out of it was explored."),
  BACK_OFF(
      "The pauses of this loop threw nothing in its first tries, and later ones were taken to be alike, so make sure that its delay stays in range."),
  CLOCK(
      "Only one timing of the clock was explored, so pass in a clock that the check sets to try"
          + " others."),
  RANDOM(
      "Only one sequence of random numbers was explored, so pass in the values that matter, or"
          + " draw from a small range."),
  IDENTITY_HASH(
      "Only one set of identity hashes was explored, so give the objects hash codes of their own to"
          + " try a collision or another order."),
  THREAD_ID(
      "Only one set of thread ids was explored, so pass in the numbers that matter to try a"
          + " collision or another order."),
  PROCESSORS(
      "The number of processors was taken to be 2, so make it a parameter to check another."),
  SPURIOUS_WAKEUP(
      "This wait was taken never to end for no reason, so test its condition again in a loop around it, or"
          + " check with --spurious-wakeups."),
  WEAK_REFERENCE(
      "The collector cleared no reference and finalised no object, so make sure that the code copes"
          + " with that at any time, as with null from every get()."),
  OUTSIDE_STATE(
      "A call may depend on or change state outside the heap, such as a file, which no execution"
          + " gets afresh, so have the scenario set that state up and clear it."),
  SHUTDOWN_HOOK(
      "A shutdown hook was registered and never run, so start it as a thread of the scenario to"
          + " check what it does."),
  SWALLOWED_ASSERTION(
      "An assertion failed in a task whose future kept the failure, so call get() or join() on the"
          + " future to have it fail the check."),
  TIME_OUTS(
      "This time-out was taken to expire only when no other thread can run, so check with"
          + " --strict-timeouts if the code must also cope with a very slow thread.");

  private final String explanation;

  Assumption(String explanation) {
    this.explanation = explanation;
  }

  /** The assumption that a note names, if it names one. */
  public static Optional<Assumption> named(String note) {
    return Arrays.stream(values()).filter(value -> value.note().equals(note)).findFirst();
  }

  public String note() {
    return Spelling.of(this);
  }

  /** What was assumed, and what the user can do about it. */
  public String explanation() {
    return explanation;
  }
}
