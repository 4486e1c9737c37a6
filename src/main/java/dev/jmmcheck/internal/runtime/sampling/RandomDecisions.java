package dev.jmmcheck.internal.runtime.sampling;

import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.threads.NextStep;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Seeded decisions. No one way of picking threads finds every kind of bug, so samples take turns.
 */
@SuppressWarnings("ReferenceEquality") // There is one object for each thread and each location.
final class RandomDecisions implements Decisions {
  /** The chances that an access does not take the newest write or the last place. */
  private static final double[] STALENESS = {0, 0.03, 0, 0.12, 0.4};

  /** After this many steps in a row a thread gives way, since it may be waiting in a loop. */
  private static final int MAX_STREAK = 400;

  private enum Strategy {
    /**
     * A line of code at random, then a thread at it; so one checker is not lost among 100 writers.
     */
    BY_SITE,
    /** POS (Yuan, Yang and Gu, CAV 2018): a step keeps its priority until one conflicts with it. */
    PARTIAL_ORDER,
    /** A thread runs on, and is held back for long at a few points, as in PCT. */
    FEW_PREEMPTIONS,
    /** Like BY_SITE, but a thread mostly runs on. */
    BURSTS
  }

  /** Threads at one place are alike, as far as can be seen. */
  private record Place(int role, int site, @Nullable Slot slot) {}

  private final SplittableRandom random;
  private final Strategy strategy;
  private final double staleness;
  private final double preemption;
  private final IdentityHashMap<ScenarioThread, Double> priorities = new IdentityHashMap<>();
  private final IdentityHashMap<ScenarioThread, Integer> roles = new IdentityHashMap<>();
  private @Nullable ScenarioThread last;
  private int streak;

  /**
   * Makes those of one sample.
   *
   * @param length about how many steps an execution has
   */
  RandomDecisions(long seed, long sample, int length) {
    random = new SplittableRandom(new SplittableRandom(seed).nextLong() + sample).split();
    strategy = Strategy.values()[(int) (sample % Strategy.values().length)];
    staleness = STALENESS[(int) (sample % STALENESS.length)];
    preemption =
        strategy == Strategy.BURSTS
            ? 1.0 / (2 << random.nextInt(4))
            : (1.0 + random.nextInt(4)) / Math.max(length, 4);
  }

  @Override
  public void meet(ScenarioThread thread) {
    // All calls of a lock have one site, so a thread is also known by the calls of its first step.
    if (strategy == Strategy.BY_SITE || strategy == Strategy.BURSTS) {
      roles.put(thread, SourceLines.ofUser(new Throwable().getStackTrace()).hashCode());
    }
  }

  @Override
  public int choose(int count, boolean ofAccess) {
    if (!ofAccess) {
      return random.nextInt(count);
    }
    return random.nextDouble() < staleness ? 1 + random.nextInt(count - 1) : 0;
  }

  @Override
  public ScenarioThread pick(List<ScenarioThread> ready) {
    for (ScenarioThread thread : ready) {
      // A start, a join, a fence or a choice commutes with every other step.
      if (thread.nextStep.slot() == null && streak < MAX_STREAK) {
        streak++;
        return thread;
      }
    }
    ScenarioThread next =
        streak >= MAX_STREAK
            ? giveWay(ready)
            : switch (strategy) {
              case BY_SITE -> bySite(ready);
              case PARTIAL_ORDER -> byPartialOrder(ready);
              case FEW_PREEMPTIONS -> withFewPreemptions(ready);
              case BURSTS ->
                  last != null && ready.contains(last) && random.nextDouble() >= preemption
                      ? last
                      : bySite(ready);
            };
    streak = next == last && streak < MAX_STREAK ? streak + 1 : 0;
    last = next;
    return next;
  }

  private ScenarioThread giveWay(List<ScenarioThread> ready) {
    priorities.clear();
    return ready.get(random.nextInt(ready.size()));
  }

  private ScenarioThread bySite(List<ScenarioThread> ready) {
    ScenarioThread best = ready.get(0);
    long bestRank = Long.MIN_VALUE;
    int ties = 0;
    Map<Place, Long> ranks = new HashMap<>();
    for (ScenarioThread thread : ready) {
      var place =
          new Place(roles.getOrDefault(thread, 0), thread.nextStep.site(), thread.nextStep.slot());
      long rank = ranks.computeIfAbsent(place, unused -> random.nextLong());
      ties = rank > bestRank ? 0 : ties;
      if (rank >= bestRank && random.nextInt(++ties) == 0) {
        best = thread;
        bestRank = rank;
      }
    }
    return best;
  }

  private ScenarioThread byPartialOrder(List<ScenarioThread> ready) {
    ScenarioThread next = highest(ready);
    NextStep step = next.nextStep;
    for (ScenarioThread other : ready) {
      if (other == next
          || (other.nextStep.slot() == step.slot()
              && (step.mayWrite() || other.nextStep.mayWrite()))) {
        priorities.remove(other);
      }
    }
    return next;
  }

  private ScenarioThread withFewPreemptions(List<ScenarioThread> ready) {
    if (last != null && random.nextDouble() < preemption) {
      priorities.put(last, -random.nextDouble());
    }
    return highest(ready);
  }

  private ScenarioThread highest(List<ScenarioThread> ready) {
    ScenarioThread best = ready.get(0);
    double bestPriority = Double.NEGATIVE_INFINITY;
    for (ScenarioThread thread : ready) {
      double priority = priorities.computeIfAbsent(thread, unused -> random.nextDouble());
      if (priority > bestPriority) {
        best = thread;
        bestPriority = priority;
      }
    }
    return best;
  }
}
