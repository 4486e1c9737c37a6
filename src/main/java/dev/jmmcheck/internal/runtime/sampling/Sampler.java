package dev.jmmcheck.internal.runtime.sampling;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.Consistency;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.replay.Replayer;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs one random execution after another. The same seed gives the same ones. */
public final class Sampler implements AutoCloseable {
  /** How often a sample may go round an endless loop, if the user has given no bound. */
  private static final int LOOP_BOUND = 100;

  private final Check check;
  private final Program program;
  private final Supervisor supervisor;
  private final Execution execution;
  private final Consistency consistency;
  private final List<Start> turningPoints = new ArrayList<>();
  private boolean mayRaiseBound;
  private boolean boundIsRaised;
  private long samples;
  private long work;
  private int length;
  private Graph graph;
  private @Nullable FailingSample failing;

  /** All that a sample's decisions depend on: its number, and the length of the one before. */
  public record Start(long sample, int length) {}

  /**
   * How far a sampler has got.
   *
   * @param turningPoints the samples that have made a refinement or changed the bound
   */
  public record Position(List<Start> turningPoints, Start next, long work) {}

  public Sampler(Check check, Program program, Supervisor supervisor) {
    // Mirror images are told apart by the order of their events, which is random here.
    this.check = check.with(check.tuning().without(Reduction.SYMMETRY));
    this.program = program;
    this.supervisor = supervisor;
    execution = new Execution(this.check, new Linker(program, Set.of()), supervisor, false);
    execution.loopBounds.setBound(check.limits().loopBoundOr(LOOP_BOUND));
    mayRaiseBound = check.limits().loopBound() == 0;
    consistency = new Consistency(check.semantics().model());
    graph = consistency.newGraph();
  }

  /** Runs the next sample, and says how it has ended. It makes the refinements that this needs. */
  public Ending next() {
    while (true) {
      var sample =
          new Sample(
              execution.run,
              consistency,
              new RandomDecisions(check.limits().seed(), samples, length));
      Ending ending = Runs.ofSample(execution, sample);
      graph = sample.graph();
      if (ending == Ending.RESTART || ending == Ending.PINNED) {
        execution.refine();
      } else if (!adjustsBound(ending)) {
        samples++;
        work += sample.work() + Work.ofSteps(consistency.takeSteps());
        length = sample.turns().size();
        failing = failureOf(sample, ending);
        return ending;
      }
      var start = new Start(samples, length);
      if (!turningPoints.contains(start)) {
        turningPoints.add(start);
      }
    }
  }

  public Position position() {
    return new Position(List.copyOf(turningPoints), new Start(samples, length), work);
  }

  /** Brings a new sampler to where another has stood. */
  public void restore(Position position) {
    for (Start start : position.turningPoints) {
      moveTo(start);
      next();
    }
    moveTo(position.next);
    work = position.work;
  }

  public long samples() {
    return samples;
  }

  /** What the samples have cost, in units of {@link Work}. */
  public long work() {
    return work;
  }

  /** That of the last sample. */
  public Graph graph() {
    return graph;
  }

  /** Where the last sample's outcome and limit, and the assumptions so far, are to be had. */
  public Execution execution() {
    return execution;
  }

  /** Shrinks the last sample, which has failed, and replays it for its trace. */
  public Findings confirmFailure() {
    FailingSample simplest = new Shrinker(Objects.requireNonNull(failing), this::run).shrink();
    Trace guide = Runs.guideToFailure(execution, simplest.sample(), check);
    return new Replayer(check, program, supervisor).confirm(guide);
  }

  @Override
  public void close() {
    execution.close();
  }

  private void moveTo(Start start) {
    samples = start.sample;
    length = start.length;
  }

  /**
   * Whether the last run is to be made again with another bound. A loop that is stopped may only be
   * a long one, so its bound is lifted until a run reaches a limit.
   */
  private boolean adjustsBound(Ending ending) {
    if (mayRaiseBound
        && ending == Ending.BLOCKED
        && execution.assumptions.made().containsKey(Assumption.LOOP_BOUND)) {
      mayRaiseBound = false;
      boundIsRaised = true;
      execution.assumptions.forget();
      execution.loopBounds.setBound(Math.max(LOOP_BOUND, check.limits().maxEvents()));
      return true;
    } else if (boundIsRaised && ending == Ending.LIMIT && !supervisor.isStopping()) {
      boundIsRaised = false;
      execution.loopBounds.setBound(LOOP_BOUND);
      return true;
    }
    return false;
  }

  private @Nullable FailingSample run(List<Turn> turns) {
    var sample = new Sample(execution.run, consistency, new GivenDecisions(turns));
    try {
      Ending ending = Runs.ofSample(execution, sample);
      if (ending == Ending.PINNED) {
        execution.refine();
        return run(turns);
      }
      // Any other refinement would change the events that the turns stand for.
      return failureOf(sample, ending);
    } catch (Refusal elsewhere) {
      return null;
    }
  }

  private @Nullable FailingSample failureOf(Sample sample, Ending ending) {
    Failure failure = execution.termination.failure();
    return ending == Ending.FAILED && failure != null ? FailingSample.of(sample, failure) : null;
  }
}
