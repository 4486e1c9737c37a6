package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.engine.Segment.Stop;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.sampling.Work;
import dev.jmmcheck.internal.runtime.threads.Ending;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shares out a search so that the result is that of one worker alone. Segments are kept in that
 * worker's order, and a failure, a limit or a restart counts only once all before it are finished.
 */
final class WorkPool {
  private final List<Segment> segments = new ArrayList<>();
  private final Deepening deepening;
  private long workOfEarlierSearches;
  private int weight;
  private int idleWorkers;
  private int untaken = 1;
  private boolean over;

  /** Whether a worker has nothing to do. Busy ones look at this between executions. */
  volatile boolean hasIdleWorker;

  WorkPool(Check check) {
    deepening = new Deepening(check);
    segments.add(new Segment(WorkItem.everything(deepening.firstBound())));
  }

  /** Waits for a segment, or returns null when the search is over. */
  synchronized @Nullable Segment take() throws InterruptedException {
    idleWorkers++;
    while (untaken == 0 && !over) {
      hasIdleWorker = true;
      wait();
    }
    idleWorkers--;
    for (Segment segment : segments) {
      if (!segment.taken && !over) {
        segment.taken = true;
        untaken--;
        return segment;
      }
    }
    return null;
  }

  /** Takes over the last part of a segment. */
  synchronized void split(Segment donor, WorkItem rest) {
    if (!donor.cancelled) {
      segments.add(segments.indexOf(donor) + 1, new Segment(rest));
      hasIdleWorker = idleWorkers > ++untaken;
      notifyAll();
    }
  }

  /**
   * Notes that a worker is done with its segment.
   *
   * @param halts whether it was told to stop, so that all figures so far should stand
   */
  synchronized void finish(Segment segment, @Nullable Stop stop, boolean halts) {
    if (segment.cancelled || over) {
      return;
    }
    segment.finished = true;
    segment.stop = stop;
    if (stop != null && !halts) {
      cancel(segments.subList(segments.indexOf(segment) + 1, segments.size()));
    }
    mergeFinished();
    Segment first = segments.get(0);
    if (segments.size() == 1 && first.finished) {
      conclude(first);
    }
    notifyAll();
  }

  /** Ends the search for workers that are still there. */
  synchronized void close() {
    over = true;
    segments.forEach(segment -> segment.cancelled = true);
    notifyAll();
  }

  /** Why the search has ended early, if it has. */
  synchronized @Nullable Stop stop() {
    return segments.get(0).stop;
  }

  /** Is told after a segment's first run. The very first is the same for any number of workers. */
  synchronized void noteClasses(int loaded) {
    weight = weight == 0 ? Work.weightOf(loaded) : weight;
  }

  /** See {@link Work#weightOf}. */
  synchronized int weight() {
    return weight;
  }

  /** Why the result is incomplete, given the limit that has stopped the search; or null. */
  synchronized @Nullable String whyIncomplete(@Nullable String limit) {
    return deepening.explain(limit, total().executions > 0);
  }

  /**
   * The work that one worker alone has at least done by now, with that of the searches that were
   * started again. At the end it is the same for any number of workers.
   */
  synchronized long sequentialWork() {
    Segment first = segments.get(0);
    boolean goesOn = first.finished && first.stop == null && segments.size() > 1;
    return workOfEarlierSearches + first.tally.work() + (goesOn ? segments.get(1).tally.work() : 0);
  }

  /** The figures so far, without outcomes where a worker is still adding to them. */
  synchronized Tally total() {
    var total = new Tally();
    for (Segment segment : segments) {
      total.addCounts(segment.tally);
      if (segment.finished) {
        total.addOutcomes(segment.tally);
      }
    }
    return total;
  }

  private void cancel(List<Segment> later) {
    for (Segment segment : later) {
      segment.cancelled = true;
      untaken -= segment.taken ? 0 : 1;
    }
    later.clear();
  }

  private void mergeFinished() {
    for (int i = segments.size() - 1; i > 0; i--) {
      Segment earlier = segments.get(i - 1);
      Segment later = segments.get(i);
      if (earlier.finished && later.finished) {
        earlier.tally.addCounts(later.tally);
        earlier.tally.addOutcomes(later.tally);
        // When time has run out, any failure that was found is worth more than saying so.
        if (earlier.stop == null || (later.stop != null && later.stop.ending() == Ending.FAILED)) {
          earlier.stop = later.stop;
        }
        segments.remove(i);
      }
    }
  }

  private void conclude(Segment whole) {
    Stop stop = whole.stop;
    int deeper = stop == null ? deepening.after(whole.item.loopBound(), whole.tally) : 0;
    if (deeper > 0) {
      startAgain(whole.item.boundedBy(deeper));
    } else if (stop != null
        && (stop.ending() == Ending.RESTART || stop.ending() == Ending.PINNED)) {
      startAgain(stop.where().restarted());
    } else {
      over = true;
    }
  }

  private void startAgain(WorkItem item) {
    workOfEarlierSearches += segments.get(0).tally.work();
    segments.set(0, new Segment(item));
    untaken++;
  }
}
