package dev.jmmcheck.internal.runtime.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a cluster busy, in rounds of time slices (Simsa and others, 2012). In each, every core gets
 * one task of several items, and returns what is left of them when the time is up.
 */
final class TimeSlices {
  /** Most subtrees are tiny, so a task needs many to last for its slice. */
  private static final int ITEMS_PER_CORE = 32;

  private static final Duration SHORTEST = Duration.ofMillis(125);
  private static final Duration LONGEST = Duration.ofSeconds(8);

  private final WorkPool pool;
  private final Cluster cluster;
  private Duration timeSlice = SHORTEST;
  private boolean exclusive;

  TimeSlices(WorkPool pool, Cluster cluster) {
    this.pool = pool;
    this.cluster = cluster;
  }

  /** Works until the search is over. */
  void run() throws InterruptedException {
    while (true) {
      int cores = exclusive ? 1 : Math.max(1, cluster.cores());
      List<WorkPool.Lease> leases = pool.takeAll(cores == 1 ? 1 : ITEMS_PER_CORE * cores);
      if (leases.isEmpty()) {
        return;
      }
      pool.reportAll(leases, explore(leases, Math.min(cores, leases.size())));
    }
  }

  private List<@Nullable Slice> explore(List<WorkPool.Lease> leases, int taskCount) {
    List<List<WorkItem>> tasks = new ArrayList<>();
    for (int i = 0; i < leases.size(); i++) {
      if (i < taskCount) {
        tasks.add(new ArrayList<>());
      }
      tasks.get(i % taskCount).add(leases.get(i).item());
    }
    List<List<Slice>> answers = cluster.explore(tasks, timeSlice);
    List<@Nullable Slice> slices = new ArrayList<>();
    int busyTasks = 0;
    for (int i = 0; i < leases.size(); i++) {
      List<Slice> answer = answers.get(i % taskCount);
      Slice slice = i / taskCount < answer.size() ? answer.get(i / taskCount) : null;
      slices.add(slice);
      exclusive |= slice != null && slice.exclusive();
      if (i + taskCount >= leases.size() && (slice == null || slice.rest() != null)) {
        busyTasks++;
      }
    }
    adjustTimeSlice((double) busyTasks / (exclusive ? 1 : Math.max(1, cluster.cores())));
    return slices;
  }

  /** A long slice saves rounds, and a short one gets new work to idle cores sooner. */
  private void adjustTimeSlice(double busyShare) {
    if (busyShare >= 0.9 && timeSlice.compareTo(LONGEST) < 0) {
      timeSlice = timeSlice.multipliedBy(2);
    } else if (busyShare < 0.7 && timeSlice.compareTo(SHORTEST) > 0) {
      timeSlice = timeSlice.dividedBy(2);
    }
  }
}
