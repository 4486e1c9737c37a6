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
class HearingPropertyTest {
  private static final List<String> NAMES = List.of("put", "poll", "take", "give", "get");
  private static final int PUT = 0;
  private static final int POLL = 1;
  private static final int TAKE = 2;
  private static final int GIVE = 3;
  private static final int GET = 4;
  private static final String WAITS = "waits";
  private static final String EMPTY = "null";

  /** Kept from one history to the next, as it is from one execution to the next. */
  private final Knowledge knowledge = new Knowledge();

  /** A queue of two, whose put and take wait; give and get hand an item over as a pair. */
  private static final class Model {
    final ArrayDeque<String> items = new ArrayDeque<>();
    String given = EMPTY;

    String apply(Deed deed) {
      String argument = deed.text().substring(deed.text().length() - 1);
      switch (deed.operation()) {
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
          return items.isEmpty() ? (deed.operation() == POLL ? EMPTY : WAITS) : items.remove();
        }
      }
    }
  }

  @Property(tries = 3000, seed = "4")
  void agreesWithAllPermutations(@ForAll long seed, @ForAll int salt) {
    Random random = new Random(31 * seed + salt);
    List<Deed> history = sequentialHistory(random);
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
      history.add(deed(random.nextInt(NAMES.size()), random));
    }
    Deed[] deeds = history.toArray(Deed[]::new);

    boolean expected = somePermutationFits(new ArrayList<>(), deeds, order);
    assertThat(isExplained(deeds, order)).as("%s", history).isEqualTo(expected);
    Statistics.collect(expected);
    Statistics.coverage(
        coverage -> coverage.check(true).percentage(share -> share > 25 && share < 75));
  }

  private boolean isExplained(Deed[] deeds, long[] order) {
    long finished = Bits.of(order.length) - 1;
    var hearing =
        new Hearing(
            deeds,
            finished,
            Bits.of(deeds.length) - 1 - finished,
            order,
            null,
            knowledge,
            () -> {});
    for (int[] calls = hearing.question(); calls.length > 0; calls = hearing.question()) {
      Model model = new Model();
      int fitting = 0;
      boolean waited = false;
      String instead = "";
      for (int i = 0; i < calls.length && !waited; i++) {
        Deed deed = deeds[calls[i] < 0 ? ~calls[i] : calls[i]];
        instead = model.apply(deed);
        waited = instead.equals(WAITS);
        fitting += fitting == i && instead.equals(deed.result()) ? 1 : 0;
      }
      assertThat(hearing.learn(fitting, instead, waited)).isTrue();
    }
    return hearing.failure() == null;
  }

  private static boolean somePermutationFits(List<Integer> chosen, Deed[] deeds, long[] order) {
    if (chosen.size() == order.length) {
      return IntStream.range(0, 1 << order.length)
          .anyMatch(skipped -> fits(chosen, skipped, deeds, order));
    }
    for (int call = 0; call < order.length; call++) {
      if (!chosen.contains(call)) {
        long later = order[call];
        for (int earlier : chosen) {
          later &= ~Bits.of(earlier);
        }
        List<Integer> longer = new ArrayList<>(chosen);
        longer.add(call);
        if (later == 0 && somePermutationFits(longer, deeds, order)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean fits(List<Integer> permutation, int skipped, Deed[] deeds, long[] order) {
    if (permutation.stream().anyMatch(call -> Bits.has(skipped, call) && !deeds[call].excused())) {
      return false;
    }
    Model model = new Model();
    int giver = -1;
    for (int call : permutation) {
      Deed deed = deeds[call];
      boolean counts = !Bits.has(skipped, call);
      boolean closesPair = counts && deed.operation() == GET;
      if (closesPair != giver >= 0
          || (closesPair && Bits.has(order[call], giver))
          || (counts && !model.apply(deed).equals(deed.result()))) {
        return false;
      }
      giver = deed.operation() == GIVE ? call : -1;
    }
    List<Integer> waiting =
        IntStream.range(order.length, deeds.length)
            .mapToObj(call -> deeds[call].operation())
            .toList();
    return giver < 0
        && !waiting.contains(POLL)
        && !(waiting.contains(PUT) && model.items.size() < 2)
        && !(waiting.contains(TAKE) && !model.items.isEmpty())
        && !(waiting.contains(GIVE) && waiting.contains(GET));
  }

  private static List<Deed> sequentialHistory(Random random) {
    List<Deed> history = new ArrayList<>();
    Model model = new Model();
    for (int size = random.nextInt(1, 6); history.size() < size; ) {
      Deed deed = deed(random.nextInt(GET), random);
      String result = model.apply(deed);
      if (!result.equals(WAITS)) {
        history.add(finish(deed, result, random));
      }
      if (deed.operation() == GIVE) {
        history.add(finish(deed(GET, random), model.given, random));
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

  private static Deed deed(int operation, Random random) {
    String text =
        NAMES.get(operation) + (operation == PUT || operation == GIVE ? random.nextInt(1, 3) : "");
    return new Deed(
        text, operation, operation >= GIVE, operation == GIVE ? Bits.of(GET) : 0, null, "", false);
  }

  private static Deed finish(Deed deed, String result, Random random) {
    return deed.giving(result, "", result.equals(EMPTY) && random.nextBoolean());
  }
}
