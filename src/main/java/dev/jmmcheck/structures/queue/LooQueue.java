package dev.jmmcheck.structures.queue;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.LongCell;
import org.jspecify.annotations.Nullable;

/**
 * The lock-free queue of Giersch and Nolte, for any number of threads. It is a list of arrays. Head
 * and tail each pack a node's address with an index, so one atomic addition reserves a slot. It
 * frees its own nodes, as soon as no thread can touch them again.
 *
 * <p>Accesses marked "published" are stronger here than in the authors' code. With their orderings,
 * uses of a node race with its allocation and its free, and a poll can give a false "empty". One
 * step is added, so that the head never passes the cached tail.
 *
 * @param <T> the type of the elements
 */
public final class LooQueue<T> {
  private final int nodeSize;
  private final LooHeap<T> heap;
  private final LongCell head;
  private final LongCell tail;

  /** The tail's node, or one before it. It keeps consumers off the tail while they are behind. */
  private final IntCell cachedTail;

  private final LongCell largestHeadIndex = new LongCell();
  private final LongCell largestTailIndex = new LongCell();

  /**
   * Makes an empty queue.
   *
   * @param nodeSize the slots in a node; the authors use 1024
   * @param maxNodes the most nodes at one time. Beside those with elements, allow one for each
   *     thread, and one more.
   * @throws IllegalArgumentException if the node size is less than 1, or maxNodes less than 2
   */
  public LooQueue(int nodeSize, int maxNodes) {
    if (nodeSize < 1 || maxNodes < 2) {
      throw new IllegalArgumentException(
          "needs at least 2 nodes of size 1, not " + maxNodes + " of size " + nodeSize);
    }
    this.nodeSize = nodeSize;
    heap = new LooHeap<>(maxNodes);
    int first = heap.allocate(new LooNode<>(nodeSize, null), LooHeap.NULL);
    head = new LongCell(pack(first, 0));
    tail = new LongCell(pack(first, 0));
    cachedTail = new IntCell(first);
  }

  /**
   * Adds the element.
   *
   * @throws IllegalStateException if it needs a node and all are in use. The queue stays usable,
   *     for up to 2^31 such failures in a row.
   */
  public void put(T element) {
    requireNonNull(element, "element");
    while (true) {
      // Pairs with the move of the tail: the node is initialised. Published: acquire.
      long reserved = tail.getAndAdd(1);
      int node = address(reserved);
      long index = index(reserved);
      if (index < nodeSize ? tryWrite(node, (int) index, element) : tryAppend(node, element)) {
        return;
      }
    }
  }

  /** Removes the oldest element, or returns null if there is none. */
  public @Nullable T poll() {
    while (!isEmpty()) {
      // Pairs with the move of the head, and with isEmpty. Published: acquire.
      long reserved = head.getAndAdd(1);
      int node = address(reserved);
      long index = index(reserved);
      if (index < nodeSize) {
        T element = tryRead(node, (int) index);
        if (element != null) {
          return element;
        }
      } else if (!tryAdvanceHead(reserved + 1)) {
        return null;
      }
    }
    return null;
  }

  /** Returns figures that are exact while no other thread uses the queue. */
  public Statistics statistics() {
    return new Statistics(
        heap.inUse(),
        Math.max(largestTailIndex.getOpaque(), index(tail.getOpaque())),
        Math.max(largestHeadIndex.getOpaque(), index(head.getOpaque())));
  }

  private boolean tryWrite(int node, int index, T element) {
    LooNode.Slot<T> slot = heap.at(node).slots.get(index);
    slot.element = element;
    // Pairs with tryRead, for the element, and with scan, for the free. Published: release.
    int state = slot.state.getAndAdd(LooNode.ELEMENT);
    if ((state & LooNode.READER) == 0) {
      return true;
    }
    abandon(slot);
    if ((state & LooNode.RESUME) != 0) {
      resumeScanAsProducer(node, index);
    }
    return false;
  }

  private @Nullable T tryRead(int node, int index) {
    LooNode.Slot<T> slot = heap.at(node).slots.get(index);
    // Pairs with tryWrite, for the element, and with scan, for the free. Published: acquire.
    int state = slot.state.getAndAdd(LooNode.READER);
    if ((state & LooNode.ELEMENT) == 0) {
      return null;
    }
    T element = slot.element;
    slot.element = null;
    if ((state & LooNode.RESUME) != 0) {
      resumeScanAsConsumer(node, index);
    }
    return element;
  }

  /** The slot's consumer came first, and has gone. */
  private void abandon(LooNode.Slot<T> slot) {
    slot.element = null;
  }

  /** Sees the tail off a full node, and tells whether the successor holds this element. */
  private boolean tryAppend(int full, T element) {
    long seen = tail.getOpaque();
    if (address(seen) != full) {
      leaveAsEnqueuer(full, 0);
      return false;
    }
    // Pairs with the link below, as this thread may publish the successor. Published: relaxed.
    int successor = heap.at(full).next.getAcquire();
    boolean linked = false;
    if (successor == LooHeap.NULL) {
      int fresh = allocate(full, element);
      // Pairs with the readers of next, and with itself if it fails. Published: release.
      successor = heap.at(full).next.compareAndExchange(LooHeap.NULL, fresh);
      linked = successor == LooHeap.NULL;
      if (linked) {
        successor = fresh;
      } else {
        discard(fresh);
      }
    }
    long visitors = move(tail, seen, pack(successor, 1), largestTailIndex);
    // Pairs with the acquire in isEmpty.
    cachedTail.compareAndExchangeRelease(full, successor);
    leaveAsEnqueuer(full, visitors);
    return linked;
  }

