package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.scenario.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The efficiency to expect of many workers. The real {@link TimeSlices}, {@link WorkPool} and
 * {@link Dealer} divide a recorded tree, on a clock that counts work. The tree stands for the top
 * of a search of 100 core-hours: each recorded run is a subtree that cannot be split.
 */
public final class Simulation implements Cluster {
  private static final double SECONDS_IN_ALL = 100 * 3600;

  // What is assumed, in seconds.
  private static final double START = 15;
  private static final double PER_ROUND = 0.1;
  private static final double PER_TASK = 0.001;
  private static final double PER_ITEM = 0.000_05;
  private static final double PER_REAL_RUN = 0.000_1;

  private static final Round ROUND = new Round(List.of(), 1, 0, 1, Deepening.NONE);

  private final RecordedTree tree;
  private final int workers;
  private final double secondsPerWork;
  private double clock = START;

  private Simulation(RecordedTree tree, int workers) {
    this.tree = tree;
    this.workers = workers;
    secondsPerWork = SECONDS_IN_ALL / tree.work();
  }

  /** The share of the cores' time that goes into the search, in rounds of time slices. */
  public static double ofCluster(RecordedTree tree, int cores) throws InterruptedException {
    var simulation = new Simulation(tree, cores);
    var pool = new WorkPool(SearchState.atStartOf(ROUND), Limits.DEFAULT, null);
    new TimeSlices(pool, simulation).run();
    return simulation.efficiency(pool.total());
  }

  /** The same for shards, until the slowest has ended. */
  public static double ofShards(RecordedTree tree, int count) {
    var simulation = new Simulation(tree, count);
    var dealer =
        new Dealer(tree, new Supervisor(null), Limits.DEFAULT, Dealing.of(new Shard(1, count)));
    long runsBefore = tree.runsOfFollowing();
    List<Dealer.Dealt> items = dealer.dealOut(ROUND.item(Range.EVERYTHING), false);
    simulation.clock += PER_REAL_RUN * (items.size() + tree.runsOfFollowing() - runsBefore);
    var total = new Tally();
    long[] work = new long[count];
    for (Dealer.Dealt item : items) {
      Tally own = Tally.of(item.counted());
      if (item.rest() != null) {
        own.add(tree.explore(ROUND.item(item.rest()), (done, canBeSplit) -> false).totals());
      }
      work[item.shard() - 1] += own.work();
      total.add(own.totals());
    }
    simulation.clock += Arrays.stream(work).max().orElseThrow() * simulation.secondsPerWork;
    return simulation.efficiency(total);
  }

  @Override
  public int cores() {
    return workers;
  }

  @Override
  public List<List<Slice>> explore(List<List<WorkItem>> tasks, Duration timeSlice) {
    double limit = timeSlice.toMillis() / 1000.0;
    double longest = 0;
    List<List<Slice>> answers = new ArrayList<>();
    for (List<WorkItem> task : tasks) {
      List<Slice> slices = new ArrayList<>();
      double used = 0;
      while (slices.size() < task.size() && used < limit) {
        double left = limit - used;
        long runsBefore = tree.runsOfFollowing();
        Slice slice =
            tree.explore(
                task.get(slices.size()), (work, canBeSplit) -> work * secondsPerWork >= left);
        used += slice.totals().work() * secondsPerWork;
        used += PER_REAL_RUN * (tree.runsOfFollowing() - runsBefore);
        slices.add(slice);
      }
      answers.add(slices);
      longest = Math.max(longest, used);
      clock += PER_TASK + PER_ITEM * task.size();
    }
    clock += PER_ROUND + longest;
    return answers;
  }

  private double efficiency(Tally explored) {
    if (explored.executions != tree.executions() || explored.work() != tree.work()) {
      throw new IllegalStateException("the parts do not add up to the tree");
    }
    return SECONDS_IN_ALL / workers / clock;
  }
}
