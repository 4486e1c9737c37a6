package dev.jmmcheck.internal.runtime.replay;

import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import dev.jmmcheck.internal.trace.TraceLocation;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Lists logged steps as a trace, in the order that is easiest to read: as an interleaving wherever
 * there is one, so that only a really stale read comes after the write that it misses, and with few
 * changes of thread.
 */
@SuppressWarnings("ReferenceEquality") // Steps are compared by identity.
final class GuideWriter {
  private final Map<Integer, Deque<LoggedStep>> unlisted = new TreeMap<>();
  private final Map<Slot, List<LoggedStep>> writes = new HashMap<>();
  private final Map<LoggedStep, Integer> places = new HashMap<>();

  /** By write, or by slot for the initial value: how many reads of it are not listed yet. */
  private final Map<Object, Integer> unlistedReads = new HashMap<>();

  private final Map<LoggedStep, Integer> ids = new HashMap<>();
  private final Map<Slot, TraceLocation> locations = new HashMap<>();
  private final Map<Integer, Integer> threadNumbers = new HashMap<>(Map.of(0, 0));

  GuideWriter(List<LoggedStep> steps) {
    for (LoggedStep step : steps) {
      unlisted.computeIfAbsent(step.thread, unused -> new ArrayDeque<>()).add(step);
      if (step.writes()) {
        writes.computeIfAbsent(step.slot, unused -> new ArrayList<>()).add(step);
      }
      countRead(step, 1);
    }
    for (List<LoggedStep> ordered : writes.values()) {
      ordered.sort(Comparator.comparingLong(step -> step.rank));
      for (int i = 0; i < ordered.size(); i++) {
        places.put(ordered.get(i), i + 1);
      }
    }
  }

  Trace write(Check check, Failure failure) {
    List<TraceEvent> events = new ArrayList<>();
    for (LoggedStep step = next(0); step != null; step = next(step.thread)) {
      Objects.requireNonNull(unlisted.get(step.thread)).remove();
      countRead(step, -1);
      ids.put(step, events.size());
      events.add(eventOf(step));
    }
    List<Integer> threads = failure.threads().stream().map(this::numberOf).toList();
    var violation = new Violation(failure.kind(), "", List.of(), threads, List.of());
    List<String> names = threadNumbers.keySet().stream().map(thread -> "").toList();
    return new Trace(check.scenario(), check.semantics(), violation, names, events);
  }

  private @Nullable LoggedStep next(int lastThread) {
    LoggedStep best = null;
    int bestCost = Integer.MAX_VALUE;
    for (Deque<LoggedStep> ofThread : unlisted.values()) {
      LoggedStep step = ofThread.peek();
      if (step != null
          && isListed(step.previous)
          && isListed(step.source)
          && step.earlierCalls.stream().allMatch(this::isListed)) {
        int cost =
            4 * disorder(step) + (step.kind == Kind.JOIN ? 2 : step.thread == lastThread ? 0 : 1);
        if (cost < bestCost) {
          best = step;
          bestCost = cost;
        }
      }
    }
    return best;
  }

  /** 1 for a write that would make a read stale, 2 for one that would overtake an earlier write. */
  private int disorder(LoggedStep step) {
    if (!step.writes()) {
      return 0;
    }
    int place = Objects.requireNonNull(places.get(step));
    LoggedStep before =
        place == 1 ? null : Objects.requireNonNull(writes.get(step.slot)).get(place - 2);
    if (!isListed(before)) {
      return 2;
    }
    int ownRead = step.reads() ? 1 : 0;
    return unlistedReads.getOrDefault(before == null ? step.slot : before, 0) > ownRead ? 1 : 0;
  }

  private void countRead(LoggedStep step, int change) {
    if (step.reads()) {
      unlistedReads.merge(step.source == null ? step.slot : step.source, change, Integer::sum);
    }
  }

  private boolean isListed(@Nullable LoggedStep step) {
    return step == null || ids.containsKey(step);
  }

  private int numberOf(int thread) {
    return threadNumbers.computeIfAbsent(thread, unused -> threadNumbers.size());
  }

  private TraceEvent eventOf(LoggedStep step) {
    Slot slot = step.slot;
    TraceLocation location =
        slot == null
            ? null
            : locations.computeIfAbsent(
                slot,
                unused -> new TraceLocation(locations.size(), slot.field.name, slot.field.name));
    boolean namesThread = step.kind == Kind.START || step.kind == Kind.JOIN;
    return new TraceEvent(
        numberOf(step.thread),
        step.kind,
        "",
        step.mode,
        location,
        step.kind == Kind.CHOICE ? String.valueOf(step.chosen) : null,
        null,
        step.reads() ? ids.get(step.source) : null,
        places.get(step),
        namesThread ? Integer.valueOf(numberOf(step.otherThread)) : null,
        List.of(),
        step.kind == Kind.READ && step.chosen != 0,
        false,
        null);
  }
}
