package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.events.Overlaps;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Labels;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.SymmetricCopies;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.trace.Violation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Memory off the heap. Each block is a byte array that lasts for one execution, and its address is
 * only a number. That number depends on nothing but who asks and what they have asked for before:
 * each thread, and each early initialiser, allocates upwards in a region of its own. No address is
 * used twice.
 */
@SuppressWarnings("ReferenceEquality") // A block belongs to one very buffer.
public final class OffHeap {
  // Addresses stay below 2^47, as real ones do, since some code keeps a tag in the upper bits.
  private static final long FIRST_ADDRESS = 1L << 45;
  private static final int REGION_BITS = 31;
  private static final int REGIONS = 1 << 14;

  private static final int MAX_BLOCK = 1 << 30;
  private static final int ALIGNMENT = 64;

  /** The distance between blocks, by which an overrun is told from an access to the next. */
  private static final int GAP = 4096;

  /** What new memory holds, so that code which relies on zeros fails. */
  private static final byte GARBAGE = (byte) 0xA5;

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final Heap heap;
  private final SymmetricCopies copies;
  private final EarlyInitialization early;
  private final Memory memory;
  private final Overlaps overlaps;
  private final Allocations allocations;

  /** Each access reads it and a free writes it, once the two have been seen to race. */
  private final LinkedField freed;

  private final TreeMap<Long, Block> blocks = new TreeMap<>();
  private final Map<Object, Region> regions = new HashMap<>();

  /** One allocation. */
  static final class Block {
    final long address;
    final byte[] bytes;

    /** By thread, the epoch of its last access. */
    private int[] epochs = {};

    private boolean isFreed;
    private boolean isOfBuffer;
    private @Nullable Object buffer;

    private Block(long address, byte[] bytes) {
      this.address = address;
      this.bytes = bytes;
    }
  }

  private static final class Region {
    final int number;
    long used = GAP;

    Region(int number) {
      this.number = number;
    }
  }

