package dev.jmmcheck.internal.runtime.sampling;

import dev.jmmcheck.internal.graph.Graph;

/** A measure of effort that, unlike time, is the same on every machine and in every run. */
public final class Work {
  private static final int OF_EMPTY_RUN = 20;

  /** An event costs more in a longer run, since it has more writes to look at. */
  private static final int EVENTS_THAT_DOUBLE_THE_COST = 256;

  private static final int STEPS_PER_UNIT = 64;

  private static final int CLASSES_OF_SMALL_SCENARIO = 12;

  private Work() {}

  /** How much longer a unit takes in a scenario that uses this many classes, most of it unseen. */
  public static int weightOf(int classes) {
    return Math.max(1, classes / CLASSES_OF_SMALL_SCENARIO);
  }

  /** That of the checks of consistency, which outweigh the runs where there are many threads. */
  public static long ofSteps(long steps) {
    return steps / STEPS_PER_UNIT;
  }

  /** One unit for each event of a run of the search, and some for the run itself. */
  public static long ofRun(Graph graph) {
    long events = graph.size();
    return OF_EMPTY_RUN + events + events * events / EVENTS_THAT_DOUBLE_THE_COST;
  }
}
