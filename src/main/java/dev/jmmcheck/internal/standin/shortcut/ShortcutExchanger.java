package dev.jmmcheck.internal.standin.shortcut;

import dev.jmmcheck.internal.standin.thread.Permits;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import dev.jmmcheck.internal.standin.time.Timeouts;
import dev.jmmcheck.memory.RefCell;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * An {@code Exchanger} with one slot.
 *
 * <p><b>Skips:</b> the JDK's spinning on random numbers, which is no wait, and its further slots.
 *
 * <p><b>Sound because:</b> those only change which threads meet, and any two that wait at once can
 * meet here.
 *
 * <p><b>Guard:</b> none is needed, but for that of {@link Permits}.
 */
// Rewritten code calls the methods that only throw.
@SuppressWarnings("DoNotCallSuggester")
public final class ShortcutExchanger<V> {
  private final RefCell<@Nullable Offer<V>> slot = new RefCell<>();

  private static final class Offer<V> {
    final V item;
    volatile @Nullable Offer<V> match;

    Offer(V item) {
      this.item = item;
    }
  }

  ShortcutExchanger() {}

  public void giveUp() {
    throw Shortcuts.giveUpOnQueues();
  }

  public V exchange(V item) throws InterruptedException {
    try {
      return exchange(item, Timeouts.FOREVER, TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      throw new IllegalStateException("there is no time-out", e);
    }
  }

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
    Permits.beginWait();
    Timeouts.start(nanos);
    while (true) {
      Offer<V> match = own.match;
      if (match != null) {
        return match.item;
      }
      if (nanos > 0) {
        Permits.park();
      }
      boolean givesUp =
          !(Timeouts.isForever(nanos) || Timeouts.isPending())
              || StandInThread.isCurrentInterrupted();
      if (givesUp && slot.compareAndSet(own, null)) {
        StandInThread.throwIfInterrupted();
        Permits.timeOut(nanos);
        throw new TimeoutException();
      }
    }
  }
}
