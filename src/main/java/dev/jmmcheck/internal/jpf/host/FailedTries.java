package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Keeps the dropping of failed tries from hiding a race. An access that only a failed try makes can
 * race with one that comes about only after its thread has left the loop, and no graph has both.
 * The later access then has a cause that does not happen before it. If the first pass of the search
 * sees both sorts of access to one field, a second pass lets each thread go on after one such try.
 */
public final class FailedTries {
  private final Graph graph;
  private final Trail trail;
  private final Changes changes;
  private final Set<Use> inFailedTries = new HashSet<>();
  private final Set<Use> afterUnorderedCause = new HashSet<>();
  private final Map<Integer, Map<Use, Moment>> latest = new HashMap<>();
  private final Map<Integer, Long> lastExposure = new HashMap<>();
  private final Map<Integer, Boolean> hasKept = new HashMap<>();
  private long lastLoopHead;
  private boolean secondPass;

  /** A sort of access. The field is empty for one by a library. */
  private record Use(String field, boolean writes, boolean plain) {
    boolean mayRaceWith(Use other) {
      // A library shares only arrays with the scenario's code.
      boolean alike =
          field.equals(other.field)
              || (field.isEmpty() && other.field.endsWith("[]"))
              || (other.field.isEmpty() && field.endsWith("[]"));
      return alike && (writes || other.writes) && (plain || other.plain);
    }
  }

  /** The time of the last loop head before an access, and its position in its thread. */
  private record Moment(long loopHead, int position) {}

  FailedTries(Graph graph, Trail trail, Changes changes) {
    this.graph = graph;
    this.trail = trail;
    this.changes = changes;
  }

  /** Returns false if there is no need for it. */
  public boolean beginSecondPass() {
    secondPass = true;
    return inFailedTries.stream().anyMatch(this::isSuspect);
  }

  boolean isSecondPass() {
    return secondPass;
  }

  void noteLoopHead(long time) {
    lastLoopHead = time;
  }

  /** Is told of each access once it is made. */
  void note(int thread, int position, Slot slot, boolean writes, boolean plain) {
    var use = new Use(slot.field(), writes, plain);
    var moment = new Moment(lastLoopHead, position);
    Map<Use, Moment> uses = latest.computeIfAbsent(thread, unused -> new HashMap<>());
    if (!moment.equals(uses.get(use))) {
      trail.put(uses, use, moment);
    }
    boolean isUnpublished =
        changes.madeSince(thread, slot.owner(), lastExposure.getOrDefault(thread, 0L));
    if (!secondPass && !isUnpublished && !graph.everyCauseHappensBefore(graph.lastEvent(thread))) {
      afterUnorderedCause.add(use);
    }
  }

  /** From now on, other threads may get at the objects that this one has made. */
  void noteExposure(int thread) {
    trail.put(lastExposure, thread, changes.now());
  }

  /** Whether the thread is to go on after the failed try that began at this time and position. */
  boolean keeps(int thread, long time, int tryStart) {
    // Up to its first choice of a write, a try reads what the successful one reads.
    int firstChoice = firstChoiceFrom(thread, tryStart);
    List<Use> uses =
        latest.getOrDefault(thread, Map.of()).entrySet().stream()
            .filter(
                entry ->
                    entry.getValue().loopHead >= time
                        && (entry.getKey().writes || entry.getValue().position > firstChoice))
            .map(Map.Entry::getKey)
            .toList();
    inFailedTries.addAll(uses);
    if (!secondPass || hasKept.containsKey(thread) || uses.stream().noneMatch(this::isSuspect)) {
      return false;
    }
    trail.put(hasKept, thread, true);
    return true;
  }

  private int firstChoiceFrom(int thread, int start) {
    int position = start;
    for (; position < graph.eventCount(thread); position++) {
      int event = graph.eventAt(thread, position);
      if (graph.isRead(event)
          && (graph.mode(event) != Mode.PLAIN || graph.locationAt(event).allowsRaces())) {
        break;
      }
    }
    return position;
  }

  private boolean isSuspect(Use use) {
    return afterUnorderedCause.stream().anyMatch(use::mayRaceWith);
  }
}
