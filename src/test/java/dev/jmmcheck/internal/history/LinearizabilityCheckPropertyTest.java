package dev.jmmcheck.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** The search for an order agrees with trying all permutations, on random histories. */
class LinearizabilityCheckPropertyTest {
  private static final List<String> NAMES = List.of("put", "poll", "take", "give", "get");
  private static final int PUT = 0;
  private static final int POLL = 1;
  private static final int TAKE = 2;
  private static final int GIVE = 3;
  private static final int GET = 4;
  private static final String WAITS = "waits";
  private static final String EMPTY = "null";

  /** Kept from one history to the next, as it is from one execution to the next. */
  private final SpecificationCache cache = new SpecificationCache();

  /** A queue of two, whose put and take wait; give and get hand an item over as a pair. */
  private static final class Model {
    final ArrayDeque<String> items = new ArrayDeque<>();
    String given = EMPTY;

    String apply(RecordedCall current) {
      String argument = current.text().substring(current.text().length() - 1);
      switch (current.operation()) {
        case PUT -> {
          return items.size() < 2 && items.add(argument) ? "" : WAITS;
        }
        case GIVE -> {
          given = argument;
          return "";
        }
        case GET -> {
          return given;
        }
        default -> {
          return items.isEmpty() ? (current.operation() == POLL ? EMPTY : WAITS) : items.remove();
        }
      }
    }
  }

  @Property(tries = 3000, seed = "4")
  void agreesWithAllPermutations(@ForAll long seed, @ForAll int salt) {
    Random random = new Random(31 * seed + salt);
    List<RecordedCall> history = sequentialHistory(random);
    if (random.nextBoolean()) {
      Collections.swap(history, random.nextInt(history.size()), random.nextInt(history.size()));
      int call = random.nextInt(history.size());
      history.set(
          call,
          history.get(call).result().isEmpty()
              ? history.get(call)
              : finish(history.get(call), random.nextBoolean() ? EMPTY : "1", random));
    }
    int finished = history.size();
    long[] order = partialOrder(finished, random);
    while (random.nextInt(6) == 0) {
      history.add(current(random.nextInt(NAMES.size()), random));
    }
    RecordedCall[] recorded = history.toArray(RecordedCall[]::new);

    boolean expected = somePermutationFits(new ArrayList<>(), recorded, order);
    assertThat(isLinearizable(recorded, order)).as("%s", history).isEqualTo(expected);
    Statistics.collect(expected);
    Statistics.coverage(
        coverage -> coverage.check(true).percentage(share -> share > 25 && share < 75));
  }

  private boolean isLinearizable(RecordedCall[] recorded, long[] order) {
    long finished = Bits.of(order.length) - 1;
    var linearizability =
        new LinearizabilityCheck(
            recorded,
            finished,
            Bits.of(recorded.length) - 1 - finished,
            order,
            null,
            cache,
            () -> {});
    for (int[] calls = linearizability.question();
        calls.length > 0;
        calls = linearizability.question()) {
      Model model = new Model();
      int fitting = 0;
      boolean waited = false;
      String instead = "";
      for (int i = 0; i < calls.length && !waited; i++) {
        RecordedCall current = recorded[calls[i] < 0 ? ~calls[i] : calls[i]];
        instead = model.apply(current);
        waited = instead.equals(WAITS);
        fitting += fitting == i && instead.equals(current.result()) ? 1 : 0;
      }
      assertThat(linearizability.recordAnswer(fitting, instead, waited)).isTrue();
    }
    return linearizability.failure() == null;
  }

  private static boolean somePermutationFits(
      List<Integer> chosen, RecordedCall[] recorded, long[] order) {
    if (chosen.size() == order.length) {
      return IntStream.range(0, 1 << order.length)
          .anyMatch(skipped -> fits(chosen, skipped, recorded, order));
    }
    for (int call = 0; call < order.length; call++) {
      if (!chosen.contains(call)) {
        long later = order[call];
        for (int earlier : chosen) {
          later &= ~Bits.of(earlier);
        }
        List<Integer> longer = new ArrayList<>(chosen);
        longer.add(call);
        if (later == 0 && somePermutationFits(longer, recorded, order)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean fits(
      List<Integer> permutation, int skipped, RecordedCall[] recorded, long[] order) {
    if (permutation.stream()
        .anyMatch(call -> Bits.has(skipped, call) && !recorded[call].maybeSpurious())) {
      return false;
    }
    Model model = new Model();
    int giver = -1;
    for (int call : permutation) {
      RecordedCall current = recorded[call];
      boolean counts = !Bits.has(skipped, call);
      boolean closesPair = counts && current.operation() == GET;
      if (closesPair != giver >= 0
          || (closesPair && Bits.has(order[call], giver))
          || (counts && !model.apply(current).equals(current.result()))) {
        return false;
      }
      giver = current.operation() == GIVE ? call : -1;
    }
    List<Integer> waiting =
        IntStream.range(order.length, recorded.length)
            .mapToObj(call -> recorded[call].operation())
            .toList();
    return giver < 0
        && !waiting.contains(POLL)
        && !(waiting.contains(PUT) && model.items.size() < 2)
        && !(waiting.contains(TAKE) && !model.items.isEmpty())
        && !(waiting.contains(GIVE) && waiting.contains(GET));
  }

  private static List<RecordedCall> sequentialHistory(Random random) {
    List<RecordedCall> history = new ArrayList<>();
    Model model = new Model();
    for (int size = random.nextInt(1, 6); history.size() < size; ) {
      RecordedCall current = current(random.nextInt(GET), random);
      String result = model.apply(current);
      if (!result.equals(WAITS)) {
        history.add(finish(current, result, random));
      }
      if (current.operation() == GIVE) {
        history.add(finish(current(GET, random), model.given, random));
      }
    }
    return history;
  }

  private static long[] partialOrder(int size, Random random) {
    long[] order = new long[size];
    double density = random.nextDouble(0.7);
    for (int call = 0; call < size; call++) {
      for (int earlier = 0; earlier < call; earlier++) {
        order[call] |= random.nextDouble() < density ? Bits.of(earlier) | order[earlier] : 0;
      }
    }
    return order;
  }

  private static RecordedCall current(int operation, Random random) {
    String text =
        NAMES.get(operation) + (operation == PUT || operation == GIVE ? random.nextInt(1, 3) : "");
    return new RecordedCall(
        text, operation, operation >= GIVE, operation == GIVE ? Bits.of(GET) : 0, null, "", false);
  }

  private static RecordedCall finish(RecordedCall current, String result, Random random) {
    return current.withResult(result, "", result.equals(EMPTY) && random.nextBoolean());
  }
}
