package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.scenario.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Shares out a search so that the result is that of one worker alone. Segments are kept in that
 * worker's order, and a failure, a limit or a restart counts only once all before it are finished.
 * Figures arrive a whole slice at a time, so the state can be saved at any moment.
 */
final class WorkPool {

  private final Limits limits;
  private final @Nullable Dealing dealing;
  private List<Segment> segments = new ArrayList<>();
  private Round round;
  private int deal;
  private boolean awaitsDeal;
  private int idleWorkers;
  private boolean over;
  private @Nullable String haltReason;
  private @Nullable Throwable abortCause;

  /** Whether a worker has nothing to do. Busy ones look at this between executions. */
  volatile boolean hasIdleWorker;

  /** A segment that has been handed out, and what there is to explore in it. */
  record Lease(Segment segment, WorkItem item) {}

  /** Counts that are cheap to ask for. */
  record Counts(long executions, long work) {}

  WorkPool(SearchState start, Limits limits, @Nullable Dealing dealing) {
    this.limits = limits;
    this.dealing = dealing;
    round = start.round();
    load(start);
    synchronized (this) {
      settle();
    }
  }

  /**
   * Waits for a segment.
   *
   * @param deals whether the caller is the one to deal a new round out to the shards
   * @return null when the search is over, or there is a round for the caller to deal
   */
  synchronized @Nullable Lease take(boolean deals) throws InterruptedException {
    while (!over && !(awaitsDeal && deals)) {
      for (Segment segment : awaitsDeal ? List.<Segment>of() : reached()) {
        if (segment.isOpen() && !segment.taken) {
          return lease(segment);
        }
      }
      idleWorkers++;
      hasIdleWorker = true;
      wait();
    }
    return null;
  }

  /**
   * Waits for work, and hands out all of it. Each segment must be reported before the next call.
   *
   * @param wanted into how many segments to split it, if it can be
   * @return none when the search is over
   */
  synchronized List<Lease> takeAll(int wanted) throws InterruptedException {
    while (awaitsDeal && !over) {
      wait();
    }
    if (over) {
      return List.of();
    }
    int open = (int) reached().stream().filter(Segment::isOpen).count();
    for (int before = 0; before < open && open < wanted; ) {
      before = open;
      List<Segment> finer = new ArrayList<>();
      int reached = reached().size();
      for (int i = 0; i < segments.size(); i++) {
        Segment segment = segments.get(i);
        finer.add(segment);
        Segment back = i < reached && open < wanted && segment.isOpen() ? segment.splitOff() : null;
        if (back != null) {
          finer.add(back);
          open++;
        }
      }
      segments = finer;
    }
    return reached().stream().filter(Segment::isOpen).map(this::lease).toList();
  }

  /** Takes a local worker's slice. Returns the lease of the rest, if it is to go on with that. */
  synchronized @Nullable Lease report(Lease lease, Slice slice) {
    Segment segment = lease.segment;
    if (over || !segments.contains(segment)) {
      return null;
    }
    enter(segment, slice);
    boolean goesOn = segment.isOpen() && reached().contains(segment);
    Segment back = goesOn && idleWorkers > 0 && !slice.exclusive() ? segment.splitOff() : null;
    if (back != null) {
      segments.add(segments.indexOf(segment) + 1, back);
    }
    if (goesOn) {
      Lease rest = lease(segment);
      if (back != null) {
        wakeWorkers();
      }
      return rest;
    }
    settle();
    return null;
  }

  /** Takes the slices of all that {@link #takeAll} gave; null for a segment that was not begun. */
  synchronized void reportAll(List<Lease> leases, List<@Nullable Slice> slices) {
    for (int i = 0; i < leases.size() && !over; i++) {
      Slice slice = slices.get(i);
      leases.get(i).segment.taken = false;
      if (slice != null) {
        enter(leases.get(i).segment, slice);
      }
    }
    settle();
  }

  /** Notes that exploring a segment has thrown. */
  synchronized void fail(Lease lease, Throwable error) {
    lease.segment.error = error;
    report(lease, Slice.refused(lease.item, null));
  }

  /** Ends the search before its end. The figures of the slice that was cut short are shown. */
  synchronized void halt(String reason, @Nullable Lease lease, Totals cutShort) {
    if (!over) {
      haltReason = reason;
      if (lease != null) {
        lease.segment.uncounted = cutShort;
      }
      close();
    }
  }

  /** Ends the search for a fault that belongs to no segment. */
  synchronized void abort(Throwable cause) {
    abortCause = over ? abortCause : cause;
    halt("the cluster has failed", null, Totals.NONE);
  }

  synchronized @Nullable Throwable abortCause() {
    return abortCause;
  }

  /** Ends the search for workers that are still there. */
  synchronized void close() {
    over = true;
    askForReports();
    notifyAll();
  }

  synchronized void askForReports() {
    segments.forEach(segment -> segment.reportIsDue = true);
  }

