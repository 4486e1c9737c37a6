package dev.jmmcheck.internal.graph;

/**
 * Packs what the program says of an event into an int, so that one comparison tells whether a
 * re-run does the same thing.
 */
public final class Shape {
  /**
   * Since its last event, the thread has made an access to another location that is no event. Such
   * an access takes part in the order of volatile accesses.
   */
  public static final int AFTER_OTHER_ACCESS = 1 << 13;

  /** A weak compare-and-set that has not used up its failures in a row. */
  public static final int MAY_FAIL = 1 << 14;

  /** A compare-and-set after whose failure the thread waits, as in taking a lock. */
  public static final int BLOCKING = 1 << 15;

  /** The start of a thread that is identical to one started before, with only starts in between. */
  public static final int COPY = 1 << 16;

  /** An addition to a number whose bytes are stored in reverse order, as are the operand's. */
  public static final int REVERSED = 1 << 20;

  /**
   * A choice with one option, made when no thread could go on and time had to pass. Every older
   * event is final and is seen by every later atomic access, but does not happen before it.
   */
  public static final int STANDSTILL = 1 << 21;

  private static final EventKind[] KINDS = EventKind.values();
  private static final Mode[] MODES = Mode.values();
  private static final Update[] UPDATES = Update.values();
  private static final ValueType[] TYPES = ValueType.values();

  private Shape() {}

  /** The shape of an access. An update is given as its read, with the mode of the whole. */
  public static int of(EventKind kind, Mode mode, Update update, ValueType type) {
    return kind.ordinal() | mode.ordinal() << 3 | update.ordinal() << 6 | type.ordinal() << 9;
  }

  /** The shape of an event that has no location. */
  public static int of(EventKind kind, Mode mode) {
    return of(kind, mode, Update.NONE, ValueType.INT);
  }

  /** The shape with another type. */
  public static int withType(int shape, ValueType type) {
    return (shape & ~(15 << 9)) | (type.ordinal() << 9);
  }

  public static EventKind kind(int shape) {
    return KINDS[shape & 7];
  }

  public static Mode mode(int shape) {
    return MODES[shape >> 3 & 7];
  }

  public static Update update(int shape) {
    return UPDATES[shape >> 6 & 7];
  }

  public static ValueType type(int shape) {
    return TYPES[shape >> 9 & 15];
  }

  /** Whether this is a write, or the read of an update. */
  public static boolean mayWrite(int shape) {
    return is(shape, EventKind.WRITE) || update(shape) != Update.NONE;
  }

  /** The value that an update writes after reading {@code found}, if it succeeds. */
  public static long updated(int shape, long found, long operand) {
    ValueType type = type(shape);
    return (shape & REVERSED) == 0
        ? update(shape).apply(type, found, operand)
        : type.reverseBytes(type.add(type.reverseBytes(found), type.reverseBytes(operand)));
  }

  static boolean is(int shape, EventKind kind) {
    return (shape & 7) == kind.ordinal();
  }

  static int writeHalf(int readShape) {
    return of(EventKind.WRITE, mode(readShape), update(readShape), type(readShape));
  }
}
