package dev.jmmcheck.structures.queue;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.structures.lock.TurnSequencer;
import org.jspecify.annotations.Nullable;

/**
 * A blocking queue with room for one element, whose callers say in which order they go, after the
 * slots of Folly's MPMCQueue. Enqueues and dequeues each count their turns from 0, and each turn is
 * used once. A dequeue gets the element of the enqueue with the same turn.
 *
 * @param <T> the type of the elements
 */
public final class SingleElementQueue<T> {
  private final TurnSequencer sequencer = new TurnSequencer();
  private @Nullable T element;

  /** Makes an empty queue. */
  public SingleElementQueue() {}

  /** Stores the element, waiting until that of the turn before has been dequeued. */
  public void enqueue(long turn, T element) {
    requireNonNull(element, "element");
    sequencer.await(2 * turn);
    this.element = element;
    sequencer.complete(2 * turn);
  }

  /** Removes the element of this turn, waiting for it. */
  public T dequeue(long turn) {
    sequencer.await(2 * turn + 1);
    T taken = requireNonNull(element);
    element = null;
    sequencer.complete(2 * turn + 1);
    return taken;
  }
}
