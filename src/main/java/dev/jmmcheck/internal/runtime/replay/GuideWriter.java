package dev.jmmcheck.internal.runtime.replay;

import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.trace.EventOrder;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists logged steps as a trace. */
@SuppressWarnings("ReferenceEquality") // Steps are compared by identity.
final class GuideWriter extends EventOrder<LoggedStep> {
  private final Map<Integer, Deque<LoggedStep>> unlisted = new TreeMap<>();
  private final Map<Slot, List<LoggedStep>> writes = new HashMap<>();
  private final Map<LoggedStep, Integer> places = new HashMap<>();

  /** By write, or by slot for the initial value: how many reads of it are not listed yet. */
  private final Map<Object, Integer> unlistedReads = new HashMap<>();

  private final List<TraceEvent> events = new ArrayList<>();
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
    listAll();
    ids.forEach(
        (step, id) -> {
          Integer source = step.future == null ? null : ids.get(step.source);
          if (source != null && source > id) {
            events.set(id, events.get(id).readingFrom(source, step.future));
          }
        });
    List<Integer> threads = failure.threads().stream().map(this::numberOf).toList();
    var violation = new Violation(failure.kind(), "", List.of(), threads, List.of());
    List<String> names = threadNumbers.keySet().stream().map(thread -> "").toList();
    return new Trace(check.scenario(), check.semantics(), violation, names, events);
  }

  @Override
  protected List<LoggedStep> candidates() {
    return unlisted.values().stream()
        .flatMap(ofThread -> Stream.ofNullable(ofThread.peek()))
        .filter(
            step ->
                isListed(step.previous)
                    && (step.future != null || isListed(step.source))
                    && step.earlier.stream().allMatch(this::isListed))
        .toList();
  }

  @Override
  protected int threadOf(LoggedStep step) {
    return step.thread;
  }

  @Override
  protected boolean isJoin(LoggedStep step) {
    return step.kind == Kind.JOIN;
  }

  @Override
  protected void list(LoggedStep step) {
    Objects.requireNonNull(unlisted.get(step.thread)).remove();
    countRead(step, -1);
    ids.put(step, events.size());
    events.add(eventOf(step));
  }

  @Override
  protected Disorder disorderOf(LoggedStep step) {
    if (!step.writes()) {
      return Disorder.NONE;
    }
    int place = Objects.requireNonNull(places.get(step));
    LoggedStep before =
        place == 1 ? null : Objects.requireNonNull(writes.get(step.slot)).get(place - 2);
    if (!isListed(before)) {
      return Disorder.OVERTAKES_WRITE;
    }
    int ownRead = step.reads() ? 1 : 0;
    return unlistedReads.getOrDefault(before == null ? step.slot : before, 0) > ownRead
        ? Disorder.MAKES_READ_STALE
        : Disorder.NONE;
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
        step.isStandstill ? TraceEvent.GUARD_EXPIRES : "",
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
