package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.Races;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes sure that a thread which has been stopped in a cycle could have shown nothing new.
 *
 * <p><b>Skips:</b> the executions in which it goes on.
 *
 * <p><b>Sound because:</b> each of those begins as one that was explored, up to the first stop. If
 * a {@linkplain CycleFinder detour} precedes that stop, deleting it leaves a shorter execution in
 * which every thread does the same, with no more order. So the shortest way to an outcome, a
 * failure or a race has no stop.
 *
 * <p><b>Guard:</b> if no detour precedes a stop, as when another thread has seen a try half done,
 * the search starts again and allows that loop one more cycle. And nothing after the stop may read
 * a detour's writes as stale ones: so every access to their fields must be volatile, free of races
 * or a lock's, and happen after all its causes. Otherwise no thread is stopped any more.
 */
public final class Detours {
  private static final int MAX_CYCLES = 8;

  private final Linker linker;
  private final RunState run;
  private final Termination termination;
  private final boolean enabled;
  private final Map<Integer, Integer> cyclesAllowed = new HashMap<>();

  /** The fields that cycles and detours write. */
  private final Set<Integer> fields = new HashSet<>();

  private boolean givenUp;

  public Detours(Linker linker, RunState run, Termination termination, boolean enabled) {
    this.linker = linker;
    this.run = run;
    this.termination = termination;
    this.enabled = enabled;
  }

  public boolean isEnabled() {
    return enabled;
  }

  public boolean hasGivenUp() {
    return givenUp;
  }

  /** The refinement that leaves all such loops to their bounds. */
  public Runnable givingUp() {
    return () -> givenUp = true;
  }

  /** How many cycles a thread may close in a loop before it is stopped at the next. */
  public int cyclesAllowedIn(int loop) {
    return cyclesAllowed.getOrDefault(loop, 0);
  }

  /** Has the accesses to what a cycle writes checked in every execution. */
  public void requireOrderOf(List<Span> cycle) {
    Runnable refinement = isExhaustive() ? refinementAdding(cycle) : null;
    if (refinement != null) {
      throw termination.restart(refinement);
    }
  }

  /** The refinement that a run calls for in which no thread can go on, if any. */
  public @Nullable Runnable refinement() {
    if (fields.isEmpty() || givenUp || !isExhaustive()) {
      return null;
    }
    for (int event = 0; event < run.graph().size(); event++) {
      if (mayBeStale(event)) {
        return givingUp();
      }
    }
    Runnable refinement = null;
    for (int id = 0; id < run.threadLimit() && refinement == null; id++) {
      ScenarioThread thread = run.thread(id);
      refinement = thread.isInCycle() ? refinementOfStop(thread) : null;
    }
    return refinement;
  }

  /** Whether threads may be stopped in cycles, in which a try can fail again and again. */
  boolean isInUse() {
    return !fields.isEmpty() && !givenUp;
  }

  /** Whether an event is an access to what cycles write, other than to a lock. */
  boolean mayComeAgain(int event) {
    Graph graph = run.graph();
    return isInUse()
        && graph.locationOf(event) != Graph.NONE
        && isChecked(graph.locationAt(event))
        && fieldOf(graph.locationAt(event)) != linker.monitor.id;
  }

  private @Nullable Runnable refinementOfStop(ScenarioThread thread) {
    List<Span> detour =
        CycleFinder.detourBefore(run, thread, event -> !endsFailedTry(event), this::isChecked);
    if (detour != null) {
      return refinementAdding(detour);
    }
    int loop = thread.cycleLoop;
    return cyclesAllowedIn(loop) < MAX_CYCLES
        ? () -> cyclesAllowed.merge(loop, 1, Integer::sum)
        : givingUp();
  }

  private @Nullable Runnable refinementAdding(List<Span> spans) {
    Graph graph = run.graph();
    Set<Integer> written =
        spans.stream()
            .flatMapToInt(span -> span.events(graph))
            .filter(graph::isWrite)
            .mapToObj(write -> fieldOf(graph.locationAt(write)))
            .collect(Collectors.toSet());
    // The monitors' field is always added, so that the set shows that a thread may be stopped.
    written.add(linker.monitor.id);
    return fields.containsAll(written) ? null : () -> fields.addAll(written);
  }

  /** No shortest execution has a read that only makes a try fail. */
  private boolean endsFailedTry(int event) {
    Graph graph = run.graph();
    ScenarioThread thread = run.thread(graph.thread(event));
    return event == thread.lastEvent
        && graph.isRead(event)
        && thread.state == State.WAITING
        && !thread.isInCycle()
        && thread.tryStart < thread.position
        && thread.silentSlot == null;
  }

  private boolean mayBeStale(int event) {
    Graph graph = run.graph();
    if (graph.locationOf(event) == Graph.NONE || !isChecked(graph.locationAt(event))) {
      return false;
    }
    Location location = graph.locationAt(event);
    boolean ofMonitor = fieldOf(location) == linker.monitor.id;
    if (ofMonitor
        && graph.mode(event) == Mode.ACQUIRE
        && graph.isRead(event)
        && !graph.updates(event)) {
      // The thread waits to enter, and does nothing else.
      return false;
    }
    boolean strong =
        ofMonitor
            || ((graph.mode(event) == Mode.PLAIN || graph.mode(event) == Mode.VOLATILE)
                && (!location.allowsRaces() || Races.partnerOf(graph, event) == Graph.NONE));
    return !strong || !graph.everyCauseHappensBefore(event);
  }

  private boolean isChecked(Location location) {
    return fields.contains(fieldOf(location));
  }

  private boolean isExhaustive() {
    return run.script().isSearch() && !run.script().retriesInRun();
  }

  private static int fieldOf(Location location) {
    return (int) (location.key() >> Integer.SIZE);
  }
}
