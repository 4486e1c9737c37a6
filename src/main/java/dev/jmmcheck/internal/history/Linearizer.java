package dev.jmmcheck.internal.history;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches, as Wing and Gong do, for a sequence of the finished calls that respects an order, fits
 * the specification, and leaves it making every unfinished call wait. The specification runs in the
 * scenario, so the search stops at each answer that it lacks, and starts again when it has it.
 */
final class Linearizer {
  /** In a step: there is no second call. */
  static final int ALONE = -1;

  /** In a step: the call is taken as a spurious failure, and has no effect. */
  static final int SPURIOUS = -2;

  enum Outcome {
    FOUND,
    IMPOSSIBLE,
    ASKING
  }

  record Step(int call, int second) {}

  /**
   * Where a sequence cannot go on.
   *
   * @param answer what the specification did at the step, or null if its call has no partner
   */
  record DeadEnd(List<Step> sequence, Step step, @Nullable Answer answer) {}

  private record Position(Answer state, long done) {}

  private final RecordedCall[] recorded;
  private final int[] numbers;
  private final long finished;
  private final long unfinished;
  private final long[] order;
  private final SpecificationCache cache;
  private final Runnable poll;
  private final Set<Position> exhausted = new HashSet<>();
  private final List<Step> sequence = new ArrayList<>();
  private @Nullable Answer askedFrom;
  private @Nullable Consumer<DeadEnd> deadEnds;

  /**
   * Prepares a search.
   *
   * @param numbers each call's number in {@code knowledge}
   * @param order for each finished call, those that must come before it
   */
  Linearizer(
      RecordedCall[] recorded,
      int[] numbers,
      long finished,
      long unfinished,
      long[] order,
      SpecificationCache cache,
      Runnable poll) {
    this.recorded = recorded;
    this.numbers = numbers;
    this.finished = finished;
    this.unfinished = unfinished;
    this.order = order;
    this.cache = cache;
    this.poll = poll;
  }

  long[] order() {
    return order;
  }

  Outcome search() {
    poll.run();
    sequence.clear();
    return extend(cache.root, 0);
  }

  /** Lists why a search was impossible. It asks nothing new. */
  void forEachDeadEnd(Consumer<DeadEnd> action) {
    deadEnds = action;
    exhausted.clear();
    search();
  }

  /** The calls whose answer the search lacks, with the first of a pair as {@code ~call}. */
  int[] question() {
    IntStream.Builder calls = IntStream.builder();
    for (Step step : sequence) {
      if (step.second == ALONE) {
        calls.add(step.call);
      } else if (step.second != SPURIOUS) {
        calls.add(~step.call).add(step.second);
      }
    }
    return calls.build().toArray();
  }

  /**
   * Takes the answer to the question, or returns false if it contradicts an earlier one.
   *
   * @param fitting how many of the calls gave their results before one did not
   */
  boolean recordAnswer(int fitting, String instead, boolean waited) {
    Step step = sequence.get(sequence.size() - 1);
    int length = question().length;
    int known = length - (step.second == ALONE ? 1 : 2);
    if (fitting < known) {
      return false;
    }
    Answer.Kind kind =
        waited ? Answer.Kind.WAITS : fitting == length ? Answer.Kind.FITS : Answer.Kind.DIFFERS;
    Objects.requireNonNull(askedFrom)
        .next
        .put(keyOf(step), new Answer(kind, fitting > known, instead));
    cache.answers++;
    return true;
  }

  private Outcome extend(Answer state, long done) {
    if (done == finished) {
      return requireWaits(state);
    }
    if (!exhausted.isEmpty() && exhausted.contains(new Position(state, done))) {
      return Outcome.IMPOSSIBLE;
    }
    long ready = 0;
    for (long rest = finished & ~done; rest != 0; rest = Bits.rest(rest)) {
      ready |= Bits.within(order[Bits.first(rest)], done) ? Long.lowestOneBit(rest) : 0;
    }
    for (long rest = ready; rest != 0; rest = Bits.rest(rest)) {
      Outcome outcome = extendBy(Bits.first(rest), ready, state, done);
      if (outcome != Outcome.IMPOSSIBLE) {
        return outcome;
      }
    }
    poll.run();
    exhausted.add(new Position(state, done));
    return Outcome.IMPOSSIBLE;
  }

  private Outcome extendBy(int call, long ready, Answer state, long done) {
    RecordedCall current = recorded[call];
    Outcome outcome =
        current.maybeSpurious() ? take(new Step(call, SPURIOUS), state, done) : Outcome.IMPOSSIBLE;
    if (!current.paired()) {
      return outcome == Outcome.IMPOSSIBLE ? take(new Step(call, ALONE), state, done) : outcome;
    }
    // Calls that are ready together overlap.
    boolean hasNoPartner = !current.maybeSpurious();
    long others = ready & ~Bits.of(call);
    for (; others != 0 && outcome == Outcome.IMPOSSIBLE; others = Bits.rest(others)) {
      RecordedCall other = recorded[Bits.first(others)];
      hasNoPartner &= !current.pairsBefore(other) && !other.pairsBefore(current);
      if (current.pairsBefore(other)) {
        outcome = take(new Step(call, Bits.first(others)), state, done);
      }
    }
    return hasNoPartner ? deadEnd(new Step(call, ALONE), null) : outcome;
  }

  private Outcome take(Step step, Answer state, long done) {
    Answer answer = step.second == SPURIOUS ? state : state.next.get(keyOf(step));
    if (answer == null) {
      return ask(step, state);
    }
    if (answer.kind != Answer.Kind.FITS) {
      return deadEnd(step, answer);
    }
    sequence.add(step);
    long taken = Bits.of(step.call) | (step.second < 0 ? 0 : Bits.of(step.second));
    Outcome outcome = extend(answer, done | taken);
    if (outcome == Outcome.IMPOSSIBLE) {
      sequence.remove(sequence.size() - 1);
    }
    return outcome;
  }

  private Outcome requireWaits(Answer state) {
    List<Step> steps = new ArrayList<>();
    for (long calls = unfinished; calls != 0; calls = Bits.rest(calls)) {
      int call = Bits.first(calls);
      if (!recorded[call].paired()) {
        steps.add(new Step(call, ALONE));
      }
      for (long others = unfinished & ~Bits.of(call); others != 0; others = Bits.rest(others)) {
        if (recorded[call].pairsBefore(recorded[Bits.first(others)])) {
          steps.add(new Step(call, Bits.first(others)));
        }
      }
    }
    for (Step step : steps) {
      Answer answer = state.next.get(keyOf(step));
      if (answer == null) {
        return ask(step, state);
      }
      if (answer.kind != Answer.Kind.WAITS) {
        return deadEnd(step, answer);
      }
    }
    return Outcome.FOUND;
  }

  private Outcome ask(Step step, Answer state) {
    sequence.add(step);
    askedFrom = state;
    return Outcome.ASKING;
  }

  private Outcome deadEnd(Step step, @Nullable Answer answer) {
    if (deadEnds != null) {
      deadEnds.accept(new DeadEnd(List.copyOf(sequence), step, answer));
    }
    return Outcome.IMPOSSIBLE;
  }

  private long keyOf(Step step) {
    return (long) (step.second == ALONE ? 0 : numbers[step.second]) << Integer.SIZE
        | numbers[step.call];
  }
}
