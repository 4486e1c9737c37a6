package dev.jmmcheck.internal.history;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/**
 * The strongest real-time orders that the interleavings of one execution give its calls. Each is,
 * for each call, the set of those that ended before it started. Any other interleaving orders fewer
 * calls than one of these, so what fits them fits it.
 *
 * <p>An order is strongest if calls start as late and end as early as they can. So a step starts a
 * minimal set of calls that lets one end, and ends all that then can.
 */
final class RealTimeOrders implements Iterator<long[]> {
  private final long calls;
  private final long[] happensBefore;
  private final long[] startBeforeEnd;
  private final Deque<Prefix> open = new ArrayDeque<>();

  @SuppressWarnings("ArrayRecordComponent") // Moments are never compared.
  private record Prefix(long started, long ended, long[] order) {}

  RealTimeOrders(long calls, long[] happensBefore, long[] startBeforeEnd) {
    this.calls = calls;
    this.happensBefore = happensBefore;
    this.startBeforeEnd = startBeforeEnd;
    open.push(new Prefix(0, 0, new long[happensBefore.length]));
  }

  @Override
  public boolean hasNext() {
    return !open.isEmpty();
  }

  @Override
  public long[] next() {
    Prefix prefix = open.pop();
    while (prefix.ended != calls) {
      int known = open.size();
      for (long rest = calls & ~prefix.ended; rest != 0; rest = Bits.rest(rest)) {
        long starting = startBeforeEnd[Bits.first(rest)] & ~prefix.started;
        if (mayStart(starting, prefix) && isMinimal(Bits.first(rest), starting, prefix)) {
          open.push(after(prefix, starting));
        }
      }
      if (open.size() == known) {
        throw new IllegalStateException("the calls have no interleaving");
      }
      prefix = open.pop();
    }
    return prefix.order;
  }

  private boolean mayStart(long starting, Prefix prefix) {
    for (long rest = starting; rest != 0; rest = Bits.rest(rest)) {
      if (!Bits.within(happensBefore[Bits.first(rest)], prefix.ended)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether no call could end after fewer starts. Of calls that need the same starts, only the
   * first counts.
   */
  private boolean isMinimal(int call, long starting, Prefix prefix) {
    for (long rest = calls & ~prefix.ended; rest != 0; rest = Bits.rest(rest)) {
      long others = startBeforeEnd[Bits.first(rest)] & ~prefix.started;
      if (others == starting ? Bits.first(rest) < call : Bits.within(others, starting)) {
        return false;
      }
    }
    return true;
  }

  private Prefix after(Prefix prefix, long starting) {
    long[] order = prefix.order.clone();
    long started = prefix.started | starting;
    long ended = prefix.ended;
    for (long rest = started & ~prefix.ended; rest != 0; rest = Bits.rest(rest)) {
      int call = Bits.first(rest);
      if (Bits.has(starting, call)) {
        order[call] = prefix.ended;
      }
      if (Bits.within(startBeforeEnd[call], started)) {
        ended |= Bits.of(call);
      }
    }
    return new Prefix(started, ended, order);
  }
}