  public OffHeap(
      Linker linker,
      RunState run,
      RunPhase phase,
      Termination termination,
      Heap heap,
      SymmetricCopies copies,
      EarlyInitialization early,
      Memory memory,
      Overlaps overlaps,
      Allocations allocations) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.heap = heap;
    this.copies = copies;
    this.early = early;
    this.memory = memory;
    this.overlaps = overlaps;
    this.allocations = allocations;
    freed = linker.newField(LinkedField.Kind.FIELD, ValueType.BOOLEAN, "offHeap.freed");
  }

  public void reset() {
    blocks.clear();
    regions.clear();
  }

  public boolean isInUse() {
    return !blocks.isEmpty();
  }

  /** Whether a number is one of the addresses given out, which real memory knows nothing of. */
  public boolean isAddress(long number) {
    return blockNear(number) != null;
  }

  /** Does what {@code Unsafe.allocateMemory} does. */
  public long allocate(long size, LinkedSite site) {
    if (size == 0) {
      return 0;
    }
    Block block = newBlock(size, site);
    Arrays.fill(block.bytes, GARBAGE);
    return block.address;
  }

  /** Returns the address of zeroed memory, to be {@link #attach attached} to a direct buffer. */
  public long allocateForBuffer(int capacity, LinkedSite site) {
    Block block = newBlock(capacity, site);
    block.isOfBuffer = true;
    return block.address;
  }

  /** Makes a buffer the owner of a block, by the slot in which it keeps the address. */
  public void attach(Slot address, LinkedSite site) {
    Block block = blockAt(address.bits(), site);
    block.buffer = address.shadow.object;
    phase.noteHolder(block.bytes, address, site);
  }

  /** The size of the block that begins at an address. */
  public int sizeOf(long address, LinkedSite site) {
    return blockAt(address, site).bytes.length;
  }

  /** Does what {@code Unsafe.freeMemory} does. */
  public void free(long address, LinkedSite site) {
    if (address != 0) {
      Block block = blockAt(address, site);
      if (block.isOfBuffer) {
        throw fail("the memory of a direct buffer is freed, which its cleaner will do again");
      } else if (hasBeenFreed(block)) {
        throw fail("memory off the heap is freed twice");
      }
      markFreed(block, site);
    }
  }

  /** Frees the block that a direct buffer owns, if it has one that is not freed yet. */
  public void clean(Object buffer, LinkedSite site) {
    Block owned =
        blocks.values().stream().filter(block -> block.buffer == buffer).findAny().orElse(null);
    if (owned != null && !hasBeenFreed(owned)) {
      markFreed(owned, site);
    }
  }

  /** The block of an access. The execution fails unless all its bytes may be used. */
  Block reach(long address, long size, LinkedSite site) {
    Block block = requireBlockNear(address, site);
    requireWithin(address - block.address, size, block.bytes.length, "a block off the heap");
    if (hasBeenFreed(block)) {
      throw fail("memory off the heap is used after it was freed");
    }
    return block;
  }

  /** Fails the execution unless a range lies within the given number of bytes. */
  void requireWithin(long position, long size, long length, String whole) {
    if (position < 0 || size > length - position) {
      throw fail(
          "bytes %d..%d are outside %s of %d bytes"
              .formatted(position, position + size - 1, whole, length));
    }
  }

  /** Precedes each piece of an access, so that a free can tell whether it is ordered after it. */
  void noteAccess(Block block) {
    if (!phase.isAlone() && phase.earlyInitializer() == null) {
      ScenarioThread self = run.current();
      if (self.id >= block.epochs.length) {
        block.epochs = Arrays.copyOf(block.epochs, self.id + 1);
      }
      block.epochs[self.id] = self.epoch();
    }
  }

  private boolean hasBeenFreed(Block block) {
    if (freed.tracked) {
      return memory.getBits(stateOf(block), linker.engineSite("use")) != 0;
    }
    requireOwnedIfEarly(block);
    if (block.isFreed) {
      requireOrderAfterAccesses(block);
    }
    return block.isFreed;
  }

  private void markFreed(Block block, LinkedSite site) {
    if (freed.tracked) {
      memory.putBits(stateOf(block), site, 1);
    } else {
      requireOrderAfterAccesses(block);
      for (int thread = 0; !phase.isAlone() && thread < block.epochs.length; thread++) {
        overlaps.freesAfter(thread, block.epochs[thread], site);
      }
      block.isFreed = true;
      block.epochs = new int[0];
      noteAccess(block);
      run.current().changed(heap.shadow(block.bytes, -1));
    }
  }

  private void requireOrderAfterAccesses(Block block) {
    for (int thread = 0; !phase.isAlone() && thread < block.epochs.length; thread++) {
      if (!overlaps.follows(thread, block.epochs[thread]) && run.script().isSearch()) {
        throw termination.restart(freed::track);
      }
    }
  }

  private void requireOwnedIfEarly(Block block) {
    ClassState running = phase.earlyInitializer();
    if (running != null && heap.shadow(block.bytes, -1).initializer != running) {
      early.requireOrder();
    }
  }

  private Slot stateOf(Block block) {
    return heap.shadow(block.bytes, -1).hiddenState(freed);
  }

  private Block newBlock(long size, LinkedSite site) {
    if (size < 0) {
      throw new IllegalArgumentException();
    }
    Region region = currentRegion();
    if (size > MAX_BLOCK || region.used + size + GAP > 1L << REGION_BITS) {
      throw termination.refuse(
          site,
          site.site.operation()
              + " cannot be checked: a block may have 1 GiB, and a thread's blocks 2 GiB in all");
    }
    long address = FIRST_ADDRESS + ((long) region.number << REGION_BITS) + region.used;
    region.used += (size + GAP + ALIGNMENT - 1) & -ALIGNMENT;
    var block = new Block(address, new byte[(int) size]);
    allocations.bornArray(block.bytes);
    run.current().noteLastingEffect();
    Labels labels = phase.labels();
    if (labels != null) {
      labels.noteVariable(block.bytes, "offHeap");
    }
    blocks.put(address, block);
    return block;
  }

  private Region currentRegion() {
    ClassState initializer = phase.earlyInitializer();
    Object owner;
    int wanted;
    if (initializer != null) {
      // Its statics may hold the address, which means nothing in the next execution.
      early.noteAllocation();
      owner = initializer;
      wanted = REGIONS / 2 + Math.floorMod(initializer.info.name.hashCode(), REGIONS / 2);
    } else if (phase.isAside()) {
      owner = this;
      wanted = 0;
    } else {
      copies.revealIdentityOf(run.current());
      owner = run.current();
      wanted = Math.floorMod(pathOf(run.current()), REGIONS / 2);
    }
    Region region = regions.get(owner);
    if (region == null) {
      while (isTaken(wanted)) {
        wanted = (wanted + 1) % REGIONS;
      }
      region = new Region(wanted);
      regions.put(owner, region);
    }
    return region;
  }

  private boolean isTaken(int number) {
    return regions.values().stream().anyMatch(region -> region.number == number);
  }

  /** A thread's number in the graph depends on the order of the search, and this does not. */
  private static int pathOf(ScenarioThread thread) {
    return thread.parent == null ? 1 : 67 * pathOf(thread.parent) + thread.rank + 1;
  }

  /** The block that an address is in, or has only just missed. */
  private @Nullable Block blockNear(long address) {
    Map.Entry<Long, Block> below = blocks.floorEntry(address + GAP / 2);
    Block block = below == null ? null : below.getValue();
    return block != null && address >> REGION_BITS == block.address >> REGION_BITS ? block : null;
  }

  private Block requireBlockNear(long address, LinkedSite site) {
    Block block = blockNear(address);
    if (block == null && address >= 0 && address < GAP) {
      throw fail("memory off the heap is used through the null address");
    } else if (block == null) {
      throw termination.refuse(
          site,
          "%s cannot be checked: the address 0x%x is of no memory that the scenario has allocated"
              .formatted(site.site.operation(), address));
    }
    return block;
  }

  private Block blockAt(long address, LinkedSite site) {
    Block block = requireBlockNear(address, site);
    if (block.address != address) {
      throw fail("memory off the heap is freed by an address at which no block begins");
    }
    return block;
  }

  /** A real JVM would crash or be corrupted, so the scenario cannot recover by catching this. */
  private InternalError fail(String message) {
    var fault = new InternalError(message);
    if (!phase.isAside()) {
      early.requireEvents();
      termination.fail(
          new Failure(Violation.Kind.ASSERTION, List.of(run.current().id), List.of(), fault));
    }
    return fault;
  }
}
