package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.graph.ValueType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A kind of location: a field, the elements of one array type, or state that only the JVM holds.
 */
public final class LinkedField {
  /** The name of the location that stands for files, system properties and the like. */
  public static final String OUTSIDE = "the state outside the heap";

  /** What the locations stand for. */
  public enum Kind {
    FIELD,
    /** The one field of a cell or a simple atomic. */
    CELL,
    STATIC,
    ELEMENT,
    MONITOR,
    INITIALIZATION,
    /** What lies outside the heap. */
    FOREIGN
  }

  public final int id;
  public final Kind kind;
  public final ValueType type;

  /** As in {@code TraceLocation.field}. */
  public final String name;

  public long offset;
  public int scale;

  /** Where instances keep their shadow, or -1 if their class is not rewritten. */
  public long shadowOffset = -1;

  public @Nullable ClassState staticOwner;
  public int declaringClassId;
  public boolean isFinal;

  /** Whether it belongs to an immutable class of the JDK, so that real memory is always right. */
  public boolean isOfValue;

  public boolean racesAreDeliberate;

  /** Whether it is declared as an {@code Object}, as a container's field for its element is. */
  public boolean holdsAnyObject;

  /** Whether plain accesses are events; see {@code SilentAccesses}. */
  public boolean tracked;

  /** For the elements of a primitive array, the other ways to divide its bytes. */
  public @Nullable ByteRanges ranges;

  /** For one of those ranges, its first byte; or else -1. */
  public long position = -1;

  private Use plainReads = new Use();
  private Use otherReads = new Use();

  /** What {@code Retries} has learnt of one kind of read of the field. */
  public static final class Use {
    public boolean inFailedTries;
    public boolean mayRaceLater;

    // See UnconfirmedAccesses.
    public boolean readUnconfirmed;
    public boolean unsafeIfUnconfirmed;
    public @Nullable Class<?> onlyClass;
  }

  LinkedField(int id, Kind kind, ValueType type, String name) {
    this.id = id;
    this.kind = kind;
    this.type = type;
    this.name = name;
  }

  /** Whether unrelated variables share this one kind, so that it is better tracked site by site. */
  public boolean isGeneric() {
    return kind == Kind.CELL || kind == Kind.ELEMENT;
  }

  public boolean isRange() {
    return position >= 0;
  }

  public ByteRanges ranges() {
    return Objects.requireNonNull(ranges);
  }

  /** A range can race with any other of its array, so what is learnt of one holds for all. */
  void becomeRangeOf(LinkedField elements, long firstByte) {
    position = firstByte;
    plainReads = elements.plainReads;
    otherReads = elements.otherReads;
  }

  public Use use(boolean plainly) {
    return plainly ? plainReads : otherReads;
  }

  /** Makes its plain accesses events from now on. */
  public void track() {
    tracked = true;
  }

  /** Has a final field be an ordinary one from now on. */
  public void dropFinal() {
    isFinal = false;
  }
}
