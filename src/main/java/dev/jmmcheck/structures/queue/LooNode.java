package dev.jmmcheck.structures.queue;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.LongCell;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link LooQueue}: its slots, and what decides when it can be freed.
 *
 * @param <T> the type of the elements
 */
final class LooNode<T> {
  /** In a slot's state: whoever visits it last goes on with the scan for unconsumed slots. */
  static final int RESUME = 1;

  static final int READER = 2;
  static final int ELEMENT = 4;

  /** In the flags: every slot has had both its visitors. */
  static final int SLOTS_CONSUMED = 1;

  static final int ENQUEUERS_LEFT = 2;
  static final int DEQUEUERS_LEFT = 4;
  static final int ALL_FLAGS = SLOTS_CONSUMED | ENQUEUERS_LEFT | DEQUEUERS_LEFT;

  final List<Slot<T>> slots = new ArrayList<>();

  /** The successor's address, or {@link LooHeap#NULL}. */
  final IntCell next = new IntCell();

  /** Slow-path enqueuers. Low half: how many have left. High half: how many came, once known. */
  final LongCell enqueuers = new LongCell();

  /** The same for slow-path dequeuers. */
  final LongCell dequeuers = new LongCell();

  final IntCell flags = new IntCell();

  LooNode(int size, @Nullable T first) {
    for (int i = 0; i < size; i++) {
      slots.add(new Slot<>());
    }
    if (first != null) {
      slots.get(0).element = first;
      slots.get(0).state.setPlain(ELEMENT);
    }
  }

  static boolean isConsumed(int state) {
    return (state & (ELEMENT | READER)) == (ELEMENT | READER);
  }

  /**
   * One word in the original, so the element counts as part of the state: a thread that has updated
   * the state may still use the element after the node has been freed.
   */
  static final class Slot<T> {
    final IntCell state = new IntCell();
    @Nullable T element;
  }
}
