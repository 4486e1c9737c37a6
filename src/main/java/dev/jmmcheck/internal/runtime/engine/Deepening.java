package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.SourceLine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the bound of endless loops for one search after another, while those stay cheap. */
final class Deepening {
  /** In units of {@code Work}: a few seconds. */
  private static final long MAX_WORK = 2_000_000;

  /** From here on the bound grows by half each time. */
  private static final int SMALL_BOUND = 8;

  private final Check check;
  private int explored;
  private boolean anyEnded;
  private long lastWork;
  private List<SourceLine> loops = List.of();

  Deepening(Check check) {
    this.check = check;
  }

  int firstBound() {
    return check.limits().loopBoundOr(check.has(Extra.DEEPENING) ? 1 : Integer.MAX_VALUE);
  }

  /** Is told of a search that has come to its end. Returns the bound of the next, or 0 for none. */
  int after(int bound, Tally search) {
    List<SourceLine> cut = search.assumptions.get(Assumption.LOOP_BOUND);
    loops = cut == null ? List.of() : cut;
    if (cut == null || check.limits().loopBound() > 0) {
      explored = 0;
      return 0;
    }
    double growth = lastWork == 0 ? 1 : Math.max(1, (double) search.work() / lastWork);
    explored = bound;
    anyEnded = search.executions > 0;
    lastWork = search.work();
    // The loop may only be a long one, so the bound goes on as far as an execution can.
    int most = check.limits().maxEvents();
    if (bound >= most) {
      return 0;
    }
    if (search.work() * growth > MAX_WORK) {
      // If no execution has got past the loop, it may have an end. If not, one run reaches a limit.
      return anyEnded ? 0 : most;
    }
    return Math.min(most, bound < SMALL_BOUND ? bound + 1 : bound + bound / 2);
  }

  /**
   * Why the result is incomplete, or null if it is not.
   *
   * @param limit what has stopped the last search, if anything
   */
  @Nullable String explain(@Nullable String limit, boolean anyEnds) {
    List<String> places = loops.stream().map(SourceLine::toString).distinct().toList();
    boolean one = places.size() == 1;
    String named = (one ? "the loop at " : "the loops at ") + String.join(", ", places);
    if (explored == 0) {
      String cause = places.isEmpty() ? "" : ": --loop-bound stops " + named + " too soon";
      return limit != null || anyEnds ? limit : "no execution ran to its end" + cause;
    }
    String endless = one ? " has no end of its own" : " have no end of their own";
    String text =
        named
            + (anyEnded ? endless : " may have no end")
            + ". Every execution with up to "
            + explored
            + (explored == 1 ? " iteration" : " iterations")
            + " was explored"
            + (anyEnded
                ? ". To accept that as verified, give --loop-bound " + explored
                : ", and none ran to its end");
    return limit == null ? text : limit + ", and " + text;
  }
}
