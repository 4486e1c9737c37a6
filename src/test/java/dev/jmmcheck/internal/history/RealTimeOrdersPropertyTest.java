package dev.jmmcheck.internal.history;

import static dev.jmmcheck.internal.graph.EventTable.NONE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.Interleaving;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/**
 * Cuts the executions of random programs into calls at random, and compares the orders that are
 * judged with those of all the interleavings that give the same execution.
 */
class RealTimeOrdersPropertyTest {
  @Property(tries = 40, seed = "7", shrinking = ShrinkingMode.OFF)
  void areTheStrongestOrdersOfAllInterleavings(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> program = new ArrayList<>();
    for (int thread = 0; thread < 3; thread++) {
      var steps = new StringBuilder();
      random
          .ints(random.nextInt(1, 4), 0, 8)
          .forEach(step -> steps.append("rRwWuUpP".charAt(step)));
      program.add(steps.toString());
    }
    Findings findings =
        EmbeddedEngine.check(
            new Scenario(Program.class.getName(), "run", program),
            new Semantics(MemoryModel.SC, true, List.of(), List.of()),
            Limits.DEFAULT,
            getClass().getClassLoader(),
            Tuning.DEFAULT
                .without(Reduction.SILENT_ACCESSES)
                .showingGraphs(graph -> compare(graph, cut(graph, random))));
    assertThat(findings.failure()).isNull();
    assertThat(findings.executions()).isPositive();
  }

  private static void compare(Graph graph, CallInterval[] calls) {
    long all = Bits.of(calls.length) - 1;
    var order = new CallOrder(graph, calls, all);
    long[] happensBefore = order.happensBefore();
    Set<List<Long>> judged = new HashSet<>();
    new RealTimeOrders(all, happensBefore, order.startBeforeEnd(happensBefore, new Interleaving()))
        .forEachRemaining(one -> judged.add(Arrays.stream(one).boxed().toList()));
    Set<List<Long>> real = new Interleaver(graph, calls).orders;
    assertThat(real).as("orders that no interleaving has").containsAll(judged);
    assertThat(real.stream().filter(one -> judged.stream().noneMatch(other -> implies(other, one))))
        .as("orders that are not judged")
        .isEmpty();
  }

  private static boolean implies(List<Long> stronger, List<Long> weaker) {
    return IntStream.range(0, weaker.size())
        .allMatch(call -> Bits.within(weaker.get(call), stronger.get(call)));
  }

  /** Some calls have no event. */
  private static CallInterval[] cut(Graph graph, Random random) {
    List<CallInterval> calls = new ArrayList<>();
    for (int thread = 1; thread < graph.threadLimit(); thread++) {
      int count = graph.eventCount(thread);
      int middle = random.nextInt(count + 1);
      if (middle > 0 && middle < count && isFirstHalf(graph, graph.eventAt(thread, middle - 1))) {
        middle++;
      }
      if (random.nextInt(3) == 0) {
        calls.add(new CallInterval(thread, 0, count));
      } else {
        calls.add(new CallInterval(thread, 0, middle));
        calls.add(new CallInterval(thread, middle, count));
      }
    }
    return calls.toArray(CallInterval[]::new);
  }

  private static boolean isFirstHalf(Graph graph, int event) {
    return graph.isRead(event) && graph.updates(event);
  }

  /** Runs the threads in every order in which each access finds the write that the graph names. */
  private static final class Interleaver {
    final Set<List<Long>> orders = new HashSet<>();
    private final Set<State> seen = new HashSet<>();
    private final Graph graph;
    private final CallInterval[] calls;

    /** For each call, how many events it has made and which calls had ended at its start. */
    private record State(List<Integer> made, List<Long> order, long started, long ended) {}

    Interleaver(Graph graph, CallInterval[] calls) {
      this.graph = graph;
      this.calls = calls;
      explore(
          new State(
              Collections.nCopies(calls.length, 0), Collections.nCopies(calls.length, 0L), 0, 0),
          new int[graph.locationCount()]);
    }

    private void explore(State state, int[] places) {
      if (state.ended == Bits.of(calls.length) - 1) {
        orders.add(state.order);
      } else if (seen.add(state)) {
        for (int call = 0; call < calls.length; call++) {
          boolean isNext =
              call == 0
                  || calls[call - 1].thread() != calls[call].thread()
                  || Bits.has(state.ended, call - 1);
          if (isNext && !Bits.has(state.ended, call)) {
            step(state, call, places.clone());
          }
        }
      }
    }

    private void step(State state, int call, int[] places) {
      int position = calls[call].start() + state.made.get(call);
      for (boolean more = position < calls[call].end(); more; position++) {
        int event = graph.eventAt(calls[call].thread(), position);
        int location = graph.locationOf(event);
        if (location != NONE
            && (graph.isRead(event)
                ? graph.place(graph.source(event)) != places[location]
                : graph.place(event) != ++places[location])) {
          return;
        }
        more = isFirstHalf(graph, event);
      }
      List<Integer> made = new ArrayList<>(state.made);
      made.set(call, position - calls[call].start());
      List<Long> order = new ArrayList<>(state.order);
      if (!Bits.has(state.started, call)) {
        order.set(call, state.ended);
      }
      long ended = state.ended | (position == calls[call].end() ? Bits.of(call) : 0);
      explore(new State(made, order, state.started | Bits.of(call), ended), places);
    }
  }

  /** Reads, writes and updates of two cells, and plain accesses that race in some executions. */
  static final class Program {
    private final IntCell small = new IntCell();
    private final IntCell capital = new IntCell();
    private int plain;

    void run(String one, String two, String three) {
      Threads.run(() -> perform(one), () -> perform(two), () -> perform(three));
    }

    private void perform(String steps) {
      for (int i = 0; i < steps.length(); i++) {
        IntCell cell = steps.charAt(i) < 'a' ? capital : small;
        switch (steps.charAt(i)) {
          case 'r', 'R' -> cell.getVolatile();
          case 'w', 'W' -> cell.setVolatile(1);
          case 'u', 'U' -> cell.getAndAdd(1);
          case 'p' -> Integer.signum(plain);
          default -> plain = 1;
        }
      }
    }
  }
}
