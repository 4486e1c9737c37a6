package dev.jmmcheck.internal.model;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Update;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The part of happens-before that is left if each event orders only what its Javadoc promises. An
 * execution in which the two orders bind an access alike is the same under either.
 *
 * <p>A clock here has two counts for each thread, one for its stores and one for its loads, and a
 * thread has one clock for its later loads and one for its later stores. Clocks are never changed.
 */
public final class PromisedOrder {
  private static final int[] EMPTY = {};

  /** What an event is promised to order. */
  public enum Promise {
    /** All that the model has it order. */
    ALL,
    /** Earlier stores before later stores, as {@code storeStoreFence}. */
    STORES,
    /** Earlier loads before later loads, as {@code loadLoadFence}. */
    LOADS,
    /** Volatile accesses alone, as the look at its permit by which {@code park} returns. */
    VOLATILES
  }

  /** Where a thread stands after an event. */
  private static final class View {
    Promise promise = Promise.ALL;
    int[] beforeLoads = EMPTY;
    int[] beforeStores = EMPTY;

    /** What its reads have met and an acquire fence would take in. */
    int[] unacquired = EMPTY;

    /** What its last release fence has later writes carry. */
    int[] fenced = EMPTY;

    /** How many of its events were there when it last put its loads before some store. */
    int orderedLoads;

    /** For a write or a start, what it carries to another thread. */
    int[] carried = EMPTY;

    View next() {
      var next = new View();
      next.beforeLoads = beforeLoads;
      next.beforeStores = beforeStores;
      next.unacquired = unacquired;
      next.fenced = fenced;
      next.orderedLoads = orderedLoads;
      return next;
    }

    /** An acquire also keeps the loads before an earlier {@code loadLoadFence} before stores. */
    void acquire(int[] clock) {
      beforeLoads = join(beforeLoads, clock);
      beforeStores = beforeLoads;
    }
  }

  private final Graph graph;
  private @Nullable View[] views;

  public PromisedOrder(Graph graph) {
    this.graph = graph;
    views = new View[graph.size()];
  }

  /** Takes in an event after its causes, in place of any that had its number. */
  public void add(int event, Promise promise) {
    int thread = graph.thread(event);
    int count = graph.position(event) + 1;
    View view = viewOf(thread, graph.previous(event)).next();
    view.promise = promise;
    switch (graph.kind(event)) {
      case READ -> read(view, event, promise);
      case WRITE -> write(view, event, promise);
      case FENCE -> fence(view, event, promise);
      case START -> view.carried = with(view.beforeLoads, thread, count, count);
      case JOIN -> {
        int joined = graph.otherThread(event);
        int end = graph.eventCount(joined) + 1;
        view.acquire(with(viewOf(joined, graph.lastEvent(joined)).beforeLoads, joined, end, end));
      }
      case CHOICE -> {}
    }
    if (event >= views.length) {
      views = Arrays.copyOf(views, 2 * event + 1);
    }
    views[event] = view;
  }

  /**
   * Like {@link Graph#happenedCount}, for the next access of a thread.
   *
   * @param last the thread's last event
   * @param stores whether that access {@link #onlyStores}
   * @param loads whether to count for the loads of {@code other}, or else for its stores
   */
  public int orderedCount(int thread, int last, boolean stores, int other, boolean loads) {
    View view = viewOf(thread, last);
    return entry(stores ? view.beforeStores : view.beforeLoads, 2 * other + (loads ? 1 : 0));
  }

  /** Whether an access is a store that does not itself follow its thread's earlier loads. */
  public static boolean onlyStores(int shape) {
    return Shape.mayWrite(shape)
        && Shape.update(shape) == Update.NONE
        && !Shape.mode(shape).releases();
  }

  /**
   * Whether only the model keeps an access from seeing or following an older write than it must
   * now, or keeps an earlier read from seeing it.
   */
  public boolean bindsLess(int access) {
    int floor = 0;
    int modelsFloor = 0;
    int other = graph.earlierAccess(access);
    for (; other != NONE; other = graph.earlierAccess(other)) {
      if (!Consistency.sees(graph, other, graph.previous(access), graph.finalView(access))) {
        if (graph.isWrite(access) && graph.isRead(other) && couldCloseCycle(other, access)) {
          return true;
        }
        continue;
      }
      boolean isRead = graph.isRead(other);
      int place = graph.place(isRead ? graph.source(other) : other);
      boolean isCoherent =
          !isRead
              || graph.isWrite(access)
              || (graph.mode(other) != Mode.PLAIN && graph.mode(access) != Mode.PLAIN);
      if (precedes(other, access)) {
        floor = isCoherent ? Math.max(floor, place) : floor;
      } else if (isRead && graph.isWrite(access) && !precedesByOwnWrite(other, access)) {
        return true;
      } else if (isCoherent || graph.hasAcquireFence()) {
        modelsFloor = Math.max(modelsFloor, place);
      }
    }
    return modelsFloor > floor;
  }

