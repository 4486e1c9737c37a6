package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Deals a round out to the shards. Each shard does this for itself, and all come to the same deal,
 * since it depends on neither time nor the number of workers.
 *
 * <p>Most restarts come early, so it first explores the start of the round as one worker would.
 * Then it splits the tree into many items for each shard, always the one that seems largest.
 */
final class Dealer {

  /** Many subtrees end with their first run, and do not count as items. */
  private static final int MADE_PER_ITEM = 4;

  /** It gave the best balance on the benchmark's trees. */
  private static final int SKEW = 4;

  private final Explores worker;
  private final Supervisor supervisor;
  private final Limits limits;
  private final Dealing dealing;

  /** An item, and the number of the shard that gets it. */
  record Dealt(Totals counted, @Nullable Range rest, int shard) {}

  /** A subtree whose first run has been made, and the items that it has been split into. */
  private static final class Item {
    final Totals counted;
    final @Nullable Range rest;
    final int size;
    final int serial;
    final List<Item> parts = new ArrayList<>();

    // Two guesses at its share of the tree. Neither suits every tree, so they take turns.
    /** If all siblings are alike. */
    double evenShare = 1;

    /** If those with more alternatives are far larger. */
    double skewedShare = 1;

    Item(Totals counted, @Nullable Range rest, int size, int serial) {
      this.counted = counted;
      this.rest = rest;
      this.size = size;
      this.serial = serial;
    }
  }

  private static final Comparator<Item> LARGEST_FIRST =
      Comparator.<Item>comparingInt(item -> -item.size).thenComparingInt(item -> item.serial);

  private int itemsMade;

  Dealer(Explores worker, Supervisor supervisor, Limits limits, Dealing dealing) {
    this.worker = worker;
    this.supervisor = supervisor;
    this.limits = limits;
    this.dealing = dealing;
  }

  /** Deals the round, unless it ends in its start. */
  void deal(WorkPool pool, WorkPool.Lease round) {
    Slice start = exploreStart(round.item());
    boolean deepens = start.rest() == null && Deepening.appliesTo(Tally.of(start.totals()), limits);
    boolean ends = start.stop() != null || deepens;
    List<Dealt> items = ends ? List.of() : dealOut(round.item(), start.exclusive());
    if (supervisor.isStopping()) {
      pool.halt(String.valueOf(supervisor.stopReason()), null, Totals.NONE);
    } else if (ends) {
      pool.reportUndealt(round, start);
    } else {
      int digest = items.stream().map(item -> String.valueOf(item.rest)).toList().hashCode();
      List<SearchState.Stretch> stretches = new ArrayList<>();
      for (Dealt item : items) {
        boolean elsewhere = item.shard != dealing.shard().number();
        stretches.add(
            new SearchState.Stretch(stretches.size(), item.counted, item.rest, elsewhere));
      }
      pool.deal(stretches, digest == 0 ? 1 : digest, start.classes());
    }
  }

  /** Deals from the largest down, to and fro, so that no shard always gets the larger one. */
  List<Dealt> dealOut(WorkItem everything, boolean exclusive) {
    List<Item> items = split(everything, exclusive);
    int count = dealing.shard().count();
    Map<Item, Integer> owners = new HashMap<>();
    for (Item item : items.stream().sorted(LARGEST_FIRST).toList()) {
      int turn = owners.size() % (2 * count);
      owners.put(item, 1 + Math.min(turn, 2 * count - 1 - turn));
    }
    return items.stream()
        .map(item -> new Dealt(item.counted, item.rest, Objects.requireNonNull(owners.get(item))))
        .toList();
  }

  /** A round that may be followed by a deeper one is a short one, and is explored to its end. */
  private Slice exploreStart(WorkItem everything) {
    Slice start = worker.explore(everything, (work, canBeSplit) -> work >= dealing.commonStart());
    Tally tally = Tally.of(start.totals());
    if (start.rest() == null || !Deepening.appliesTo(tally, limits)) {
      return start;
    }
    Slice more =
        worker.explore(
            everything.in(start.rest()), (work, canBeSplit) -> work >= Deepening.MAX_WORK);
    tally.add(more.totals());
    return new Slice(tally.totals(), more.rest(), more.stop(), start.classes(), more.exclusive());
  }

  /** The items, in the order of one worker. */
  private List<Item> split(WorkItem everything, boolean exclusive) {
    Item root = begin(everything, Totals.NONE);
    List<Queue<Item>> guesses =
        List.of(largestBy(item -> item.evenShare), largestBy(item -> item.skewedShare));
    List<Item> fresh = root.size > 0 && !exclusive ? List.of(root) : List.of();
    int open = fresh.size();
    for (int turn = 0; wantsMoreThan(open); turn++) {
      for (Queue<Item> guess : guesses) {
        guess.addAll(fresh);
      }
      Item largest;
      do {
        largest = guesses.get(turn % guesses.size()).remove();
      } while (!largest.parts.isEmpty());
      fresh = splitOne(largest, everything);
      open += fresh.size() - 1;
    }
    List<Item> ordered = new ArrayList<>();
    Deque<Item> pending = new ArrayDeque<>(List.of(root));
    while (!pending.isEmpty()) {
      Item item = pending.pop();
      if (item.parts.isEmpty()) {
        ordered.add(item);
      }
      for (int i = item.parts.size() - 1; i >= 0; i--) {
        pending.push(item.parts.get(i));
      }
    }
    return ordered;
  }

  private boolean wantsMoreThan(int open) {
    return open > 0
        && open < dealing.items()
        && itemsMade < MADE_PER_ITEM * dealing.items()
        && !supervisor.isStopping();
  }

  /** Returns those of its parts that can be split in turn. */
  private List<Item> splitOne(Item item, WorkItem everything) {
    Totals before = item.counted;
    for (Range subtree : subtreesOf(Objects.requireNonNull(item.rest))) {
      item.parts.add(begin(everything.in(subtree), before));
      before = Totals.NONE;
    }
    List<Item> open = item.parts.stream().filter(part -> part.size > 0).toList();
    double sum = open.stream().mapToDouble(Dealer::skewedSize).sum();
    for (Item part : open) {
      part.evenShare = item.evenShare / open.size();
      part.skewedShare = item.skewedShare * skewedSize(part) / sum;
    }
    return open;
  }

  private static double skewedSize(Item item) {
    return StrictMath.pow(item.size, SKEW);
  }

  private static Queue<Item> largestBy(ToDoubleFunction<Item> share) {
    return new PriorityQueue<>(
        Comparator.comparingDouble(share).reversed().thenComparingInt(item -> item.serial));
  }

  /** Makes a subtree's first run. The more alternatives that leaves, the larger it tends to be. */
  private Item begin(WorkItem subtree, Totals before) {
    Slice slice;
    try {
      slice = worker.explore(subtree, (work, canBeSplit) -> true);
    } catch (Refusal refusal) {
      slice = null;
    }
    if (slice == null || slice.stop() != null) {
      // Its owner meets that again, at its place in the order.
      return new Item(before, subtree.range(), 0, itemsMade++);
    }
    Tally counted = Tally.of(before);
    counted.add(slice.totals());
    Range rest = slice.rest();
    return new Item(counted.totals(), rest, rest == null ? 0 : rest.subtrees(), itemsMade++);
  }

  private static Deque<Range> subtreesOf(Range range) {
    Deque<Range> subtrees = new ArrayDeque<>();
    Range front = range;
    for (Range.Halves halves = front.split(); halves != null; halves = front.split()) {
      subtrees.addFirst(halves.back());
      front = halves.front();
    }
    subtrees.addFirst(front);
    return subtrees;
  }
}
