package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import dev.jmmcheck.memory.RefCell;
import java.util.concurrent.Exchanger;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** An {@code Exchanger} with one slot. The JDK's spins on random numbers, which is no wait. */
final class ShortcutExchanger<V> extends Exchanger<V> {
  private final RefCell<@Nullable Offer<V>> slot = new RefCell<>();

  private static final class Offer<V> {
    final V item;
    volatile @Nullable Offer<V> match;

    Offer(V item) {
      this.item = item;
    }
  }

  @Override
  public V exchange(V item) throws InterruptedException {
    try {
      return exchange(item, Timeouts.FOREVER, TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw new IllegalStateException("there is no time-out", e);
    }
  }

  @Override
  public V exchange(V item, long timeout, TimeUnit unit)
      throws InterruptedException, TimeoutException {
    StandInThread.throwIfInterrupted();
    var own = new Offer<>(item);
    while (true) {
      Offer<V> other = slot.getVolatile();
      if (other == null) {
        if (slot.compareAndSet(null, own)) {
          return awaitMatch(own, unit.toNanos(timeout));
        }
      } else if (slot.compareAndSet(other, null)) {
        other.match = own;
        return other.item;
      }
    }
  }

  private V awaitMatch(Offer<V> own, long nanos) throws InterruptedException, TimeoutException {
    while (true) {
      Offer<V> match = own.match;
      if (match != null) {
        return match.item;
      }
      boolean givesUp = !Timeouts.isForever(nanos) || StandInThread.isCurrentInterrupted();
      if (givesUp && slot.compareAndSet(own, null)) {
        StandInThread.throwIfInterrupted();
        Timeouts.expire(nanos);
        throw new TimeoutException();
      }
    }
  }
}
