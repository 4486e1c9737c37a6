package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * A kind of location: a field, the elements of one array type, or state that only the JVM holds.
 */
final class LinkedField {
  /** What the locations stand for. */
  enum Kind {
    FIELD,
    /** The one field of a cell or a simple atomic. */
    CELL,
    STATIC,
    ELEMENT,
    MONITOR,
    INITIALIZATION,
    /** All the state of a foreign object. */
    FOREIGN
  }

  final int id;
  final Kind kind;
  final ValueType type;

  /** As in {@code TraceLocation.field}. */
  final String name;

  long offset;
  int scale;

  /** Where instances keep their shadow, or -1 if their class is not rewritten. */
  long shadowOffset = -1;

  @Nullable ClassState staticOwner;
  int declaringClassId;
  boolean isFinal;
  boolean racesAreDeliberate;

  /** Whether plain accesses are events; see {@link SilentAccesses}. */
  boolean tracked;

  private final Use plainReads = new Use();
  private final Use otherReads = new Use();

  /** What {@link FailedReadGuard} has learnt of one kind of read of the field. */
  static final class Use {
    boolean inFailedTries;
    boolean mayRaceLater;
  }

  LinkedField(int id, Kind kind, ValueType type, String name) {
    this.id = id;
    this.kind = kind;
    this.type = type;
    this.name = name;
  }

  /** Whether unrelated variables share this one kind, so that it is better tracked site by site. */
  boolean isGeneric() {
    return kind == Kind.CELL || kind == Kind.ELEMENT || kind == Kind.FOREIGN;
  }

  Use use(boolean plainly) {
    return plainly ? plainReads : otherReads;
  }
}
