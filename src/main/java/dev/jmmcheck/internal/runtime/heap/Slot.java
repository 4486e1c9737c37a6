package dev.jmmcheck.internal.runtime.heap;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import org.jspecify.annotations.Nullable;

/** One location, for one execution: where its value really is, and what has been done to it. */
public final class Slot {
  /** The {@link #user} of a location that has been read, or written by two threads. */
  public static final int SHARED = -2;

  public final Shadow shadow;
  public final LinkedField field;

  /** Of an element; -1 for other bytes of an array. */
  final int index;

  final @Nullable Slot nextField;
  private Object storage;
  private final long offset;

  /** The location in the graph, once an event has accessed it. */
  public int location = NONE;

  /** The coherence-last write event so far, whose value real memory holds. */
  public int storedWrite = NONE;

  /** The {@link Labels#version} at which its name was last held against the allowed races. */
  public int namesVersion;

  // The last silent write.
  public int writer = NONE;
  public int writeEpoch;
  public int writeTick;
  public @Nullable LinkedSite writeSite;

  /** The silent reads since, one for each thread. */
  public @Nullable SilentRead reads;

  /** The one thread that has written it, while nobody has read it; see {@code RepeatedWrites}. */
  public int user = NONE;

  // The last write that was taken to leave nothing behind.
  public @Nullable LinkedSite repeatedSite;
  public int repeatedWriter;
  public int repeatedEpoch;

  /** An early class initialiser that relies on this location not being written. */
  public @Nullable ClassState readByInitializer;

  // How a trace shows its values: as the access before its first event took them.
  ValueType shownType;
  boolean shownReversed;

  /** A thread's last silent read of a location. */
  public static final class SilentRead {
    public final int thread;
    public final @Nullable SilentRead next;
    public int epoch;
    public LinkedSite site;

    public SilentRead(int thread, int epoch, LinkedSite site, @Nullable SilentRead next) {
      this.thread = thread;
      this.epoch = epoch;
      this.site = site;
      this.next = next;
    }
  }

  Slot(
      Shadow shadow,
      LinkedField field,
      int index,
      Object storage,
      long offset,
      @Nullable Slot nextField) {
    this.shadow = shadow;
    this.field = field;
    this.index = index;
    this.storage = storage;
    this.offset = offset;
    this.nextField = nextField;
    shownType = field.type;
  }

  @SuppressWarnings("ReferenceEquality")
  void move(Object from, Object to) {
    storage = storage == from ? to : storage;
  }

  public long key() {
    return (long) field.id << 32 | Math.max(index, 0);
  }

  /** Where it begins within its primitive array. */
  public long firstByte() {
    return field.isRange() ? field.position : (long) field.scale * index;
  }

  public int size() {
    return field.type.size();
  }

  /** Whether a slot of the same array has some of its bytes, and is of another size. */
  public boolean overlapsInPart(Slot other) {
    return size() != other.size()
        && firstByte() < other.firstByte() + other.size()
        && other.firstByte() < firstByte() + size();
  }

  public void showAs(ValueType type, boolean reversed) {
    if (location == NONE) {
      shownType = type;
      shownReversed = reversed;
    }
  }

  public long bits() {
    return RawMemory.JVM.getBits(storage, offset, field.type);
  }

  public void storeBits(long value) {
    RawMemory.JVM.putBits(storage, offset, field.type, value);
  }

  public @Nullable Object reference() {
    return RawMemory.JVM.getReference(storage, offset);
  }

  public void storeReference(@Nullable Object value) {
    RawMemory.JVM.putReference(storage, offset, value);
  }
}
