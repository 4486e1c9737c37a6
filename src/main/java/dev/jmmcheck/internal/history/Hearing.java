package dev.jmmcheck.internal.history;

import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides one history: each of its orders needs a sequence that fits the specification. */
final class Hearing {
  private static final int[] NO_QUESTION = {};

  private final Deed[] deeds;
  private final int[] numbers;
  private final long finished;
  private final long unfinished;
  private final Knowledge knowledge;
  private final Runnable poll;
  private final Knowledge.Key key;
  private final Iterator<long[]> orders;
  private @Nullable Linearizer search;
  private @Nullable Linearizer failed;

  /**
   * Prepares the decision.
   *
   * @param startBeforeEnd as {@link RealTimeOrders} takes it, or null if real time does not count
   */
  Hearing(
      Deed[] deeds,
      long finished,
      long unfinished,
      long[] happensBefore,
      long @Nullable [] startBeforeEnd,
      Knowledge knowledge,
      Runnable poll) {
    this.deeds = deeds;
    this.finished = finished;
    this.unfinished = unfinished;
    this.knowledge = knowledge;
    this.poll = poll;
    long started = finished | unfinished;
    numbers = new int[Long.SIZE - Long.numberOfLeadingZeros(started)];
    long[] words = Arrays.copyOf(happensBefore, 3 * numbers.length);
    for (long rest = started; rest != 0; rest = Bits.rest(rest)) {
      int call = Bits.first(rest);
      numbers[call] = knowledge.numberOf(deeds[call]);
      words[numbers.length + call] = numbers[call];
    }
    if (startBeforeEnd != null) {
      System.arraycopy(startBeforeEnd, 0, words, 2 * numbers.length, startBeforeEnd.length);
    }
    key = new Knowledge.Key(words);
    if (knowledge.explained.contains(key)) {
      orders = Collections.emptyIterator();
    } else if (startBeforeEnd == null) {
      orders = Collections.singleton(happensBefore).iterator();
    } else {
      orders = new RealTimeOrders(finished, happensBefore, startBeforeEnd);
    }
  }

  /** Goes on until it needs an answer. Returns no calls once it has decided. */
  int[] question() {
    while (failed == null && (search != null || orders.hasNext())) {
      if (search == null) {
        search =
            new Linearizer(deeds, numbers, finished, unfinished, orders.next(), knowledge, poll);
      }
      Linearizer.Outcome outcome = search.search();
      if (outcome == Linearizer.Outcome.ASKING) {
        return search.question();
      }
      failed = outcome == Linearizer.Outcome.IMPOSSIBLE ? search : null;
      search = null;
    }
    if (failed == null) {
      knowledge.explained.add(key);
    }
    return NO_QUESTION;
  }

  /** See {@link Linearizer#learn}. */
  boolean learn(int fitting, String instead, boolean waited) {
    return Objects.requireNonNull(search).learn(fitting, instead, waited);
  }

  /** The search that found nothing, or null if the history is explained. */
  @Nullable Linearizer failure() {
    if (failed == null && (search != null || orders.hasNext())) {
      throw new IllegalStateException("the history has not been decided");
    }
    return failed;
  }
}