  private int allocate(int full, T element) {
    int fresh = heap.allocate(new LooNode<>(nodeSize, element), full);
    if (fresh == LooHeap.NULL) {
      leaveAsEnqueuer(full, 0);
      throw new IllegalStateException("all nodes are in use");
    }
    return fresh;
  }

  /** Another producer has linked its node first. */
  private void discard(int unlinked) {
    heap.free(unlinked);
  }

  private boolean isEmpty() {
    // Pairs with the additions to head: the tail below is no older. Published: a relaxed add.
    long first = head.getVolatile();
    // Pairs with the updates of the cache: the tail has got at least this far.
    int cached = cachedTail.getAcquire();
    if (cached != address(first)) {
      return false;
    }
    // Pairs with the additions to tail, and with its move. Published: relaxed.
    long last = tail.getVolatile();
    if (address(last) != cached) {
      // Pairs with the acquire above.
      cachedTail.compareAndExchangeRelease(cached, address(last));
      return false;
    }
    return index(first) >= nodeSize || index(first) >= index(last);
  }

  /** Sees the head off a drained node, unless that is the last. */
  private boolean tryAdvanceHead(long seen) {
    int drained = address(seen);
    if (index(seen) == nodeSize + 1L) {
      scan(drained, 0);
    }
    // Pairs with the move of the tail: then the link is visible. Published: acquire.
    if (address(tail.getVolatile()) == drained) {
      leaveAsDequeuer(drained, 0);
      return false;
    }
    // Pairs with the link in tryAppend.
    int successor = heap.at(drained).next.getAcquire();
    keepCacheAheadOfHead(drained, successor);
    leaveAsDequeuer(drained, move(head, seen, pack(successor, 0), largestHeadIndex));
    return true;
  }

  /**
   * Not in the authors' code. If the head passed the cache, the queue would never look empty, and
   * every poll would add to the head's index, without bound.
   */
  private void keepCacheAheadOfHead(int drained, int successor) {
    // Pairs with the acquire in isEmpty.
    cachedTail.compareAndExchangeRelease(drained, successor);
  }

  /**
   * Moves head or tail off the node on which it was seen. Returns how many threads overshot that
   * node, or 0 if another thread moved it.
   */
  private long move(LongCell end, long seen, long target, LongCell largestIndex) {
    long expected = seen;
    while (address(expected) == address(seen)) {
      // Pairs with the additions to that end: publishes the node. Published: release.
      long found = end.compareAndExchange(expected, target);
      if (found == expected) {
        raise(largestIndex, index(found));
        return index(found) - nodeSize;
      }
      expected = found;
    }
    return 0;
  }

  private static void raise(LongCell largest, long value) {
    long known = largest.getOpaque();
    while (known < value) {
      // Only a statistic: nothing releases it, so it orders nothing.
      long found = largest.compareAndExchangeAcquire(known, value);
      known = found == known ? value : found;
    }
  }

  private void resumeScanAsProducer(int node, int index) {
    scan(node, index + 1);
  }

  private void resumeScanAsConsumer(int node, int index) {
    scan(node, index + 1);
  }

  /** Flags the node if its slots are consumed, or leaves the scan to the last visitor of one. */
  private void scan(int node, int from) {
    for (int index = from; index < nodeSize; index++) {
      IntCell state = heap.at(node).slots.get(index).state;
      // Both pair with tryWrite and tryRead. The addition is published as relaxed.
      if (!LooNode.isConsumed(state.getAcquire())
          && !LooNode.isConsumed(state.getAndAdd(LooNode.RESUME))) {
        return;
      }
    }
    flag(node, LooNode.SLOTS_CONSUMED);
  }

  private void leaveAsEnqueuer(int node, long visitors) {
    if (countOut(heap.at(node).enqueuers, visitors)) {
      flag(node, LooNode.ENQUEUERS_LEFT);
    }
  }

  private void leaveAsDequeuer(int node, long visitors) {
    if (countOut(heap.at(node).dequeuers, visitors)) {
      flag(node, LooNode.DEQUEUERS_LEFT);
    }
  }

  /**
   * Tells whether the caller is the last to leave. One caller knows the visitors; others pass 0.
   */
  private static boolean countOut(LongCell counter, long visitors) {
    long step = (visitors << Integer.SIZE) + 1;
    // Pairs with itself: the last to leave comes after all the others. Published: release.
    long counts = counter.getAndAdd(step) + step;
    return counts >>> Integer.SIZE == index(counts);
  }

  private void flag(int node, int flag) {
    // Pairs with itself: the free comes after all three conditions.
    if (heap.at(node).flags.getAndAdd(flag) + flag == LooNode.ALL_FLAGS) {
      reclaim(node);
    }
  }

  private void reclaim(int node) {
    heap.free(node);
  }

  private static long pack(int address, int index) {
    return ((long) address << Integer.SIZE) + index;
  }

  private static int address(long word) {
    return (int) (word >>> Integer.SIZE);
  }

  private static long index(long word) {
    return word & 0xFFFF_FFFFL;
  }

  /**
   * How much room a queue uses.
   *
   * @param nodes the nodes that have not been freed
   * @param largestEnqueueIndex the largest index that the tail has had
   * @param largestDequeueIndex the largest index that the head has had
   */
  public record Statistics(int nodes, long largestEnqueueIndex, long largestDequeueIndex) {}
}
