package dev.jmmcheck.internal.runtime.replay;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.FutureReads;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.runtime.events.ReadsAhead;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.heap.Word;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.search.Exploration;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs a failing graph once more and logs its silent accesses too. The search keeps no names, lines
 * or values for people; the result is a bare trace from which a replay gets them.
 */
public final class FailureLog extends Script implements Exploration {
  private final Set<String> loggedFields;
  private final Set<String> sharedFields = new HashSet<>();
  private final Map<Slot, Integer> firstUsers = new HashMap<>();
  private final Graph graph;
  private final int racingAccess;
  private final Set<Integer> joinedThreads = new HashSet<>();
  private final List<LoggedStep> steps = new ArrayList<>();
  private final Map<Integer, LoggedStep> stepOfEvent = new HashMap<>();
  private final Map<Integer, LoggedStep> lastOfThread = new HashMap<>();
  private final Map<Slot, LoggedStep> lastSilentWrite = new HashMap<>();
  private final ReadsAhead ahead;

  /** The last standstill or end of a cycle, which all later steps must follow. */
  private @Nullable LoggedStep barrier;

  private FailureLog(Exploration search, Set<String> loggedFields, ReadsAhead ahead) {
    this.ahead = ahead;
    this.loggedFields = loggedFields;
    graph = search.graph();
    racingAccess = search.racingAccess();
    for (int event = 0; event < graph.size(); event++) {
      if (graph.kind(event) == EventKind.JOIN) {
        joinedThreads.add(graph.otherThread(event));
      }
    }
  }

  /** A trace of the search's current graph, with just enough in it to be replayed. */
  public static Trace guideTo(Exploration search, Execution execution, Check check) {
    // The first run only finds out which fields are worth logging.
    var survey = new FailureLog(search, Set.of(), execution.readsAhead);
    survey.runToFailure(execution);
    var log = new FailureLog(search, survey.sharedFields, execution.readsAhead);
    Failure failure = log.runToFailure(execution);
    if (failure.kind() == Violation.Kind.NOT_LINEARIZABLE) {
      execution.checker.forEachPrecedence(log::listInOrder);
    }
    return new GuideWriter(log.relevantSteps(failure)).write(check, failure);
  }

  private void listInOrder(int earlier, int later) {
    Objects.requireNonNull(stepOfEvent.get(later))
        .earlier
        .add(Objects.requireNonNull(stepOfEvent.get(earlier)));
  }

  private Failure runToFailure(Execution execution) {
    Ending ending = execution.runOnce(this, this);
    Failure failure = execution.termination.failure();
    if (ending != Ending.FAILED || failure == null) {
      throw Termination.unrepeatable("it passes where it had failed");
    }
    return failure;
  }

  @Override
  public Graph graph() {
    return graph;
  }

  @Override
  public int add(Step step) {
    throw new IllegalStateException("no thread has the turn to add an event");
  }

  @Override
  public int racingAccess() {
    return racingAccess;
  }

  @Override
  public boolean isDeadEnd(int lastEvent) {
    return false;
  }

  @Override
  public boolean isTurnOf(ScenarioThread thread) {
    return false;
  }

  @Override
  public boolean needs(ScenarioThread thread) {
    return racingAccess == NONE || !isPastItsPart(thread) || joinedThreads.contains(thread.id);
  }

  @Override
  public boolean isPastItsPart(ScenarioThread thread) {
    return thread.position == graph.eventCount(thread.id);
  }

  @Override
  public boolean reportsPendingThrowables() {
    return true;
  }

