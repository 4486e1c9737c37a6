package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the races that dropping failed tries would hide.
 *
 * <p>An access that only a failed try makes can race with one that another thread makes only after
 * the loop has ended. No explored graph has both. The later access then has a cause (through
 * program order and reads-from) that does not happen before it. If the first pass of the search
 * sees both kinds of access to one field, a second pass lets each thread continue after one such
 * try.
 */
public final class FailedTries {
  private final Graph graph;
  private final UndoLog undoLog;
  private final SideEffects sideEffects;
  private final Set<Use> inFailedTries = new HashSet<>();
  private final Set<Use> afterUnorderedCause = new HashSet<>();
  private final Map<Integer, Map<Use, Occurrence>> latest = new HashMap<>();
  private final Map<Integer, Long> lastPublication = new HashMap<>();
  private final Map<Integer, Boolean> hasKept = new HashMap<>();
  private long lastLoopHead;
  private boolean secondPass;

  /** A kind of access. The field is empty for an access by library code. */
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
  private record Occurrence(long loopHead, int position) {}

  FailedTries(Graph graph, UndoLog undoLog, SideEffects sideEffects) {
    this.graph = graph;
    this.undoLog = undoLog;
    this.sideEffects = sideEffects;
  }

  /** Returns false if the first pass saw no pair of accesses that could hide a race. */
  public boolean beginSecondPass() {
    secondPass = true;
    return inFailedTries.stream().anyMatch(this::mayHideRace);
  }

  boolean isSecondPass() {
    return secondPass;
  }

  void noteLoopHead(long time) {
    lastLoopHead = time;
  }

  /** Records an access that has just been made. */
  void note(int thread, int position, Slot slot, boolean writes, boolean plain) {
    var use = new Use(slot.field(), writes, plain);
    var occurrence = new Occurrence(lastLoopHead, position);
    Map<Use, Occurrence> uses = latest.computeIfAbsent(thread, unused -> new HashMap<>());
    if (!occurrence.equals(uses.get(use))) {
      undoLog.put(uses, use, occurrence);
    }
    boolean isUnpublished =
        sideEffects.allocatedSince(thread, slot.owner(), lastPublication.getOrDefault(thread, 0L));
    if (!secondPass && !isUnpublished && !graph.everyCauseHappensBefore(graph.lastEvent(thread))) {
      afterUnorderedCause.add(use);
    }
  }

  /** Records that the objects which this thread has allocated may now be reachable by others. */
  void notePublication(int thread) {
    undoLog.put(lastPublication, thread, sideEffects.now());
  }

  /** Whether the thread is to go on after the failed try that began at this time and position. */
  boolean keeps(int thread, long time, int tryStart) {
    // Up to its first read that can see several writes, a failed try equals the successful one.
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
    if (!secondPass || hasKept.containsKey(thread) || uses.stream().noneMatch(this::mayHideRace)) {
      return false;
    }
    undoLog.put(hasKept, thread, true);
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

  private boolean mayHideRace(Use use) {
    return afterUnorderedCause.stream().anyMatch(use::mayRaceWith);
  }
}
