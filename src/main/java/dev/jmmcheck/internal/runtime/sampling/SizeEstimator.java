package dev.jmmcheck.internal.runtime.sampling;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.heap.Labels;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.replay.Replayer;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.search.Search;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Outlook;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Estimates the size of the exhaustive search, a run at a time, as the mean of its probes. */
public final class SizeEstimator implements AutoCloseable {
  /** A search larger than this is not told from a still larger one. */
  public static final double IMMENSE = 1e24;

  private static final int MAX_WIDTH = 256;
  private static final int LOOP_BOUND = 8;

  /** Beside a run of the search, since each child is tried and many are copied. */
  private static final int COST_OF_RUN = 8;

  /** Runs as the search does, and has the locations named. */
  private static final Script NAMING =
      new Script() {
        @Override
        public boolean isSearch() {
          return true;
        }

        @Override
        public boolean allowsEpilogue() {
          return true;
        }

        @Override
        public boolean watchesSetup() {
          return true;
        }
      };

  /** These are not charged for, so that a hopeless search is known as such at once. */
  private static final int FREE_RUNS = 24;

  private final Check check;
  private final Execution execution;
  private final CountedRandom random;
  private final List<Mark> turningPoints = new ArrayList<>();
  private final Map<String, Double> byLocation = new HashMap<>();
  private final Map<String, Double> byThread = new HashMap<>();

  private Probe probe;
  private Mark mark = new Mark(0, 0, 0);
  private int probes;
  private long spent;
  private int runs;
  private boolean names;

  // Sums over the probes that have ended. A wider one is more precise, so it counts for more.
  private double widths;
  private double executions;
  private double work;

  /**
   * A place in a probe.
   *
   * @param draws the random numbers drawn before the probe began
   * @param probes how many had ended by then
   * @param runs those that it has made since
   */
  public record Mark(long draws, int probes, int runs) {}

  /**
   * How far an estimator has got.
   *
   * @param turningPoints the runs that have made a refinement or met an endless loop
   */
  public record Position(
      List<Mark> turningPoints,
      Mark next,
      long spent,
      int runs,
      double widths,
      double executions,
      double work) {}

  public SizeEstimator(Check check, Program program, Supervisor supervisor) {
    this.check = check;
    execution = new Execution(check, new Linker(program, Set.of()), supervisor, false);
    execution.loopBounds.setBound(check.limits().loopBoundOr(LOOP_BOUND));
    random = new CountedRandom(check.limits().seed());
    probe = newProbe();
  }

  /** Makes one run, and says how it has ended. After a failure or a limit it cannot go on. */
  public Ending step() {
    Search search = probe.search();
    boolean hadEndlessLoop = hasEndlessLoop();
    Ending ending = Runs.ofSearch(execution, search, names ? NAMING : Script.UNSCRIPTED);
    mark = new Mark(mark.draws, mark.probes, mark.runs + 1);
    boolean refines = ending == Ending.RESTART || ending == Ending.PINNED;
    if (refines || hasEndlessLoop() != hadEndlessLoop) {
      turningPoints.add(mark);
    }
    long cost = COST_OF_RUN * Work.ofRun(search.graph());
    if (refines) {
      execution.refine();
      startAfresh();
    } else if (ending == Ending.COMPLETE || ending == Ending.BLOCKED) {
      boolean goesOn =
          probe.advance(ending == Ending.COMPLETE, names ? noteBranches(search) : null);
      cost += probe.takeSpent();
      if (!goesOn) {
        endProbe();
      }
    }
    spent += ++runs > FREE_RUNS ? cost : 0;
    return ending;
  }

  public Position position() {
    return new Position(List.copyOf(turningPoints), mark, spent, runs, widths, executions, work);
  }

