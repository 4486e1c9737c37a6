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

/**
 * Describes a history for a trace: its calls in the order of their starts, and why no order fits.
 */
final class HistoryReport {
  static final String WAITS_TOO =
      "The specification waits there too: the client has no call that would end the wait.";

  private static final int MAX_REASONS = 6;

  private final Graph graph;
  private final CallInterval[] intervals;
  private final RecordedCall[] recorded;
  private final long started;
  private final long[] order;
  private final List<Integer> listed = new ArrayList<>();

  HistoryReport(
      Graph graph, CallInterval[] intervals, RecordedCall[] recorded, long started, long[] order) {
    this.graph = graph;
    this.intervals = intervals;
    this.recorded = recorded;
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

  /** Lists the calls. Their order with the {@code opener}'s, which run alone, is left out. */
  List<History.Call> calls(int opener, IntUnaryOperator idOf) {
    List<History.Call> calls = new ArrayList<>();
    for (int call : listed) {
      int thread = intervals[call].thread();
      long direct = thread == opener ? 0 : earlier(call);
      for (int other : listed) {
        direct &= Bits.has(earlier(call), other) ? ~earlier(other) : -1;
      }
      List<Integer> after = new ArrayList<>();
      for (int other : listed) {
        int otherThread = intervals[other].thread();
        if (Bits.has(direct, other) && otherThread != thread && otherThread != opener) {
          after.add(listed.indexOf(other));
        }
      }
      int start = intervals[call].start();
      int end = intervals[call].finished() ? intervals[call].end() : graph.eventCount(thread);
      calls.add(
          new History.Call(
              thread,
              recorded[call].text(),
              intervals[call].finished() ? recorded[call].result() : null,
              after,
              start < end ? idOf.applyAsInt(graph.eventAt(thread, start)) : null,
              start < end ? idOf.applyAsInt(graph.eventAt(thread, end - 1)) : null));
    }
    return calls;
  }

  /** Describes the dead ends that have the longest sequences. */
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
    return where + ": " + mismatch(deadEnd) + ".";
  }

  private String mismatch(DeadEnd deadEnd) {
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
        intervals[call].finished()
            ? giving(Objects.requireNonNull(recorded[call].result()))
            : "waits for ever";
    String expected = answer.kind == Answer.Kind.WAITS ? "waits" : giving(answer.instead);
    return subject + " " + did + ", but the specification " + expected;
  }

  private static String giving(String result) {
    return result.isEmpty() ? "returns" : result.startsWith("throws ") ? result : "gives " + result;
  }

  private String describe(int call) {
    return name(call) + " " + recorded[call].text();
  }

  private String name(Step step) {
    return name(step.call())
        + switch (step.second()) {
          case Linearizer.ALONE -> "";
          case Linearizer.SPURIOUS -> " (a spurious failure)";
          default -> " with " + name(step.second());
        };
  }

  private String name(int call) {
    return History.nameOf(listed.indexOf(call));
  }

  /** The calls before this one. An unfinished call is ordered only through its thread's last. */
  private long earlier(int call) {
    if (intervals[call].finished()) {
      return order[call];
    }
    boolean hasPrevious = call > 0 && call <= order.length && isFinishedBefore(call - 1, call);
    return hasPrevious ? order[call - 1] | Bits.of(call - 1) : 0;
  }

  private boolean isFinishedBefore(int previous, int call) {
    return Bits.has(started, previous) && intervals[previous].thread() == intervals[call].thread();
  }

  /** The call's first event, or else the one before it. */
  private int startOf(int call) {
    int thread = intervals[call].thread();
    int start = intervals[call].start();
    if (start == graph.eventCount(thread)) {
      return graph.lastEvent(thread);
    }
    int first = graph.eventAt(thread, start);
    return start == intervals[call].end() ? graph.previous(first) : first;
  }
}
