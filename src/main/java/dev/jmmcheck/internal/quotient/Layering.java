package dev.jmmcheck.internal.quotient;

import dev.jmmcheck.internal.runtime.observe.SequentialRun.Move;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Arranges a class's canonical representative. The writes keep the run's order. A step that fails
 * comes just after the write that defeats it, a path that only reads stays in one piece where it
 * can, and every other read comes as late as it can.
 */
final class Layering {
  // The parts of the gap before each write, and after the last, in their order.
  private static final int FAILURES = 0;
  private static final int READ_ONLY = 1;
  private static final int READS = 2;
  private static final int WRITE = 3;
  private static final int PARTS = 4;

  private final Precedence order;
  private final List<Move> steps;
  private final Paths paths;
  private final int initialState;
  private final List<Integer> writes = new ArrayList<>();

  /** By step: the first gap that it can be in; for a write, the one after it. */
  private final int[] earliest;

  /** By step: its gap times {@link #PARTS}, plus its part. */
  private final int[] slots;

  private Layering(Precedence order, int initialState) {
    this.initialState = initialState;
    this.order = order;
    steps = order.steps();
    paths = new Paths(order);
    earliest = new int[steps.size()];
    slots = new int[steps.size()];
  }

  static List<Layer> of(Precedence order, int initialState) {
    var layering = new Layering(order, initialState);
    layering.findEarliestGaps();
    layering.assignSlots();
    return layering.layers(layering.sorted());
  }

  private void findEarliestGaps() {
    for (int step = 0; step < steps.size(); step++) {
      if (steps.get(step).writes()) {
        writes.add(step);
        earliest[step] = writes.size();
      }
      for (int thread = 0; thread < order.threadCount(); thread++) {
        int before = order.lastBefore(step, thread);
        earliest[step] = Math.max(earliest[step], before < 0 ? 0 : earliest[before]);
      }
    }
  }

  /**
   * Goes backwards, so that each step is placed after the steps that must follow it have their
   * slots.
   */
  private void assignSlots() {
    Arrays.fill(slots, PARTS * writes.size() + READS);
    for (int step = steps.size() - 1; step >= 0; step--) {
      if (steps.get(step).writes()) {
        slots[step] = PARTS * (earliest[step] - 1) + WRITE;
      } else if (isDefeated(step)) {
        slots[step] = PARTS * earliest[step] + FAILURES;
      } else if (endsReadOnlyPath(step)) {
        // Its last step allows no earlier gap, and its others may allow no later one.
        slots[step] = Math.min(slots[step], PARTS * earliest[step] + READ_ONLY);
      }
      for (int thread = 0; thread < order.threadCount(); thread++) {
        int before = order.lastBefore(step, thread);
        if (before >= 0) {
          slots[before] = Math.min(slots[before], latestBefore(slots[step], before));
        }
      }
    }
  }

  /** The reads of a failing attempt go before the write that defeats it, where the order allows. */
  private int latestBefore(int slot, int read) {
    if (slot % PARTS == FAILURES && earliest[read] < slot / PARTS) {
      return slot - PARTS + READS;
    }
    return slot % PARTS == WRITE ? slot - 1 : slot;
  }

  private boolean isDefeated(int step) {
    int source = order.source(step);
    return source >= 0 && earliest[source] == earliest[step] && paths.fails(step);
  }

  private boolean endsReadOnlyPath(int step) {
    List<Integer> path = paths.of(step);
    return path.get(path.size() - 1) == step && paths.onlyReads(step);
  }

  /** By slot and then by thread, with the writer's own reads last. Only enabled steps are taken. */
  private List<Integer> sorted() {
    List<Integer> sorted = new ArrayList<>();
    int[] done = new int[order.threadCount()];
    while (sorted.size() < steps.size()) {
      int best = -1;
      for (int thread = 0; thread < done.length; thread++) {
        int step = order.enabled(thread, done);
        best = step >= 0 && (best < 0 || rank(step) < rank(best)) ? step : best;
      }
      sorted.add(best);
      done[steps.get(best).thread()]++;
    }
    return sorted;
  }

  private int rank(int step) {
    int gap = slots[step] / PARTS;
    boolean ofWriter =
        slots[step] % PARTS == READS
            && gap < writes.size()
            && steps.get(writes.get(gap)).thread() == steps.get(step).thread();
    return 2 * slots[step] + (ofWriter ? 1 : 0);
  }

  private List<Layer> layers(List<Integer> sorted) {
    List<List<Integer>> bySlot = new ArrayList<>();
    for (int slot = 0; slot < PARTS * (writes.size() + 1); slot++) {
      bySlot.add(new ArrayList<>());
    }
    sorted.forEach(step -> bySlot.get(slots[step]).add(step));
    List<Layer> layers = new ArrayList<>();
    int state = initialState;
    for (int gap = 0; gap < writes.size(); gap++) {
      addReadOnly(bySlot.get(PARTS * gap + READ_ONLY), state, layers);
      Move write = steps.get(writes.get(gap));
      List<Integer> failures = bySlot.get(PARTS * (gap + 1) + FAILURES);
      layers.add(
          new Layer(
              moves(bySlot.get(PARTS * gap + READS)),
              write,
              moves(failures),
              moves(failures.stream().filter(this::isDefeated).toList()),
              List.of(),
              state,
              write.state()));
      state = write.state();
    }
    addReadOnly(bySlot.get(PARTS * writes.size() + READ_ONLY), state, layers);
    addReadOnly(bySlot.get(PARTS * writes.size() + READS), state, layers);
    return layers;
  }

  private void addReadOnly(List<Integer> reads, int state, List<Layer> layers) {
    for (int start = 0, end = 0; start < reads.size(); start = end) {
      List<Integer> path = paths.of(reads.get(start));
      while (end < reads.size() && path.contains(reads.get(end))) {
        end++;
      }
      boolean whole = end - start == path.size() && paths.onlyReads(reads.get(start));
      List<Integer> loopsIn = whole ? statesAround(path) : List.of();
      layers.add(
          new Layer(
              moves(reads.subList(start, end)), null, List.of(), List.of(), loopsIn, state, state));
    }
  }

  /** The states of all the gaps that the whole path fits in. */
  private List<Integer> statesAround(List<Integer> path) {
    List<Integer> states = new ArrayList<>();
    int first = path.get(0);
    for (int gap = earliest[path.get(path.size() - 1)]; gap <= writes.size(); gap++) {
      states.add(gap == 0 ? initialState : steps.get(writes.get(gap - 1)).state());
      if (gap < writes.size()
          && order.lastBefore(writes.get(gap), steps.get(first).thread()) >= first) {
        break;
      }
    }
    return states;
  }

  private List<Move> moves(List<Integer> numbers) {
    return numbers.stream().map(steps::get).toList();
  }
}
