package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Hints;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Has the search take a load and the compare-and-set that confirms it, as in {@code do { t =
 * top.get(); } while (!top.compareAndSet(t, node))}, as one update. The idea is Awamoche's
 * (Kokologiannakis, Marmanis and Vafeiadis, CAV 2023).
 *
 * <p><b>Skips:</b> the runs in which such a compare-and-set fails, and those in which the load
 * takes an older write although the pair could not displace the update that follows that write.
 *
 * <p><b>Sound because:</b> a failure would only end a failed try; see {@link Retries}. A success
 * reads either the load's write or a later one of the same value. The search derives the second
 * kind from the first, by moving the load back to each older write of that value. That reaches all
 * of them if each write of the location follows from the one before.
 *
 * <p><b>Guard:</b> {@link RetryHints} checks that order of the writes, and {@link
 * UnconfirmedAccesses} what the thread does between the two events. That a site's loads are always
 * confirmed is a guess, made apart for zero and for other values. The search does run each load
 * that it skips, in a graph where the write is still the last, so a wrong guess shows.
 */
final class Confirmations {
  private static final int OF_NEW_PAIR =
      Hints.MAY_BE_CONFIRMED
          | Hints.ORDERED_WRITES
          | Hints.CONFIRMED_IF_ZERO
          | Hints.CONFIRMED_UNLESS_ZERO;
  private static final int GIVEN_UP = -1;

  private final RunState run;
  private final Termination termination;
  private final UnconfirmedAccesses between;
  private final boolean enabled;

  /** By site: 0 until a load of it has been part of a lost race, and then its hints. */
  private int[] hints = new int[0];

  // The site of a load that has to be confirmed by the next event, and the hint that says so.
  private int dueSite = NONE;
  private int dueHint;

  Confirmations(
      RunState run, Termination termination, UnconfirmedAccesses between, boolean enabled) {
    this.run = run;
    this.termination = termination;
    this.between = between;
    this.enabled = enabled;
  }

  void reset() {
    dueSite = NONE;
  }

  int hintsOfLoad(int site) {
    return site >= 0 && site < hints.length ? Math.max(hints[site], 0) : 0;
  }

  /** Whether an event is a load of the try that has found what a compare-and-set expects. */
  boolean isLoadFor(int event, int tryStart, int location, long expected) {
    Graph graph = run.graph();
    return event != NONE
        && graph.thread(event) == run.current().id
        && graph.position(event) >= tryStart
        && graph.isRead(event)
        && !graph.isUpdate(event)
        && graph.mode(event) != Mode.PLAIN
        && graph.locationOf(event) == location
        && graph.valueRead(event) == expected;
  }

  /** The refinement that makes pairs of this load's site, unless it has been made before. */
  @Nullable Runnable refinementPairing(int load) {
    int site = run.graph().site(load);
    if (!enabled || site < 0 || (site < hints.length && hints[site] != 0)) {
      return null;
    }
    return () -> {
      hints = Arrays.copyOf(hints, Math.max(hints.length, site + 1));
      hints[site] = OF_NEW_PAIR;
      between.beginWatching();
    };
  }

  /** Whether the compare-and-set that is about to be added makes a pair with this load. */
  boolean confirms(int load) {
    Graph graph = run.graph();
    if ((graph.shape(load) & Hints.MAY_BE_CONFIRMED) == 0) {
      return false;
    }
    if (load != graph.size() - 1) {
      throw termination.restart(givingUp(graph.site(load)));
    }
    return between.areHarmlessAfter(load);
  }

  /** The refinement after which a site's loads are ordinary ones. */
  Runnable givingUp(int site) {
    return () -> {
      hints = Arrays.copyOf(hints, Math.max(hints.length, site + 1));
      hints[site] = GIVEN_UP;
    };
  }

  /** Is told of each load with hints once it has run. */
  void noteLoad(int load) {
    Graph graph = run.graph();
    if (load == graph.size() - 1 && (graph.shape(load) & Hints.MAY_BE_CONFIRMED) != 0) {
      dueHint = graph.shape(load) & Hints.confirmedOn(graph.valueRead(load));
      dueSite = dueHint == 0 ? NONE : graph.site(load);
    }
  }

  /** Is told of each event before it is added. */
  void noteNext(int shape) {
    if (dueSite != NONE && (shape & Hints.CONFIRMS) == 0) {
      throw termination.restart(withdrawingGuess());
    }
    dueSite = NONE;
  }

  /** The refinement that a run calls for which adds no more events, if any. */
  @Nullable Runnable refinementOfEnd() {
    return dueSite == NONE ? null : withdrawingGuess();
  }

  private Runnable withdrawingGuess() {
    int site = dueSite;
    int wrong = dueHint;
    return () -> hints[site] &= ~wrong;
  }
}
