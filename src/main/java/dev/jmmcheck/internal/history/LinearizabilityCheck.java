package dev.jmmcheck.internal.history;

import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides whether one history is linearizable: each order of its calls needs a linearization. */
final class LinearizabilityCheck {
  private static final int[] NO_QUESTION = {};

  private final RecordedCall[] recorded;
  private final int[] numbers;
  private final long finished;
  private final long unfinished;
  private final SpecificationCache cache;
  private final Runnable poll;
  private final SpecificationCache.Key key;
  private final Iterator<long[]> orders;
  private @Nullable Linearizer search;
  private @Nullable Linearizer failed;

  /**
   * Prepares the decision.
   *
   * @param startBeforeEnd as {@link RealTimeOrders} takes it, or null if real time does not count
   */
  LinearizabilityCheck(
      RecordedCall[] recorded,
      long finished,
      long unfinished,
      long[] happensBefore,
      long @Nullable [] startBeforeEnd,
      SpecificationCache cache,
      Runnable poll) {
    this.recorded = recorded;
    this.finished = finished;
    this.unfinished = unfinished;
    this.cache = cache;
    this.poll = poll;
    long started = finished | unfinished;
    numbers = new int[Long.SIZE - Long.numberOfLeadingZeros(started)];
    long[] words = Arrays.copyOf(happensBefore, 3 * numbers.length);
    for (long rest = started; rest != 0; rest = Bits.rest(rest)) {
      int call = Bits.first(rest);
      numbers[call] = cache.numberOf(recorded[call]);
      words[numbers.length + call] = numbers[call];
    }
    if (startBeforeEnd != null) {
      System.arraycopy(startBeforeEnd, 0, words, 2 * numbers.length, startBeforeEnd.length);
    }
    key = new SpecificationCache.Key(words);
    if (cache.linearizable.contains(key)) {
      orders = Collections.emptyIterator();
    } else if (startBeforeEnd == null) {
      orders = Collections.singleton(happensBefore).iterator();
    } else {
      orders = new RealTimeOrders(finished, happensBefore, startBeforeEnd);
    }
  }

  /**
   * Searches until it needs the specification's results for some calls, and returns those. Returns
   * none once it has decided.
   */
  int[] question() {
    while (failed == null && (search != null || orders.hasNext())) {
      if (search == null) {
        search =
            new Linearizer(recorded, numbers, finished, unfinished, orders.next(), cache, poll);
      }
      Linearizer.Outcome outcome = search.search();
      if (outcome == Linearizer.Outcome.ASKING) {
        return search.question();
      }
      failed = outcome == Linearizer.Outcome.IMPOSSIBLE ? search : null;
      search = null;
    }
    if (failed == null) {
      cache.linearizable.add(key);
    }
    return NO_QUESTION;
  }

  /** See {@link Linearizer#recordAnswer}. */
  boolean recordAnswer(int fitting, String instead, boolean waited) {
    return Objects.requireNonNull(search).recordAnswer(fitting, instead, waited);
  }

  /** The search that found nothing, or null if the history is linearizable. */
  @Nullable Linearizer failure() {
    if (failed == null && (search != null || orders.hasNext())) {
      throw new IllegalStateException("the history has not been decided");
    }
    return failed;
  }
}
