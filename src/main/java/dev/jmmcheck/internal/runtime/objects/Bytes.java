package dev.jmmcheck.internal.runtime.objects;

import static dev.jmmcheck.internal.runtime.jvm.RawMemory.JVM;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.events.Overlaps;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.objects.OffHeap.Block;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.lang.reflect.Array;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Accesses primitive arrays and memory {@linkplain OffHeap off the heap} as bytes, by a base and an
 * offset as Unsafe does. A plain access is made in aligned pieces no larger than its word's grain;
 * any other is one piece. {@link Overlaps} relates pieces of different sizes.
 */
public final class Bytes {
  private static final boolean LITTLE_ENDIAN = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN;
  private static final long BYTE_ARRAY_BASE = JVM.arrayBaseOffset(byte[].class);

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final Heap heap;
  private final Memory memory;
  private final Overlaps overlaps;
  private final OffHeap offHeap;

  /** A place within an array, which is the block's if there is one. */
  private record Place(Object array, LinkedField elements, long position, @Nullable Block block) {}

  public Bytes(
      Linker linker,
      RunState run,
      RunPhase phase,
      Termination termination,
      Heap heap,
      Memory memory,
      Overlaps overlaps,
      OffHeap offHeap) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.heap = heap;
    this.memory = memory;
    this.overlaps = overlaps;
    this.offHeap = offHeap;
  }

  /** Whether an access of Unsafe's with this base and type is one of bytes. */
  public static boolean isOfBytes(@Nullable Object base, ValueType type) {
    return type != ValueType.REFERENCE && holdsBytes(base);
  }

  /** Whether values of this order have their bytes the other way round than this machine's. */
  public static boolean isReversed(boolean bigEndian) {
    return bigEndian == LITTLE_ENDIAN;
  }

  /** Makes the access of a site, and returns what its method would. */
  public @Nullable Object access(
      @Nullable Object base,
      long offset,
      @Nullable Object expected,
      @Nullable Object operand,
      ValueType type,
      boolean reversed,
      LinkedSite site) {
    Access access = site.access;
    int size = type.size();
    long value = access.operandCount() > 0 ? Boxes.unbox(operand, type) : 0;
    long stored = reversed ? type.reverseBytes(value) : value;
    Place place = locate(base, offset, size, site);
    if (!site.plain && place.position % size != 0) {
      throw termination.refuse(
          site,
          site.site.operation()
              + " cannot be checked: it is not aligned, so is not atomic; use an index that is a multiple of its size");
    }
    long found = 0;
    if (access.update() != Update.NONE) {
      long wanted = access.update().compares() ? Boxes.unbox(expected, type) : 0;
      found =
          update(
              place, reversed ? type.reverseBytes(wanted) : wanted, stored, type, reversed, site);
      if (access.answer() == Access.Answer.SUCCESS) {
        return memory.succeeded();
      }
    } else {
      for (int done = 0, piece; done < size; done += piece) {
        piece = !site.plain ? size : goesByteByByte(base, site) ? 1 : pieceAt(place, done, size);
        ValueType shown = piece == size ? type : ValueType.ofSize(piece);
        int shift = Byte.SIZE * (LITTLE_ENDIAN ? done : size - done - piece);
        if (access.kind() == EventKind.WRITE) {
          put(place, done, stored >> shift, shown, reversed, site);
        } else {
          long mask = -1L >>> (Long.SIZE - Byte.SIZE * piece);
          found |= (get(place, done, shown, reversed, site) & mask) << shift;
        }
      }
    }
    return access.kind() == EventKind.WRITE
        ? null
        : Boxes.box(reversed ? type.reverseBytes(found) : found, type);
  }

  /** Does what {@code Unsafe.setMemory} does. */
  public void fill(@Nullable Object base, long offset, long size, byte value, LinkedSite site) {
    requireBulk(base, offset, size);
    if (size > 0) {
      Place place = locate(base, offset, size, site);
      for (long done = 0, piece; done < size; done += piece) {
        piece = pieceAt(place, done, size);
        put(
            place,
            done,
            (value & 0xFF) * 0x0101010101010101L,
            ValueType.ofSize((int) piece),
            false,
            site);
      }
    }
  }

  /**
   * Does what {@code Unsafe.copyMemory} does.
   *
   * @param swapSize the size of the values whose bytes are reversed on the way, or 1
   */
  public void copy(
      @Nullable Object from,
      long fromOffset,
      @Nullable Object to,
      long toOffset,
      long size,
      int swapSize,
      LinkedSite site) {
    requireBulk(from, fromOffset, size);
    requireBulk(to, toOffset, size);
    if (size == 0) {
      return;
    }
    Place source = locate(from, fromOffset, size, site);
    Place target = locate(to, toOffset, size, site);
    if (swapSize == 1 && goesByteByByte(from, site) && goesByteByByte(to, site)) {
      for (long n = 0; n < size; n++) {
        long at = fromOffset < toOffset ? size - 1 - n : n;
        put(target, at, get(source, at, ValueType.BYTE, false, site), ValueType.BYTE, false, site);
      }
      return;
    }
    // The two may overlap.
    byte[] copied = new byte[Math.toIntExact(size)];
    for (int done = 0, piece; done < size; done += piece) {
      piece = pieceAt(source, done, size);
      ValueType type = ValueType.ofSize(piece);
      JVM.putBits(copied, BYTE_ARRAY_BASE + done, type, get(source, done, type, false, site));
    }
    ValueType swapped = ValueType.ofSize(swapSize);
    for (int done = 0; swapSize > 1 && done <= size - swapSize; done += swapSize) {
      long value = JVM.getBits(copied, BYTE_ARRAY_BASE + done, swapped);
      JVM.putBits(copied, BYTE_ARRAY_BASE + done, swapped, swapped.reverseBytes(value));
    }
    for (int done = 0, piece; done < size; done += piece) {
      piece = pieceAt(target, done, size);
      ValueType type = ValueType.ofSize(piece);
      put(target, done, JVM.getBits(copied, BYTE_ARRAY_BASE + done, type), type, false, site);
    }
  }

  /** Does what {@code Unsafe.reallocateMemory} may do: the block always moves. */
  public long reallocate(long address, long size, LinkedSite site) {
    long moved = offHeap.allocate(size, site);
    if (address != 0) {
      copy(null, address, null, moved, Math.min(size, offHeap.sizeOf(address, site)), 1, site);
      offHeap.free(address, site);
    }
    return moved;
  }

  private boolean goesByteByByte(@Nullable Object base, LinkedSite site) {
    return run.script().goesByteByByte()
        && base instanceof byte[]
        && site.site.origin() == Origin.FOREIGN;
  }

  private static boolean holdsBytes(@Nullable Object base) {
    return base == null || (base.getClass().isArray() && !(base instanceof Object[]));
  }

  private static void requireBulk(@Nullable Object base, long offset, long size) {
    if (size < 0 || !holdsBytes(base) || (base != null && offset < 0)) {
      throw new IllegalArgumentException();
    }
  }

  private Place locate(@Nullable Object base, long offset, long size, LinkedSite site) {
    site.noteAccessOfBytes();
    if (base == null) {
      Block block = offHeap.reach(offset, size, site);
      LinkedField elements = linker.traits(block.bytes, site).elements();
      return new Place(block.bytes, elements, offset - block.address, block);
    }
    LinkedField elements = linker.traits(base, site).elements();
    long position = offset - elements.offset;
    offHeap.requireWithin(
        position, size, (long) elements.scale * Array.getLength(base), "an array");
    return new Place(base, elements, position, null);
  }

  /** The size of the next piece of a plain access, of which some bytes are done. */
  private static int pieceAt(Place place, long done, long size) {
    long position = place.position + done;
    int grain = place.elements.ranges().grain(Array.getLength(place.array), position);
    return (int) Math.min(Long.lowestOneBit(position | grain), Long.highestOneBit(size - done));
  }

  private long get(Place place, long at, ValueType type, boolean reversed, LinkedSite site) {
    return memory.readsDirectly()
        ? JVM.getBits(place.array, place.elements.offset + place.position + at, type)
        : memory.getBits(slotAt(place, at, type, reversed), site);
  }

  private void put(
      Place place, long at, long value, ValueType type, boolean reversed, LinkedSite site) {
    if (phase.isDirect()) {
      JVM.putBits(place.array, place.elements.offset + place.position + at, type, value);
      run.current().changedOldState();
    } else {
      Slot slot = slotAt(place, at, type, reversed);
      memory.putBits(slot, site, bitsIn(slot, value));
    }
  }

  private long update(
      Place place, long expected, long operand, ValueType type, boolean reversed, LinkedSite site) {
    Slot slot = slotAt(place, 0, type, reversed);
    boolean adds = site.access.update() == Update.ADD;
    if (adds && slot.field.type != type && (type.isFloating() || slot.field.type.isFloating())) {
      throw termination.refuse(
          site, site.site.operation() + " cannot be checked: the memory holds another type");
    }
    return memory.updateBits(
        slot, site, bitsIn(slot, expected), bitsIn(slot, operand), adds && reversed);
  }

  private Slot slotAt(Place place, long at, ValueType type, boolean reversed) {
    if (place.block != null) {
      offHeap.noteAccess(place.block);
    }
    Slot slot =
        overlaps.slotOf(
            heap.shadow(place.array, -1), place.elements, place.position + at, type.size());
    slot.showAs(type, reversed);
    return slot;
  }

  /** An element of a boolean array holds a whole byte. */
  private static long bitsIn(Slot slot, long value) {
    return slot.field.type == ValueType.BOOLEAN ? (byte) value : slot.field.type.narrow(value);
  }
}
