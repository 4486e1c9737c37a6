package dev.jmmcheck.internal.probe;

import org.jspecify.annotations.Nullable;

/**
 * Each engine intercepts these methods. A check opens, marks its calls, and is then decided: the
 * engine searches for an order of the calls, and has the scenario try orders on the specification.
 * Only the choice of a client is an event.
 *
 * <p>Calls are numbered from 0, and those of one thread in their order.
 */
@SuppressWarnings("DoNotCallSuggester") // These bodies run only where there is no engine.
public final class Probe {
  /** A set of calls or of operations is the bits of a long. */
  public static final int MAX_CALLS = Long.SIZE;

  /**
   * The lane of the calls that follow the threads. Lane 0 precedes them, and thread n is lane n.
   */
  public static final int LAST_LANE = -1;

  private Probe() {}

  /** Says that the scenario is describing a client, so that it should open a check. */
  public static void noteClient() {}

  /**
   * Opens a check.
   *
   * @param runner reports the calls and answers the questions; the engine runs it itself when the
   *     threads do not get to their ends
   */
  public static void open(Runnable runner, boolean lockFree) {
    throw noEngine();
  }

  /**
   * Returns each client in some execution, as the lane and the letter of one call after another.
   *
   * @param groups for each letter, a number that only one of the threads may use, or 0
   */
  public static int[] chooseClient(int[] groups, int maxThreads, int maxCalls) {
    throw noEngine();
  }

  public static void invoke(int call) {
    throw noEngine();
  }

  public static void respond(int call) {
    throw noEngine();
  }

  /** Until {@link #close}, the thread runs alone, makes no events, and gets an error for a wait. */
  public static void beginDeciding() {
    throw noEngine();
  }

  /**
   * Says what a call is.
   *
   * @param followers the operations that may be the second of a pair whose first it is
   */
  public static void reportCall(
      int call, String text, int operation, boolean paired, long followers) {
    throw noEngine();
  }

  /**
   * Says what a finished call gave.
   *
   * @param type tells results with one text apart; null if the two do not decide what it equals
   * @param maybeSpurious whether it may be a spurious failure
   */
  public static void reportResult(
      int call, String text, @Nullable String type, boolean maybeSpurious) {
    throw noEngine();
  }

  /**
   * The calls to make on a new specification, or none if there is no question left. The first of a
   * pair is given as {@code ~call}.
   */
  public static int[] question() {
    throw noEngine();
  }

  /**
   * Answers the last question.
   *
   * @param fitting how many of its calls gave their results before one did not
   * @param instead what the specification gave for that one
   */
  public static void answer(int fitting, String instead) {
    throw noEngine();
  }

  /** Closes the check. It does not return if no order fits. */
  public static void close() {
    throw noEngine();
  }

  /** Ends the whole run as bad input. The caller throws what this returns. */
  public static RuntimeException refuse(String message) {
    return new IllegalArgumentException(message);
  }

  private static IllegalStateException noEngine() {
    return new IllegalStateException(
        "a specification is checked only inside a scenario: use @ModelCheck, Checker or"
            + " `jmmcheck check`");
  }
}
