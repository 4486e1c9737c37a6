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
  private final Deque<Moment> open = new ArrayDeque<>();

  @SuppressWarnings("ArrayRecordComponent") // Moments are never compared.
  private record Moment(long started, long ended, long[] order) {}

  RealTimeOrders(long calls, long[] happensBefore, long[] startBeforeEnd) {
    this.calls = calls;
    this.happensBefore = happensBefore;
    this.startBeforeEnd = startBeforeEnd;
    open.push(new Moment(0, 0, new long[happensBefore.length]));
  }

  @Override
  public boolean hasNext() {
    return !open.isEmpty();
  }

  @Override
  public long[] next() {
    Moment moment = open.pop();
    while (moment.ended != calls) {
      int known = open.size();
      for (long rest = calls & ~moment.ended; rest != 0; rest = Bits.rest(rest)) {
        long starting = startBeforeEnd[Bits.first(rest)] & ~moment.started;
        if (mayStart(starting, moment) && isMinimal(Bits.first(rest), starting, moment)) {
          open.push(after(moment, starting));
        }
      }
      if (open.size() == known) {
        throw new IllegalStateException("the calls have no interleaving");
      }
      moment = open.pop();
    }
    return moment.order;
  }

  private boolean mayStart(long starting, Moment moment) {
    for (long rest = starting; rest != 0; rest = Bits.rest(rest)) {
      if (!Bits.within(happensBefore[Bits.first(rest)], moment.ended)) {
        return false;
      }
    }
    return true;
  }

  /** Of several calls that wait for the same set, the first stands for all. */
  private boolean isMinimal(int call, long starting, Moment moment) {
    for (long rest = calls & ~moment.ended; rest != 0; rest = Bits.rest(rest)) {
      long others = startBeforeEnd[Bits.first(rest)] & ~moment.started;
      if (others == starting ? Bits.first(rest) < call : Bits.within(others, starting)) {
        return false;
      }
    }
    return true;
  }

  private Moment after(Moment moment, long starting) {
    long[] order = moment.order.clone();
    long started = moment.started | starting;
    long ended = moment.ended;
    for (long rest = started & ~moment.ended; rest != 0; rest = Bits.rest(rest)) {
      int call = Bits.first(rest);
      if (Bits.has(starting, call)) {
        order[call] = moment.ended;
      }
      if (Bits.within(startBeforeEnd[call], started)) {
        ended |= Bits.of(call);
      }
    }
    return new Moment(started, ended, order);
  }
}
