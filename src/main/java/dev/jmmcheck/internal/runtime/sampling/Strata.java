package dev.jmmcheck.internal.runtime.sampling;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.search.Search;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A weighted sample of the graphs of one level of the search's tree. Like graphs are merged: one of
 * the two, drawn by weight, takes both weights. So each graph keeps its expected weight.
 */
final class Strata {
  private final RandomGenerator random;
  private final int width;

  /** By the number of events, which says most about how much is left to run; then by kind. */
  private final NavigableMap<Integer, NavigableMap<Long, Member>> byEvents = new TreeMap<>();

  private int count;

  /** A graph that stands for {@code weight} of the level's. */
  static final class Member {
    Search search;
    double weight;
    Probe.@Nullable Branch branches;

    Member(Search search, double weight, Probe.@Nullable Branch branches) {
      this.search = search;
      this.weight = weight;
      this.branches = branches;
    }
  }

  Strata(RandomGenerator random, int width) {
    this.random = random;
    this.width = width;
  }

  /** Adds the current graph of a search, which may then move on. */
  @SuppressWarnings("ReferenceEquality")
  void add(Search search, double weight, Probe.@Nullable Branch branches) {
    var added = new Member(search, weight, branches);
    Member like =
        byEvents
            .computeIfAbsent(search.graph().size(), unused -> new TreeMap<>())
            .putIfAbsent(kindOf(search.graph()), added);
    Member heir = like != null ? merge(added, like) : ++count > width ? mergeTwo() : added;
    for (Member member : List.of(heir, added)) {
      if (member.search == search && (member == heir || added.weight > 0)) {
        member.search = search.ofCurrentGraph();
      }
    }
  }

  /** Empties it. */
  List<Member> takeAll() {
    List<Member> all =
        byEvents.values().stream().flatMap(kinds -> kinds.values().stream()).toList();
    byEvents.clear();
    count = 0;
    return all;
  }

  /** Merges the lightest of the largest group into its neighbour, and returns that. */
  private Member mergeTwo() {
    count--;
    NavigableMap<Long, Member> largest =
        Collections.max(byEvents.values(), Comparator.comparingInt(Map::size));
    if (largest.size() == 1) {
      return mergeNearestGroups();
    }
    long lightest =
        Collections.min(
                largest.entrySet(), Comparator.comparingDouble(each -> each.getValue().weight))
            .getKey();
    Member member = Objects.requireNonNull(largest.remove(lightest));
    Map.Entry<Long, Member> below = largest.lowerEntry(lightest);
    Map.Entry<Long, Member> above = largest.higherEntry(lightest);
    boolean down =
        above == null || (below != null && lightest - below.getKey() < above.getKey() - lightest);
    return merge(member, Objects.requireNonNull(down ? below : above).getValue());
  }

  private Member mergeNearestGroups() {
    int best = 0;
    int bestGap = Integer.MAX_VALUE;
    for (int events : byEvents.keySet()) {
      Integer lower = byEvents.lowerKey(events);
      if (lower != null && events - lower <= bestGap) {
        best = events;
        bestGap = events - lower;
      }
    }
    Member member = Objects.requireNonNull(byEvents.remove(best)).firstEntry().getValue();
    return merge(member, byEvents.lowerEntry(best).getValue().firstEntry().getValue());
  }

  private Member merge(Member gone, Member heir) {
    heir.weight += gone.weight;
    if (random.nextDouble() * heir.weight < gone.weight) {
      heir.search = gone.search;
      heir.branches = gone.branches;
    }
    gone.weight = 0;
    return heir;
  }

  /**
   * Near numbers mean like graphs. What counts most is how many reads a later write can still
   * revisit, which are those after the last that passed over a write.
   */
  private static long kindOf(Graph graph) {
    long revisitable = 0;
    long staleness = 0;
    int lastRead = 0;
    for (int event = 0; event < graph.size(); event++) {
      if (graph.isRead(event)) {
        Location location = graph.locationAt(event);
        int place = graph.place(graph.source(event));
        staleness += location.writeCount() - place;
        if (place < location.writeCount() && location.writeAt(place + 1) < event) {
          revisitable = 0;
        } else if (!graph.wasRevisited(event)) {
          revisitable++;
        }
        lastRead = event;
      }
    }
    int last = graph.size() - 1;
    int changed = graph.isWrite(last) && graph.isUpdate(last) ? lastRead : last;
    long kind = 2 * revisitable + (graph.wasRevisited(changed) ? 1 : 0);
    return (((kind << 16) + graph.stamp(changed)) << 24) + staleness;
  }
}
