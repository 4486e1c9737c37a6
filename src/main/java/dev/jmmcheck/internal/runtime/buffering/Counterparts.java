package dev.jmmcheck.internal.runtime.buffering;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Restriction;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Matches the events of a candidate with those that a run of its cycle makes. */
final class Counterparts {
  /** An event that has no counterpart so far. */
  static final int UNMATCHED = -2;

  private final Candidate candidate;
  private final Graph old;
  private final int[] made;
  private final Map<Integer, Integer> oldThreads = new HashMap<>();
  private final Graph graph;
  private final Map<Integer, Integer> oldLocations = new HashMap<>();
  private final Set<Integer> openPromises = new TreeSet<>();
  private final Set<Pairing> refuted;
  private boolean hasRefuted;
  private int nextPosition;
  private int nextOfOthers;

  /** A location of the candidate, and one of the run that has been taken for it. */
  record Pairing(int oldLocation, int location) {}

  /**
   * Starts with the events that a copier has just taken over.
   *
   * @param refuted what earlier runs of the candidate have guessed wrongly; this run adds to it
   */
  Counterparts(Candidate candidate, Restriction copier, Graph graph, Set<Pairing> refuted) {
    this.refuted = refuted;
    this.graph = graph;
    this.candidate = candidate;
    old = candidate.graph();
    made = new int[old.size() + 1];
    made[old.size()] = UNMATCHED;
    for (int event = 0; event < old.size(); event++) {
      made[event] = UNMATCHED;
      if (copier.copyOf(event) != NONE) {
        match(event, copier.copyOf(event));
      }
      if (candidate.isPromise(event)) {
        openPromises.add(event);
      }
    }
    nextPosition = old.position(candidate.read());
  }

  /** The event that stands for an old one; NONE for NONE. */
  int of(int oldEvent) {
    return oldEvent == NONE ? NONE : made[oldEvent];
  }

  void match(int oldEvent, int event) {
    made[oldEvent] = event;
    if (oldEvent < old.size()) {
      oldLocations.putIfAbsent(graph.locationOf(event), old.locationOf(oldEvent));
    }
    openPromises.remove(oldEvent);
  }

  void matchThread(int oldThread, int thread) {
    oldThreads.put(thread, oldThread);
  }

  int oldThreadOf(int thread) {
    return oldThreads.getOrDefault(thread, thread);
  }

  Set<Integer> openPromises() {
    return openPromises;
  }

  /** The next event that another thread than the read's has to repeat, or NONE. */
  int nextOfOthers() {
    while (nextOfOthers < old.size()
        && (made[nextOfOthers] != UNMATCHED || candidate.isRedone(nextOfOthers))) {
      nextOfOthers++;
    }
    return nextOfOthers < old.size() ? nextOfOthers : NONE;
  }

  /** Whether it is the turn of the read's thread. The old order holds as far as it can. */
  boolean isTurnOfReader() {
    int other = nextOfOthers();
    if (openPromises.isEmpty() || other == NONE) {
      return !openPromises.isEmpty();
    }
    int thread = old.thread(candidate.read());
    int source = old.isRead(other) ? candidate.sourceOf(other) : NONE;
    return (nextPosition < old.eventCount(thread) && old.eventAt(thread, nextPosition) < other)
        || (source < other && of(source) == UNMATCHED);
  }

  /** The old event that the read's thread repeats by this one, or NONE if it has left its path. */
  int findRedone(int event) {
    int thread = old.thread(candidate.read());
    for (int position = nextPosition; position < old.eventCount(thread); position++) {
      int oldEvent = old.eventAt(thread, position);
      if (isAlike(oldEvent, event)) {
        nextPosition = position + (old.isRead(oldEvent) && old.updates(oldEvent) ? 2 : 1);
        return oldEvent;
      }
    }
    return NONE;
  }

  boolean isAlike(int oldEvent, int event) {
    return old.site(oldEvent) == graph.site(event)
        && old.kind(oldEvent) == graph.kind(event)
        && isOnSameVariable(oldEvent, event);
  }

  /** Whether another thread repeats its event. If not, its location was guessed wrongly. */
  boolean confirms(int oldEvent, int event) {
    if (isAlike(oldEvent, event)) {
      return true;
    }
    oldLocations.forEach(
        (location, oldLocation) -> {
          if (oldLocation == old.locationOf(oldEvent) || location == graph.locationOf(event)) {
            hasRefuted |= refuted.add(new Pairing(oldLocation, location));
          }
        });
    return false;
  }

  /** Whether a further run would pair the locations in another way. */
  boolean hasRefuted() {
    return hasRefuted;
  }

  /**
   * Two locations that are both new to the match are taken as one, until a read shows otherwise.
   */
  boolean isOnSameVariable(int oldEvent, int event) {
    int oldLocation = old.locationOf(oldEvent);
    Integer known = oldLocations.get(graph.locationOf(event));
    if (oldLocation == NONE || graph.locationOf(event) == NONE) {
      return oldLocation == graph.locationOf(event);
    }
    return known != null
        ? known == oldLocation
        : !oldLocations.containsValue(oldLocation)
            && !refuted.contains(new Pairing(oldLocation, graph.locationOf(event)))
            && old.locationAt(oldEvent).key() == graph.locationAt(event).key();
  }
}
