package dev.jmmcheck.internal.graph;

import static dev.jmmcheck.internal.graph.EventKind.READ;
import static dev.jmmcheck.internal.graph.EventKind.WRITE;

import java.util.Arrays;

/** The attributes of a graph's events, a row each in flat arrays. An event is its row's index. */
public abstract sealed class EventTable permits Graph {
  /** No event, thread or location. As the source of a read, the initial value. */
  public static final int NONE = -1;

  static final int SHAPE = 0;
  static final int THREAD = 1;
  static final int POSITION = 2;
  static final int PREVIOUS = 3;
  static final int LOCATION = 4;
  static final int SOURCE = 5;
  static final int STAMP = 6;
  static final int PLACE = 7;
  static final int EARLIER_ACCESS = 8;
  static final int NEWEST_READER = 9;
  static final int EARLIER_READER = 10;
  static final int SITE = 11;
  static final int FINAL_VIEW = 12;
  static final int OBJECT_COUNT = 13;
  static final int RELEASE_FENCE = 14;
  static final int CHOSEN = 15;
  static final int ENDS_THREAD = 16;
  static final int COLUMNS = 17;

  int[] rows = new int[64 * COLUMNS];
  long[] values = new long[64 * 2];
  int size;

  final int get(int event, int column) {
    return rows[event * COLUMNS + column];
  }

  final void set(int event, int column, int value) {
    rows[event * COLUMNS + column] = value;
  }

  final int addRow() {
    if (size * COLUMNS == rows.length) {
      rows = Arrays.copyOf(rows, 2 * rows.length);
      values = Arrays.copyOf(values, 2 * values.length);
    }
    return size++;
  }

  public final int size() {
    return size;
  }

  public final int shape(int event) {
    return get(event, SHAPE);
  }

  public final EventKind kind(int event) {
    return Shape.kind(shape(event));
  }

  public final boolean isRead(int event) {
    return Shape.is(shape(event), READ);
  }

  public final boolean isWrite(int event) {
    return Shape.is(shape(event), WRITE);
  }

  /** The mode; both halves of an update have the mode of the whole. */
  public final Mode mode(int event) {
    return Shape.mode(shape(event));
  }

  /** Whether this is a half of a read-modify-write, or the read of one that failed. */
  public final boolean isUpdate(int event) {
    return Shape.update(shape(event)) != Update.NONE;
  }

  public final int thread(int event) {
    return get(event, THREAD);
  }

  /** How many events of its thread come before this one. */
  public final int position(int event) {
    return get(event, POSITION);
  }

  /** The event before in program order; for a thread's first, the one that started it. */
  public final int previous(int event) {
    return get(event, PREVIOUS);
  }

  public final int locationOf(int event) {
    return get(event, LOCATION);
  }

  /** The write that a read reads from. */
  public final int source(int read) {
    return get(read, SOURCE);
  }

  /** The thread that a start or a join names. */
  public final int otherThread(int event) {
    return (int) operand(event);
  }

  /** Orders events by when the search first added them. */
  public final int stamp(int event) {
    return get(event, STAMP);
  }

  /** A write's place in coherence order: 0 for the initial value, and while it has none. */
  public final int place(int write) {
    return write == NONE ? 0 : get(write, PLACE);
  }

  /** The next older access to the same location. */
  public final int earlierAccess(int access) {
    return get(access, EARLIER_ACCESS);
  }

  /** The next older read of the same write. */
  public final int earlierReader(int read) {
    return get(read, EARLIER_READER);
  }

  public final int site(int event) {
    return get(event, SITE);
  }

  /** See {@link Step#finalView}. */
  public final int finalView(int event) {
    return get(event, FINAL_VIEW);
  }

  /** See {@link Step#operand}. */
  public final long operand(int event) {
    return values[2 * event];
  }

  public final long expected(int event) {
    return values[2 * event + 1];
  }

  /** The option that a choice took, or 1 for a weak compare-and-set that fails for no reason. */
  public final int chosen(int event) {
    return get(event, CHOSEN);
  }

  /** Whether the event's thread is known to end after it. */
  public final boolean endsThread(int event) {
    return get(event, ENDS_THREAD) != 0;
  }

  public final void setEndsThread(int event, boolean ends) {
    set(event, ENDS_THREAD, ends ? 1 : 0);
  }

  /** Copies into {@code step} what the program asked for at an event. */
  public final void describe(int event, Step step) {
    step.reset(thread(event), shape(event), site(event));
    step.location = locationOf(event);
    step.operand = operand(event);
    step.expected = expected(event);
    step.finalView = finalView(event);
  }
}
