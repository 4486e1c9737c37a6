package dev.jmmcheck.structures.queue;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import java.util.ArrayList;
import java.util.List;

/**
 * Gives the nodes of a {@link LooQueue} addresses, which fit in a word beside an index. Every use
 * of a node reads its entry plainly and freeing writes it, so a use that is not ordered before the
 * free is a data race.
 *
 * @param <T> the type of the elements
 */
final class LooHeap<T> {
  static final int NULL = 0;

  private final List<RefCell<LooNode<T>>> entries = new ArrayList<>();

  LooHeap(int capacity) {
    for (int i = 0; i < capacity; i++) {
      entries.add(new RefCell<>());
    }
  }

  /**
   * Returns a later address for the node, or {@link #NULL} if no entry is free. Entries are reused
   * at once but addresses only after 2^32, so a stale address is not taken for a live one.
   */
  int allocate(LooNode<T> node, int after) {
    for (int step = 1; step <= entries.size(); step++) {
      int address = after + step;
      // Pairs with the release in free. The queue itself must publish the address.
      if (address != NULL && entry(address).compareAndExchangeAcquire(null, node) == null) {
        return address;
      }
    }
    return NULL;
  }

  LooNode<T> at(int address) {
    return requireNonNull(entry(address).getPlain(), "a node is used after it was freed");
  }

  void free(int address) {
    requireNonNull(entry(address).getPlain(), "a node is freed twice");
    // Pairs with the acquire in allocate.
    entry(address).setRelease(null);
  }

  int inUse() {
    int count = 0;
    for (int i = 0; i < entries.size(); i++) {
      count += entries.get(i).getOpaque() == null ? 0 : 1;
    }
    return count;
  }

  private RefCell<LooNode<T>> entry(int address) {
    return entries.get(Math.floorMod(address, entries.size()));
  }
}
