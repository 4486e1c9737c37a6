package dev.jmmcheck.internal.history;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.history.Linearizer.DeadEnd;
import dev.jmmcheck.internal.history.Linearizer.Step;
import dev.jmmcheck.internal.trace.History;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/** Tells a history for people: lists its calls as they start, and says why no order fits. */
final class Account {
  static final String WAITS_TOO =
      "The specification waits there too: the client has no call that would end the wait.";

  private static final int MAX_REASONS = 6;

  private final Graph graph;
  private final Marks[] marks;
  private final Deed[] deeds;
  private final long started;
  private final long[] order;
  private final List<Integer> listed = new ArrayList<>();

  Account(Graph graph, Marks[] marks, Deed[] deeds, long started, long[] order) {
    this.graph = graph;
    this.marks = marks;
    this.deeds = deeds;
    this.started = started;
    this.order = order;
    for (long left = started; left != 0; ) {
      int next = -1;
      for (long rest = left; rest != 0; rest = Bits.rest(rest)) {
        int call = Bits.first(rest);
        if ((earlier(call) & left) == 0 && (next < 0 || startOf(call) < startOf(next))) {
          next = call;
        }
      }
      listed.add(next);
      left &= ~Bits.of(next);
    }
  }

  /** That the {@code opener}'s calls precede or follow all others goes without saying. */
  List<History.Call> calls(int opener, IntUnaryOperator idOf) {
    List<History.Call> calls = new ArrayList<>();
    for (int call : listed) {
      int thread = marks[call].thread();
      long direct = thread == opener ? 0 : earlier(call);
      for (int other : listed) {
        direct &= Bits.has(earlier(call), other) ? ~earlier(other) : -1;
      }
      List<Integer> after = new ArrayList<>();
      for (int other : listed) {
        int otherThread = marks[other].thread();
        if (Bits.has(direct, other) && otherThread != thread && otherThread != opener) {
          after.add(listed.indexOf(other));
        }
      }
      int start = marks[call].start();
      int end = marks[call].finished() ? marks[call].end() : graph.eventCount(thread);
      calls.add(
          new History.Call(
              thread,
              deeds[call].text(),
              marks[call].finished() ? deeds[call].result() : null,
              after,
              start < end ? idOf.applyAsInt(graph.eventAt(thread, start)) : null,
              start < end ? idOf.applyAsInt(graph.eventAt(thread, end - 1)) : null));
    }
    return calls;
  }

  /** The dead ends that get furthest. */
  List<String> reasons(Linearizer failure) {
    List<DeadEnd> furthest = new ArrayList<>();
    long[] count = {0};
    failure.forEachDeadEnd(
        deadEnd -> {
          count[0]++;
          furthest.add(deadEnd);
          furthest.sort(Comparator.comparingInt(end -> -end.sequence().size()));
          furthest.subList(Math.min(MAX_REASONS, furthest.size()), furthest.size()).clear();
        });
    List<String> reasons = new ArrayList<>(furthest.stream().map(this::reason).toList());
    if (count[0] > reasons.size()) {
      reasons.add("The other orders get no further.");
    }
    return reasons;
  }

  private String reason(DeadEnd deadEnd) {
    String where =
        deadEnd.sequence().isEmpty()
            ? "At the start"
            : deadEnd.sequence().stream()
                .map(this::name)
                .collect(Collectors.joining(", ", "After ", ""));
    return where + ": " + objection(deadEnd) + ".";
  }

  private String objection(DeadEnd deadEnd) {
    Step step = deadEnd.step();
    Answer answer = deadEnd.answer();
    if (answer == null) {
      return describe(step.call()) + " overlaps no call that it could pair with";
    }
    boolean blamesSecond = answer.inSecond && step.second() >= 0;
    int call = blamesSecond ? step.second() : step.call();
    String subject =
        describe(call)
            + (step.second() < 0
                ? ""
                : ", paired with " + name(blamesSecond ? step.call() : step.second()) + ",");
    String did =
        marks[call].finished()
            ? giving(Objects.requireNonNull(deeds[call].result()))
            : "waits for ever";
    String expected = answer.kind == Answer.Kind.WAITS ? "waits" : giving(answer.instead);
    return subject + " " + did + ", but the specification " + expected;
  }

  private static String giving(String result) {
    return result.isEmpty() ? "returns" : result.startsWith("throws ") ? result : "gives " + result;
  }

  private String describe(int call) {
    return name(call) + " " + deeds[call].text();
  }

  private String name(Step step) {
    return name(step.call())
        + switch (step.second()) {
          case Linearizer.ALONE -> "";
          case Linearizer.EXCUSED -> " (a spurious failure)";
          default -> " with " + name(step.second());
        };
  }

  private String name(int call) {
    return History.nameOf(listed.indexOf(call));
  }

  /** An unfinished call has no place in the order, but for following its own thread's. */
  private long earlier(int call) {
    if (marks[call].finished()) {
      return order[call];
    }
    boolean hasPrevious = call > 0 && call <= order.length && isFinishedBefore(call - 1, call);
    return hasPrevious ? order[call - 1] | Bits.of(call - 1) : 0;
  }

  private boolean isFinishedBefore(int previous, int call) {
    return Bits.has(started, previous) && marks[previous].thread() == marks[call].thread();
  }

  /** The call's first event, or else the one before it. */
  private int startOf(int call) {
    int thread = marks[call].thread();
    int start = marks[call].start();
    if (start == graph.eventCount(thread)) {
      return graph.lastEvent(thread);
    }
    int first = graph.eventAt(thread, start);
    return start == marks[call].end() ? graph.previous(first) : first;
  }
}
