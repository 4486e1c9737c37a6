package dev.jmmcheck.internal.graph;

import static dev.jmmcheck.internal.graph.EventTable.NONE;
import static dev.jmmcheck.internal.graph.EventTable.RELEASE_FENCE;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Synchronises-with, and the clocks that follow from it: a release write, or a release fence and a
 * later write; any chain of updates; then a read that acquires or comes before an acquire fence.
 */
public final class Synchronization {
  private final Graph graph;
  private final boolean opaqueSynchronizes;

  Synchronization(Graph graph, boolean opaqueSynchronizes) {
    this.graph = graph;
    this.opaqueSynchronizes = opaqueSynchronizes;
  }

  /** The releases that an event acquires, leaving out those that it already happened after. */
  public List<Integer> releasesAcquiredBy(int event) {
    List<Integer> releases = new ArrayList<>();
    if (graph.isRead(event) && acquires(event)) {
      acquire(event, graph.source(event), releases);
    } else if (graph.kind(event) == EventKind.FENCE && graph.mode(event).acquires()) {
      acquireEarlierReads(event, releases);
    }
    return releases;
  }

  void startClocks(int event) {
    startClock(graph.happensBefore, event);
    startClock(graph.causes, event);
    if (graph.hasExtraDependencies()) {
      startClock(graph.dependencies, event);
    }
    if (graph.kind(event) == EventKind.FENCE) {
      if (graph.mode(event).acquires()) {
        acquireEarlierReads(event, null);
      }
      if (graph.mode(event).releases()) {
        graph.set(event, RELEASE_FENCE, event);
      }
    }
  }

  void read(int read, int write) {
    if (write != NONE) {
      if (!graph.causes(write, read)) {
        graph.causes.join(read, write);
      }
      if (graph.hasExtraDependencies()) {
        graph.dependencies.join(read, write);
      }
      if (acquires(read)) {
        acquire(read, write, null);
      }
    }
  }

  private void startClock(Clocks clocks, int event) {
    clocks.copy(event, clocks, graph.previous(event));
    if (graph.kind(event) == EventKind.JOIN) {
      int joined = graph.otherThread(event);
      clocks.join(event, graph.lastEvent(joined));
      clocks.set(event, joined, graph.eventCount(joined) + 1);
    }
    clocks.set(event, graph.thread(event), graph.position(event) + 1);
  }

  private void acquireEarlierReads(int fence, @Nullable List<Integer> releases) {
    int thread = graph.thread(fence);
    for (int position = graph.position(fence) - 1; position >= 0; position--) {
      int event = graph.eventAt(thread, position);
      if (graph.isRead(event) && !acquires(event)) {
        acquire(fence, graph.source(event), releases);
      } else if (graph.kind(event) == EventKind.FENCE && graph.mode(event).acquires()) {
        return;
      }
    }
  }

  /** Walks a release sequence back from its end, into the event's clock or else into a list. */
  private void acquire(int event, int lastWrite, @Nullable List<Integer> releases) {
    int write = lastWrite;
    while (write != NONE) {
      int release = releases(write) ? write : graph.get(write, RELEASE_FENCE);
      if (release != NONE) {
        if (releases != null) {
          list(release, event, releases);
        } else if (!graph.happensBefore(release, event)) {
          graph.happensBefore.join(event, release);
        }
      }
      // An update that acquires and releases has the rest of the sequence in its own clock.
      if (!graph.isUpdate(write) || (release == write && acquires(write))) {
        return;
      }
      write = graph.source(graph.previous(write));
    }
  }

  private void list(int release, int event, List<Integer> releases) {
    if (!graph.happensBefore(release, graph.previous(event)) && !releases.contains(release)) {
      releases.add(release);
    }
  }

  private boolean acquires(int access) {
    Mode mode = graph.mode(access);
    return opaqueSynchronizes ? mode != Mode.PLAIN : mode.acquires();
  }

  private boolean releases(int access) {
    Mode mode = graph.mode(access);
    return opaqueSynchronizes ? mode != Mode.PLAIN : mode.releases();
  }
}