  /**
   * Whether a read causes a write, and only an event that does not promise it keeps the read before
   * the stores that lead there. {@link LoadBuffering} takes such a read as kept.
   */
  private boolean couldCloseCycle(int read, int write) {
    int thread = graph.thread(read);
    int end = graph.causeCount(write, thread);
    if (graph.mode(read).acquires() || end > graph.eventCount(thread)) {
      return false;
    }
    boolean keptByLess = false;
    boolean precedesStore = false;
    for (int position = graph.position(read) + 1; position < end; position++) {
      int event = graph.eventAt(thread, position);
      Promise promise = viewOf(thread, event).promise;
      boolean releases = graph.isWrite(event) && graph.mode(event).releases();
      if (promise != Promise.ALL) {
        if (promise == Promise.STORES && precedesStore) {
          return false;
        }
        keptByLess = true;
      } else if (graph.locationOf(event) == NONE
          ? graph.kind(event) != EventKind.CHOICE
          : releases && position == end - 1) {
        return false;
      }
      precedesStore |=
          releases || (graph.isWrite(event) && graph.locationOf(event) == graph.locationOf(read));
    }
    return keptByLess;
  }

  /** For two accesses to a location, of which the model orders the first before the second. */
  private boolean precedes(int earlier, int access) {
    int thread = graph.thread(access);
    boolean onlyLoads = graph.isRead(earlier) && !graph.mode(earlier).acquires();
    boolean stores = onlyStores(graph.shape(access));
    return graph.thread(earlier) == thread
        || (graph.mode(earlier) == Mode.VOLATILE && graph.mode(access) == Mode.VOLATILE)
        || graph.happensBefore(earlier, graph.finalView(access))
        || orderedCount(thread, graph.previous(access), stores, graph.thread(earlier), onlyLoads)
            > graph.position(earlier);
  }

  /** A load stays before its thread's next store to the same location. */
  private boolean precedesByOwnWrite(int read, int access) {
    for (int write = graph.earlierAccess(access);
        write > read;
        write = graph.earlierAccess(write)) {
      if (graph.isWrite(write)
          && graph.thread(write) == graph.thread(read)
          && precedes(write, access)) {
        return true;
      }
    }
    return false;
  }

  private void read(View view, int read, Promise promise) {
    if (promise == Promise.VOLATILES) {
      return;
    }
    if (graph.mode(read).acquires()) {
      view.acquire(carriedBy(graph.source(read)));
    } else {
      view.unacquired = join(view.unacquired, carriedBy(graph.source(read)));
    }
  }

  private void write(View view, int write, Promise promise) {
    view.carried = view.fenced;
    if (graph.mode(write).releases() && promise == Promise.ALL) {
      int count = graph.position(write) + 1;
      view.carried = with(view.beforeLoads, graph.thread(write), count, count);
      view.orderedLoads = count;
    }
    if (graph.isUpdate(write)) {
      view.carried = join(view.carried, carriedBy(graph.source(graph.previous(write))));
    }
  }

  private void fence(View view, int fence, Promise promise) {
    int thread = graph.thread(fence);
    int count = graph.position(fence) + 1;
    if (promise == Promise.LOADS) {
      view.beforeLoads = join(view.beforeLoads, view.unacquired);
    } else if (promise == Promise.STORES) {
      view.fenced = with(view.beforeStores, thread, count, view.orderedLoads);
    } else if (graph.mode(fence).acquires() || graph.mode(fence).releases()) {
      view.acquire(graph.mode(fence).acquires() ? view.unacquired : EMPTY);
      view.orderedLoads = count;
      // An acquire fence adds the loads to what an earlier storeStoreFence has ordered.
      boolean releases = graph.mode(fence).releases();
      int fenced = releases ? count : entry(view.fenced, 2 * thread);
      view.fenced = with(releases ? view.beforeLoads : view.fenced, thread, fenced, fenced);
    }
  }

  /** The view of a thread whose last event, or else whose start, is given. */
  private View viewOf(int thread, int last) {
    if (last != NONE && graph.thread(last) == thread) {
      return Objects.requireNonNull(views[last]);
    }
    var first = new View();
    first.acquire(carriedBy(last));
    return first;
  }

  private int[] carriedBy(int event) {
    View view = event == NONE || event >= views.length ? null : views[event];
    return view == null ? EMPTY : view.carried;
  }

  private static int entry(int[] clock, int index) {
    return index < clock.length ? clock[index] : 0;
  }

  private static int[] with(int[] clock, int thread, int stores, int loads) {
    int[] changed = Arrays.copyOf(clock, Math.max(clock.length, 2 * thread + 2));
    changed[2 * thread] = stores;
    changed[2 * thread + 1] = loads;
    return changed;
  }

  private static int[] join(int[] one, int[] other) {
    if (one.length == 0 || other.length == 0) {
      return one.length == 0 ? other : one;
    }
    int[] both = Arrays.copyOf(one, Math.max(one.length, other.length));
    for (int i = 0; i < other.length; i++) {
      both[i] = Math.max(both[i], other[i]);
    }
    return both;
  }
}
