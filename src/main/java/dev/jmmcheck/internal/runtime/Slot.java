package dev.jmmcheck.internal.runtime;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import org.jspecify.annotations.Nullable;

/** One location, for one execution: where its value really is, and what has been done to it. */
final class Slot {
  /** The {@link #user} of a location that has been read, or written by two threads. */
  static final int SHARED = -2;

  final Shadow shadow;
  final LinkedField field;
  final int index;
  final @Nullable Slot nextField;
  private final Object storage;
  private final long offset;

  /** The location in the graph, once an event has accessed it. */
  int location = NONE;

  /** The coherence-last write event so far, whose value real memory holds. */
  int storedWrite = NONE;

  // The last silent write.
  int writer = NONE;
  int writeEpoch;
  int writeTick;
  @Nullable LinkedSite writeSite;

  /** The silent reads since, one for each thread. */
  @Nullable SilentRead reads;

  /**
   * The one thread that has written it, while nobody has read it; see {@link RepeatedWriteGuard}.
   */
  int user = NONE;

  // The last write that was taken to leave nothing behind.
  @Nullable LinkedSite repeatedSite;
  int repeatedWriter;
  int repeatedEpoch;

  /** An early class initialiser that relies on this location not being written. */
  @Nullable ClassState readByInitializer;

  /** A thread's last silent read of a location. */
  static final class SilentRead {
    final int thread;
    final @Nullable SilentRead next;
    int epoch;
    LinkedSite site;

    SilentRead(int thread, int epoch, LinkedSite site, @Nullable SilentRead next) {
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
  }

  long key() {
    return (long) field.id << 32 | index;
  }

  long bits() {
    return RawMemory.JVM.getBits(storage, offset, field.type);
  }

  void storeBits(long value) {
    RawMemory.JVM.putBits(storage, offset, field.type, value);
  }

  @Nullable Object reference() {
    return RawMemory.JVM.getReference(storage, offset);
  }

  void storeReference(@Nullable Object value) {
    RawMemory.JVM.putReference(storage, offset, value);
  }
}