  /** Brings a new estimator to where another has stood, unless it is told to stop first. */
  public void restore(Position position, Supervisor supervisor) {
    for (Mark target : position.turningPoints) {
      runUpTo(target, supervisor);
    }
    runUpTo(position.next, supervisor);
    turningPoints.clear();
    turningPoints.addAll(position.turningPoints);
    spent = position.spent;
    runs = position.runs;
    widths = position.widths;
    executions = position.executions;
    work = position.work;
  }

  /** What its runs have cost, in units of {@link Work}. */
  public long spent() {
    return spent;
  }

  /** The work of the whole search. */
  public double work() {
    return hasEndlessLoop() ? Double.POSITIVE_INFINITY : mean(work, probe.work());
  }

  public double executions() {
    return mean(executions, probe.executions());
  }

  /** Whether the search is only as large as a bound that the user has not chosen. */
  public boolean hasEndlessLoop() {
    return check.limits().loopBound() == 0
        && execution.assumptions.made().containsKey(Assumption.LOOP_BOUND);
  }

  /** From now on also finds out where the search branches, which makes the runs slower. */
  public void beginNaming() {
    names = true;
    execution.sameTasks.beginTrial();
  }

  /** Ends the estimate. */
  public Outlook outlook(double seconds) {

    return new Outlook(
        Math.min(executions(), IMMENSE),
        seconds,
        Outlook.largestOf(byLocation),
        Outlook.largestOf(byThread),
        execution.sameTasks.wouldHelp());
  }

  /** Replays the graph whose run has just failed, for its trace. */
  public Findings confirmFailure(Program program, Supervisor supervisor) {
    return new Replayer(check, program, supervisor)
        .confirm(Runs.guideToFailure(execution, probe.search(), check));
  }

  @Override
  public void close() {
    execution.close();
  }

  /** Lets it go on after a run that was cut short. */
  public void dropProbe() {

    probe = newProbe();
  }

  public int runs() {
    return runs;
  }

  /** The probe under way will only grow, so it counts once it has passed the others. */
  private double mean(double sum, double underWay) {
    double ofEnded = widths == 0 ? 0 : sum / widths;
    return underWay > ofEnded
        ? (sum + probe.width() * underWay) / (widths + probe.width())
        : ofEnded;
  }

  /** Each run counts for every branch that has led to it. */
  private Probe.@Nullable Branch noteBranches(Search search) {
    Graph graph = search.graph();
    int event = search.changedEvent();
    Labels labels = execution.phase.labels();
    if (event == 0 || labels == null) {
      return null;
    }
    Slot slot =
        graph.locationOf(event) == Graph.NONE
            ? null
            : execution.locations.slotOf(graph.locationOf(event));
    var branches =
        new Probe.Branch(
            slot == null ? "choices, such as time-outs" : labels.variableName(slot),
            execution.run.thread(graph.thread(event)).displayName(),
            probe.branches());
    double runs = probe.width() * probe.weight();
    for (Probe.Branch branch = branches; branch != null; branch = branch.earlier()) {
      byLocation.merge(branch.location(), runs, Double::sum);
      byThread.merge(branch.thread(), runs, Double::sum);
    }
    return branches;
  }

  private void endProbe() {
    widths += probe.width();
    executions += probe.width() * probe.executions();
    work += probe.width() * probe.work();
    probes++;
    probe = newProbe();
  }

  private void startAfresh() {
    widths = 0;
    executions = 0;
    work = 0;
    probes = 0;

    byLocation.clear();
    byThread.clear();
    probe = newProbe();
  }

  private void runUpTo(Mark target, Supervisor supervisor) {
    random.moveTo(target.draws);
    probes = target.probes;
    probe = newProbe();
    for (int run = 0; run < target.runs && !supervisor.isStopping(); run++) {
      step();
    }
  }

  private Probe newProbe() {
    mark = new Mark(random.draws(), probes, 0);
    return new Probe(
        execution.newSearch(), random, (int) Math.min(2 * Math.pow(2, probes), MAX_WIDTH));
  }
}
