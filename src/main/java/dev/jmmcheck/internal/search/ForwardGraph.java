package dev.jmmcheck.internal.search;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.model.Consistency;
import dev.jmmcheck.internal.model.Races;

/**
 * Builds one consistent graph from its start, with no revisits. Every graph of the search can be
 * built in this way, since program order and reads-from have no cycle.
 */
public final class ForwardGraph implements Exploration {
  private final Consistency consistency;
  private final Graph graph;
  private final Options options;
  private final Standstills standstills = new Standstills();
  private final Step scratch = new Step();
  private int racingAccess = NONE;

  /** Decides each event that has more than one option. */
  public interface Options {
    /**
     * Returns a number below {@code count}. For an access, 0 is the newest write or the last place
     * in coherence order, and each further number is one older.
     */
    int choose(int count, boolean ofAccess);
  }

  public ForwardGraph(Consistency consistency, Options options) {
    this.consistency = consistency;
    this.options = options;
    graph = consistency.newGraph();
  }

  @Override
  public Graph graph() {
    return graph;
  }

  @Override
  public int add(Step step) {
    int event = graph.add(step);
    if (graph.isRead(event)) {
      addRead(event);
    } else if (graph.isWrite(event)) {
      addWrite(event);
    } else if (graph.kind(event) == EventKind.CHOICE) {
      standstills.noteAdded(step.shape);
      graph.choose(options.choose((int) step.operand, false));
    }
    for (int access = event; access < graph.size() && step.location != NONE; access++) {
      if (racingAccess == NONE
          && !graph.locationAt(access).allowsRaces()
          && Races.partnerOf(graph, access) != NONE) {
        racingAccess = access;
      }
    }
    return event;
  }

  @Override
  public void retract(int firstEvent) {
    graph.cutAfter(firstEvent - 1);
  }

  @Override
  public int racingAccess() {
    return racingAccess;
  }

  @Override
  public boolean isDeadEnd(int lastEvent) {
    return false;
  }

  /** An option that is not consistent gives way to the next newer one; the newest always is. */
  private void addRead(int read) {
    Location location = graph.locationAt(read);
    int last = location.writeCount();
    int older = (graph.shape(read) & Shape.BLOCKING) != 0 ? 0 : last - floorOf(read);
    // Each source is an option twice if the read may also fail for no reason.
    int ways = (graph.shape(read) & Shape.MAY_FAIL) != 0 ? 2 : 1;
    int count = (older + 1) * ways;
    int option = count == 1 ? 0 : options.choose(count, true);
    while (!read(read, location.writeAt(last - option / ways), option % ways == 1)) {
      graph.cutAfter(read);
      option--;
    }
  }

  private boolean read(int read, int source, boolean fails) {
    graph.readFrom(source);
    graph.choose(fails && graph.valueRead(read) == graph.expected(read) ? 1 : 0);
    if (!consistency.admitsNewest(graph)) {
      return false;
    }
    if (!graph.updates(read)) {
      return true;
    }
    int write = graph.addWriteHalf(scratch);
    int place = graph.place(source);
    if (place < consistency.floor(graph, write)
        || Consistency.splitsUpdate(graph, graph.locationAt(write), place)) {
      return false;
    }
    graph.placeAfter(place);
    return consistency.admitsNewest(graph);
  }

  private int floorOf(int access) {
    return Math.max(consistency.floor(graph, access), standstills.floor(graph, access));
  }

  private void addWrite(int write) {
    Location location = graph.locationAt(write);
    int last = location.writeCount();
    int floor = floorOf(write);
    int place = last - (floor == last ? 0 : options.choose(last - floor + 1, true));
    while (Consistency.splitsUpdate(graph, location, place)) {
      place++;
    }
    graph.placeAfter(place);
    if (!consistency.admitsNewest(graph)) {
      graph.placeAfter(last);
    }
  }
}
