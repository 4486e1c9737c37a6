package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Update;

/**
 * Decides whether a consistent graph stays consistent with its newest event. The {@code jmm} model
 * is RC11 (Lahav et al., PLDI 2017) with C++20's release sequences, and its rules live here:
 *
 * <ul>
 *   <li>sw and hb: the clocks that {@link dev.jmmcheck.internal.graph.Synchronization} keeps.
 *   <li>Coherence: {@link #floor}. Two reads may disagree with coherence order if one is plain,
 *       unless an acquire fence stands between them or the second is the same thread's update.
 *   <li>Atomicity: {@link #splitsUpdate}, and an update's write is placed just after its source.
 *   <li>SC: {@link VolatileOrder}.
 *   <li>No thin air: a read reads from an event stored before it, unless {@link LoadBuffering}
 *       allows the cycle and another execution has justified the write.
 * </ul>
 *
 * <p>{@code sc} replaces the SC rule by {@link Interleaving}, and {@code tso} by {@link
 * StoreOrder}. An instance holds scratch space, and serves one thread.
 */
public final class Consistency {
  private final MemoryModel model;
  private final Interleaving interleaving = new Interleaving();
  private final VolatileOrder volatileOrder = new VolatileOrder();
  private final StoreOrder storeOrder = new StoreOrder();

  private long steps;

  public Consistency(MemoryModel model) {
    this.model = model;
  }

  /** An empty graph whose happens-before is this model's. */
  public Graph newGraph() {
    return newGraph(false);
  }

  /** The same, for a search that may add dependencies of its own. */
  public Graph newGraph(boolean extraDependencies) {
    return new Graph(model != MemoryModel.JMM, extraDependencies);
  }

  /**
   * The earliest place in coherence order that a new read may read, or that a new write may follow.
   * The access must have no source or place yet.
   */
  public int floor(Graph graph, int access) {
    return floor(
        graph,
        graph.locationAt(access),
        graph.shape(access),
        graph.thread(access),
        graph.previous(access),
        graph.finalView(access));
  }

  /** The same for an access that is not in the graph. */
  public int floor(
      Graph graph, Location location, int shape, int thread, int previous, int finalView) {
    boolean plainReadsAreFree = Shape.kind(shape) == EventKind.READ && model == MemoryModel.JMM;
    boolean isFree = plainReadsAreFree && Shape.mode(shape) == Mode.PLAIN;
    boolean followsReads = !isFree || graph.hasAcquireFence();
    for (int place = location.writeCount(); place > 0; place--) {
      int write = location.writeAt(place);
      if (sees(graph, write, previous, finalView)) {
        return place;
      }
      int read = followsReads ? graph.newestReader(location, write) : NONE;
      for (; read != NONE; read = graph.earlierReader(read)) {
        if (sees(graph, read, previous, finalView)
            && (!(isFree || (plainReadsAreFree && graph.mode(read) == Mode.PLAIN))
                || (Shape.update(shape) != Update.NONE && graph.thread(read) == thread)
                || isFencedBefore(graph, read, previous))) {
          return place;
        }
      }
    }
    return 0;
  }

  /** Whether an acquire fence follows the read, and happens before the event or is it. */
  private static boolean isFencedBefore(Graph graph, int read, int event) {
    int thread = graph.thread(read);
    int end =
        graph.hasAcquireFence()
            ? Math.min(graph.happenedCount(event, thread), graph.eventCount(thread))
            : 0;
    for (int position = graph.position(read) + 1; position < end; position++) {
      int later = graph.eventAt(thread, position);
      if (graph.kind(later) == EventKind.FENCE && graph.mode(later).acquires()) {
        return true;
      }
    }
    return false;
  }

  /** Whether a new write just after {@code place} would stand between an update and its source. */
  public static boolean splitsUpdate(Graph graph, Location location, int place) {
    return place < location.writeCount() && graph.isUpdate(location.writeAt(place + 1));
  }

  /** About how many steps {@link #admitsNewest} has taken since this was last called. */
  public long takeSteps() {
    long taken = steps;
    steps = 0;
    return taken;
  }

  public void resetSteps(long count) {
    steps = count;
  }

  /** Checks the rule that spans locations, for a newest access that is coherent and atomic. */
  public boolean admitsNewest(Graph graph) {
    int newest = graph.size() - 1;
    int overwriter = Interleaving.overwriter(graph, newest);
    // A new cycle must leave the newest event, and only coherence order leads out of it.
    if (overwriter == NONE || (model == MemoryModel.JMM && graph.volatileEventCount() == 0)) {
      return true;
    }
    steps += graph.size();
    if (!interleaving.mustPrecede(graph, overwriter, newest)) {
      return true;
    }
    if (model == MemoryModel.JMM && !graph.allAccessesAreVolatile()) {
      steps += (long) graph.volatileEventCount() * graph.volatileEventCount();
    }
    return switch (model) {
      case SC -> false;
      case TSO -> !storeOrder.mustPrecede(graph, overwriter, newest);
      case JMM -> !graph.allAccessesAreVolatile() && volatileOrder.isAcyclic(graph);
    };
  }

  /** Checks every rule for a graph under {@code jmm} whose future reads all have their sources. */
  public boolean admitsWhole(Graph graph) {
    for (int event = 0; event < graph.size(); event++) {
      if (graph.isRead(event) && graph.place(graph.source(event)) < floor(graph, event)) {
        return false;
      }
      if (graph.isWrite(event)) {
        int before = graph.place(event) - 1;
        if (before < floor(graph, event)
            || (graph.isUpdate(event) && before != graph.place(graph.source(event - 1)))) {
          return false;
        }
      }
    }
    return model == MemoryModel.JMM
        && !LoadBuffering.hasKeptCycle(graph)
        && volatileOrder.isAcyclic(graph);
  }

  static boolean sees(Graph graph, int event, int previous, int finalView) {
    return graph.happensBefore(event, previous) || graph.happensBefore(event, finalView);
  }
}