  @Override
  public void ranEvent(int event, @Nullable Slot slot, LinkedSite site) {
    Kind kind = Transcript.kindOf(graph, event);
    LoggedStep step = log(graph.thread(event), kind, Transcript.modeOf(graph, event), slot);
    if (slot != null) {
      sharedFields.add(slot.field.name);
    }
    if ((graph.shape(event) & Shape.STANDSTILL) != 0) {
      step.isStandstill = true;
      followAllSteps(step);
      barrier = step;
    }
    step.chosen = graph.chosen(event);
    stepOfEvent.put(event, step);
    if (step.reads() && graph.source(event) > event) {
      step.future = ahead.valueOf(event);
      if (step.future.origin() != null) {
        // Its object may have to exist by then.
        followAllSteps(step);
      }
    } else if (step.reads()) {
      int source = graph.source(event);
      step.source = source == NONE ? lastSilentWrite.get(slot) : stepOfEvent.get(source);
    }
    if (step.writes()) {
      int write = kind == Kind.UPDATE ? event + 1 : event;
      step.rank = graph.place(write);
      stepOfEvent.put(write, step);
      linkFutureReaders(write, step);
    } else if (kind == Kind.START) {
      step.otherThread = graph.otherThread(event);
      lastOfThread.put(step.otherThread, step);
    } else if (kind == Kind.JOIN) {
      step.otherThread = graph.otherThread(event);
      step.source = lastOfThread.get(step.otherThread);
    }
  }

  @Override
  public void ranSilently(ScenarioThread thread, Slot slot, boolean writes) {
    if (!slot.field.racesAreDeliberate
        && !sharedFields.contains(slot.field.name)
        && firstUsers.computeIfAbsent(slot, unused -> thread.id) != thread.id) {
      sharedFields.add(slot.field.name);
    }
    Word word = slot.field.isRange() ? slot.shadow.word(slot.firstByte()) : null;
    if (word != null
        && word.accesses.stream()
            .anyMatch(other -> other.thread() != thread.id && other.slot().overlapsInPart(slot))) {
      sharedFields.add(slot.field.name);
    }
    if (!loggedFields.contains(slot.field.name)) {
      return;
    }
    LoggedStep step = log(thread.id, writes ? Kind.WRITE : Kind.READ, Mode.PLAIN, slot);
    if (writes) {
      step.rank = (long) Integer.MIN_VALUE + steps.size();
      lastSilentWrite.put(slot, step);
    } else {
      step.source = lastSilentWrite.get(slot);
    }
  }

  private void followAllSteps(LoggedStep step) {
    lastOfThread.values().stream().filter(last -> !last.equals(step)).forEach(step.earlier::add);
  }

  private void linkFutureReaders(int write, LoggedStep step) {
    FutureReads reads = graph.futureReads();
    for (int i = 0; i < reads.count(); i++) {
      if (graph.source(reads.at(i)) == write) {
        Objects.requireNonNull(stepOfEvent.get(reads.at(i))).source = step;
        barrier = step;
      }
    }
  }

  private LoggedStep log(int thread, Kind kind, @Nullable Mode mode, @Nullable Slot slot) {
    var step = new LoggedStep(thread, kind, mode, slot);
    step.previous = lastOfThread.put(thread, step);
    if (barrier != null) {
      step.earlier.add(barrier);
    }
    steps.add(step);
    return step;
  }

  /** A race or a throwable needs only its causes; threads that wait for ever need everything. */
  private List<LoggedStep> relevantSteps(Failure failure) {
    Deque<LoggedStep> pending = new ArrayDeque<>();
    if (failure.kind() == Violation.Kind.DATA_RACE) {
      failure
          .events()
          .forEach(event -> pending.add(Objects.requireNonNull(stepOfEvent.get(event))));
    } else if (failure.kind().needsOnlyItsCauses()) {
      failure.threads().stream()
          .map(lastOfThread::get)
          .filter(Objects::nonNull)
          .forEach(pending::add);
    } else {
      return steps;
    }
    Set<LoggedStep> causes = new HashSet<>();
    for (LoggedStep step = pending.poll(); step != null; step = pending.poll()) {
      if (causes.add(step)) {
        if (step.previous != null) {
          pending.add(step.previous);
        }
        if (step.source != null) {
          pending.add(step.source);
        }
        pending.addAll(step.earlier);
      }
    }
    return steps.stream().filter(causes::contains).toList();
  }
}