  /** Waits a moment, and returns whether the search goes on. */
  synchronized boolean pause(Duration longest) throws InterruptedException {
    long end = System.nanoTime() + longest.toNanos();
    while (!over && !awaitsDeal && end - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
    return !over;
  }

  /** The whole of a new round, if it has yet to be dealt out to the shards. */
  synchronized @Nullable Lease takeUndealt() {
    return awaitsDeal && !over ? lease(segments.get(0)) : null;
  }

  /** Takes the slice in which an undealt round has come to its end. */
  synchronized void reportUndealt(Lease lease, Slice slice) {
    awaitsDeal = false;
    report(lease, slice);
  }

  synchronized void deal(List<SearchState.Stretch> items, int digest, int classes) {
    load(new SearchState(round.weighed(classes), digest, items, SamplingPosition.START, 0));
    settle();
  }

  synchronized SearchState state(SamplingPosition sampling, Duration elapsed) {
    List<SearchState.Stretch> stretches = segments.stream().map(Segment::stretch).toList();
    return new SearchState(round, deal, stretches, sampling, elapsed.toMillis());
  }

  synchronized Round round() {
    return round;
  }

  /** The first segment that has met a stop, if any. After a halt, it may have come too early. */
  synchronized @Nullable Segment stopped() {
    return segments.stream().filter(segment -> segment.stop != null).findFirst().orElse(null);
  }

  synchronized @Nullable String haltReason() {
    return haltReason;
  }

  /** Whether all of this process's work is done, and nothing in it has met a stop. */
  synchronized boolean hasPassed() {
    return over && segments.stream().allMatch(each -> each.rest == null || each.elsewhere);
  }

  /** Whether no other shard has anything that one worker would reach. */
  synchronized boolean isWhole() {
    return reached().stream().noneMatch(segment -> segment.elsewhere);
  }

  synchronized ShardEnd.Share share(long sampledDue) {
    List<ShardEnd.Piece> pieces =
        reached().stream()
            .filter(segment -> !segment.elsewhere)
            .map(each -> new ShardEnd.Piece(each.item, each.totals(), each.stop, each.isOpen()))
            .toList();
    boolean whole = isWhole() && pieces.stream().noneMatch(ShardEnd.Piece::open);
    return new ShardEnd.Share(round, deal, pieces, haltReason, whole, sampledDue);
  }

  /**
   * The work that one worker alone has at least done by now, with that of the earlier rounds. At
   * the end it is the same however the search was divided.
   */
  synchronized long sequentialWork() {
    return round.earlierWork() + counts(true).work;
  }

  synchronized Counts counts() {
    return counts(false);
  }

  synchronized Tally total() {
    var total = new Tally();
    for (Segment segment : reached()) {
      if (!segment.elsewhere) {
        total.add(segment.counted.totals());
        total.add(segment.uncounted);
      }
    }
    return total;
  }

  private Counts counts(boolean upToFirstGap) {
    var sum = new Tally();
    for (Segment segment : reached()) {
      if (!segment.elsewhere) {
        sum.addEffortOf(segment.counted);
        sum.spend(segment.uncounted.workOfRuns(), segment.uncounted.steps());
      }
      if (upToFirstGap && segment.isOpen()) {
        break;
      }
    }
    return new Counts(sum.executions, sum.work());
  }

  /** The segments up to the first stop, beyond which one worker would not get. */
  private List<Segment> reached() {
    int end = 0;
    while (end < segments.size() - 1 && segments.get(end).stop == null) {
      end++;
    }
    return segments.subList(0, end + 1);
  }

  private Lease lease(Segment segment) {
    segment.taken = true;
    segment.reportIsDue = false;
    return new Lease(segment, round.item(Objects.requireNonNull(segment.rest)));
  }

  private void enter(Segment segment, Slice slice) {
    round = round.weighed(slice.classes());
    segment.taken = false;
    segment.stop = slice.stop();
    if (slice.stop() == null) {
      segment.counted.add(slice.totals());
      segment.rest = slice.rest();
    } else {
      segment.uncounted = slice.totals();
    }
  }

  private void load(SearchState state) {
    askForReports();
    round = state.round();
    deal = state.deal();
    segments = new ArrayList<>(state.stretches().stream().map(Segment::new).toList());
    awaitsDeal = dealing != null && deal == 0 && Range.EVERYTHING.equals(segments.get(0).rest);
  }

  /** Joins finished segments, and decides what follows if none is left to explore. */
  private void settle() {
    joinFinished();
    Stop stop = reached().get(reached().size() - 1).stop;
    if (stop != null && stop.restarts()) {
      takeOverEarlierItems();
    }
    if (!over && reached().stream().noneMatch(Segment::isOpen)) {
      Round next = isWhole() ? round.next(total(), stop, limits) : null;
      if (next == null) {
        close();
      } else {
        load(SearchState.atStartOf(next));
      }
    }
    wakeWorkers();
  }

  private void wakeWorkers() {
    idleWorkers = 0;
    hasIdleWorker = false;
    notifyAll();
  }

  private void joinFinished() {
    List<Segment> joined = new ArrayList<>(segments.size());
    for (Segment segment : segments) {
      Segment earlier = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (earlier != null && earlier.rest == null && !earlier.elsewhere && !segment.elsewhere) {
        segment.absorb(earlier);
        joined.remove(joined.size() - 1);
      }
      joined.add(segment);
    }
    segments = joined;
  }

  /**
   * Only the first restart in the order counts. A shard that finds out which that is can go on with
   * the next round, and so can all others that meet any restart.
   */
  private void takeOverEarlierItems() {
    List<Segment> earlier = reached().stream().filter(segment -> segment.elsewhere).toList();
    if (dealing != null
        && earlier.stream().filter(each -> each.rest != null).count()
            <= dealing.itemsToTakeOver()) {
      earlier.forEach(segment -> segment.elsewhere = false);
    }
  }
}
