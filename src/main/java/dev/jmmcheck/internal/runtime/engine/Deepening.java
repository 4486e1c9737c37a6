package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.trace.SourceLine;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the bound of endless loops for one search after another, while those stay cheap.
 *
 * @param explored the bound of the last search that has ended, if the user has not chosen it; or 0
 * @param anyEnded whether that search had a complete execution
 * @param loops those that it has stopped
 * @param nextBound that of the search after it, or 0 for none
 */
public record Deepening(
    int explored, boolean anyEnded, long lastWork, List<SourceLine> loops, int nextBound) {
  static final Deepening NONE = new Deepening(0, false, 0, List.of(), 0);

  /** In units of {@code Work}: a few seconds. */
  static final long MAX_WORK = 2_000_000;

  /** From here on the bound grows by half each time. */
  private static final int SMALL_BOUND = 8;

  static int firstBound(Check check) {
    return check.limits().loopBoundOr(check.has(Extra.DEEPENING) ? 1 : Integer.MAX_VALUE);
  }

  /** Whether a search has stopped a loop at a bound that the user has not chosen. */
  static boolean appliesTo(Tally search, Limits limits) {
    return search.boundedLoops() != null && limits.loopBound() == 0;
  }

  /** Is told of a search that has come to its end. */
  Deepening after(int bound, Tally search, Limits limits) {
    List<SourceLine> cut = Objects.requireNonNullElse(search.boundedLoops(), List.of());
    if (!appliesTo(search, limits)) {
      return new Deepening(0, false, 0, cut, 0);
    }
    int next = boundAfter(bound, search, limits.maxEvents());
    return new Deepening(bound, search.executions > 0, search.work(), cut, next);
  }

  /** The loop may only be a long one, so the bound goes on as far as an execution can. */
  private int boundAfter(int bound, Tally search, int most) {
    if (bound >= most) {
      return 0;
    }
    double growth = lastWork == 0 ? 1 : Math.max(1, (double) search.work() / lastWork);
    if (search.work() * growth > MAX_WORK) {
      // If no execution has got past the loop, it may have an end. If not, one run reaches a limit.
      return search.executions > 0 ? 0 : most;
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
