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
  private static final long MAX_WORK = 5_000_000;

  /** From here on the bound grows by half each time. */
  private static final int SMALL_BOUND = 8;

  private final Check check;
  private int explored;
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
    if (cut == null || check.limits().loopBound() > 0) {
      explored = 0;
      return 0;
    }
    double growth = lastWork == 0 ? 1 : Math.max(1, (double) search.work / lastWork);
    explored = bound;
    loops = cut;
    lastWork = search.work;
    // The loop may only be a long one, so the bound goes on as far as an execution can.
    int most = check.limits().maxEvents();
    if (search.work * growth > MAX_WORK || bound >= most) {
      return 0;
    }
    return Math.min(most, bound < SMALL_BOUND ? bound + 1 : bound + bound / 2);
  }

  /**
   * Why the result is incomplete, or null if it is not.
   *
   * @param limit what has stopped the last search, if anything
   */
  @Nullable String explain(@Nullable String limit, boolean anyEnds) {
    if (explored == 0) {
      return limit != null || anyEnds ? limit : "no execution ran to its end";
    }
    List<String> places = loops.stream().map(SourceLine::toString).distinct().toList();
    String loop =
        places.size() == 1
            ? "the loop at %s has no end of its own"
            : "the loops at %s have no end of their own";
    String text =
        loop.formatted(String.join(", ", places))
            + ". Every execution with up to "
            + explored
            + (explored == 1 ? " iteration" : " iterations")
            + " was explored"
            + (anyEnds || limit != null
                ? ". To accept that as verified, give --loop-bound " + explored
                : ", and none ran to its end");
    return limit == null ? text : limit + ", and " + text;
  }
}
