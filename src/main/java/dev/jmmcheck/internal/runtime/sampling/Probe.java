package dev.jmmcheck.internal.runtime.sampling;

import dev.jmmcheck.internal.search.Search;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One pass through the search's tree by stratified sampling (Chen, SIAM J. Computing, 1992). The
 * children of the graphs of one level are sorted into strata of like graphs. One of each stratum,
 * drawn by weight, is run in place of all, and so takes their weights. The weighted sum over the
 * runs is an unbiased estimate of the whole tree, and precise if like graphs have like subtrees.
 */
final class Probe {

  // Of a large graph's many alternatives only an even part is tried, with more weight.
  private static final int FEWEST_ALTERNATIVES = 16;
  private static final int EVENTS_IN_ALTERNATIVES = 16_000;

  private final RandomGenerator random;
  private final int width;
  private final Deque<Strata.Member> level = new ArrayDeque<>();
  private final Strata nextLevel;
  private double executions;
  private double work;
  private long spent;

  /** Where a graph differs from its parent, and where that differs from its own. */
  record Branch(String location, String thread, @Nullable Branch earlier) {}

  /**
   * Starts at the root.
   *
   * @param width how many strata a level may have
   */
  Probe(Search search, RandomGenerator random, int width) {

    this.random = random;
    this.width = width;
    nextLevel = new Strata(random, width);
    level.add(new Strata.Member(search, 1, null));
  }

  int width() {
    return width;
  }

  double executions() {
    return executions;
  }

  double work() {
    return work;
  }

  /** What trying the alternatives has cost since this was last called. */
  long takeSpent() {
    long taken = spent;
    spent = 0;
    return taken;
  }

  /** The search whose graph is to be run next. */
  Search search() {
    return level.element().search;
  }

  /** How many runs of the whole search that run stands for. */
  double weight() {
    return level.element().weight;
  }

  @Nullable Branch branches() {
    return level.element().branches;
  }

  /** Counts that run, and returns whether there is another. */
  boolean advance(boolean complete, @Nullable Branch branches) {
    Strata.Member node = level.remove();
    Search search = node.search;
    executions += complete ? node.weight : 0;
    long ofRun = Work.ofRun(search.graph()) + Work.ofSteps(search.takeSteps());
    int most =
        Math.max(FEWEST_ALTERNATIVES, EVENTS_IN_ALTERNATIVES / Math.max(search.graph().size(), 1));
    int stride = 1 + search.alternatives() / (most + 1);
    search.thinOut(stride == 1 ? 0 : random.nextInt(stride), stride);

    while (search.advance()) {
      nextLevel.add(search, stride * node.weight, branches);
    }
    long ofAlternatives = Work.ofSteps(search.takeSteps());
    work += node.weight * (ofRun + (double) stride * ofAlternatives);
    spent += ofAlternatives;
    if (level.isEmpty()) {
      level.addAll(nextLevel.takeAll());
    }
    return !level.isEmpty();
  }
}
