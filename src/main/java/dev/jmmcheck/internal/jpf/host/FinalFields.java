package dev.jmmcheck.internal.jpf.host;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import java.util.HashMap;
import java.util.Map;

/**
 * A thread that gets an object after its constructor has ended reads its final fields as
 * constructed, and sees what the constructor had made reachable through them.
 */
public final class FinalFields {
  private final Graph graph;
  private final UndoLog undoLog;
  private final Map<Part, Freeze> freezes = new HashMap<>();
  private final Map<Seen, Integer> views = new HashMap<>();

  /** The final fields that one class declares, in one object. */
  private record Part(int object, String className) {}

  /** The end of a constructor, with its thread's number of events then, and the last of them. */
  private record Freeze(int thread, int position, int event) {}

  private record Seen(int thread, int object) {}

  FinalFields(Graph graph, UndoLog undoLog) {
    this.graph = graph;
    this.undoLog = undoLog;
  }

  public void freeze(int thread, int object, String className) {
    var part = new Part(object, className);
    if (!freezes.containsKey(part)) {
      undoLog.put(
          freezes, part, new Freeze(thread, graph.eventCount(thread), graph.lastEvent(thread)));
    }
  }

  /**
   * Notes a read of a final field, and tells whether it is sure to come after the constructor.
   *
   * @param referent the object read, or 0
   */
  public boolean read(int thread, int object, String className, int referent) {
    Freeze freeze = freezes.get(new Part(object, className));
    int last = graph.lastEvent(thread);
    boolean foreign = freeze != null && freeze.thread != thread;
    boolean frozen =
        freeze != null && (!foreign || graph.causeCount(last, freeze.thread) > freeze.position);
    if (freeze != null
        && foreign
        && frozen
        && graph.happenedCount(last, freeze.thread) <= freeze.position) {
      grant(thread, referent, freeze.event);
    } else {
      reach(thread, object, referent);
    }
    return frozen;
  }

  /** An object read from a holder inherits the holder's final-field guarantee. */
  void reach(int thread, int holder, int referent) {
    int view = viewOf(thread, holder);
    if (view != NONE) {
      grant(thread, referent, view);
    }
  }

  /** See {@link Step#finalView}. */
  int viewOf(int thread, int object) {
    return views.isEmpty() ? NONE : views.getOrDefault(new Seen(thread, object), NONE);
  }

  private void grant(int thread, int object, int event) {
    int known = viewOf(thread, object);
    if (object != 0
        && (known == NONE || graph.thread(known) != graph.thread(event) || known < event)) {
      undoLog.put(views, new Seen(thread, object), event);
    }
  }
}
