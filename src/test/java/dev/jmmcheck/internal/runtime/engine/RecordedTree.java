package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.runtime.sampling.Runs;
import dev.jmmcheck.internal.runtime.sampling.Work;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.search.Search;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The runs of a whole search in order, each with its work. It gives the size of every subtree. */
public final class RecordedTree implements Explores {
  private static final int[] END = {-1};

  private final List<int[]> paths = new ArrayList<>();

  /** For each run, the node that is tried after it. */
  private final List<int[]> successors = new ArrayList<>();

  private final List<Totals> totals = new ArrayList<>();
  private long executions;
  private long work;

  /** The runs that lead to the items explored so far. */
  private long runsOfFollowing;

  private RecordedTree() {}

  /** Records a scenario that has no violation. */
  public static RecordedTree of(Class<?> type, String method, List<String> arguments) {
    var check =
        new Check(
            new Scenario(type.getName(), method, arguments),
            Semantics.DEFAULT,
            Limits.DEFAULT,
            type.getClassLoader(),
            Tuning.DEFAULT);
    var supervisor = new Supervisor(null);
    return supervisor.run(
        () -> record(check, supervisor),
        reason -> {
          throw new IllegalStateException(reason);
        },
        elapsed -> {});
  }

  public long executions() {
    return executions;
  }

  long work() {
    return work;
  }

  int runs() {
    return paths.size();
  }

  long runsOfFollowing() {
    return runsOfFollowing;
  }

  @Override
  public Slice explore(WorkItem item, Budget budget) {
    int[] first = toArray(item.range().first());
    int[] last = toArray(item.range().last());
    int found = Collections.binarySearch(paths, first, RecordedTree::compare);
    var tally = new Tally();
    Range rest = null;
    for (int steps = 0; steps < first.length; steps++) {
      int[] ancestor = Arrays.copyOf(first, steps);
      runsOfFollowing +=
          Collections.binarySearch(paths, ancestor, RecordedTree::compare) < 0 ? 0 : 1;
    }
    for (int run = found < 0 ? -found - 1 : found;
        run < runs() && isIn(paths.get(run), last);
        run++) {
      tally.executions += totals.get(run).executions();
      tally.spend(totals.get(run).work(), 0);
      int[] next = successors.get(run);
      if (next != END && isIn(next, last) && budget.isSpent(tally.work(), true)) {
        rest = item.range().from(Range.pathOf(next));
        break;
      }
    }
    return new Slice(tally.totals(), rest, null, 1, false);
  }

  private static RecordedTree record(Check check, Supervisor supervisor) {
    try (var execution =
        new Execution(check, new Linker(check.newProgram(), Set.of()), supervisor, false)) {
      var tree = new RecordedTree();
      Map<Long, Totals> shared = new HashMap<>();
      Search search = execution.newSearch();
      while (true) {
        Ending ending = Runs.ofWorker(execution, search);
        if (ending == Ending.RESTART || ending == Ending.PINNED) {
          execution.refine();
          tree = new RecordedTree();
          search = execution.newSearch();
          continue;
        }
        if (ending != Ending.COMPLETE && ending != Ending.BLOCKED) {
          throw new IllegalStateException("a run has ended as " + ending);
        }
        var run = new Tally();
        run.executions = ending == Ending.COMPLETE ? 1 : 0;
        run.spend(Work.ofRun(search.graph()), search.takeSteps());
        tree.add(
            search, shared.computeIfAbsent(2 * run.work() + run.executions, key -> run.totals()));
        if (!search.advance()) {
          return tree;
        }
      }
    }
  }

  private void add(Search search, Totals ofRun) {
    paths.add(search.path());
    successors.add(Objects.requireNonNullElse(search.nextPath(), END));
    totals.add(ofRun);
    executions += ofRun.executions();
    work += ofRun.work();
  }

  /** Whether a node comes no later than the end of a subtree. */
  private static boolean isIn(int[] node, int[] last) {
    return compare(node, last) <= 0 || Arrays.mismatch(node, last) == last.length;
  }

  private static int compare(int[] one, int[] other) {
    int at = Arrays.mismatch(one, other);
    return at < 0 || at == Math.min(one.length, other.length)
        ? one.length - other.length
        : other[at] - one[at];
  }

  private static int[] toArray(List<Integer> path) {
    return path.stream().mapToInt(Integer::intValue).toArray();
  }
}
