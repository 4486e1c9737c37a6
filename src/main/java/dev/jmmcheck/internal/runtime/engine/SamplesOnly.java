package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Progress;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.sampling.Sampler;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.trace.Findings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Runs the random executions that the user has asked for, and no search. */
final class SamplesOnly {
  private final Check check;
  private final Program program;
  private final Supervisor supervisor;
  private final Tally tally = new Tally();
  private long samples;

  SamplesOnly(Check check, Program program, Supervisor supervisor) {
    this.check = check;
    this.program = program;
    this.supervisor = supervisor;
  }

  Findings run() {
    try (var sampler = new Sampler(check, program, supervisor)) {
      while (sampler.samples() < check.limits().samples()) {
        String stopReason = supervisor.stopReason();
        if (stopReason != null) {
          return soFar(stopReason);
        }
        Ending ending = sampler.next();
        if (ending == Ending.LIMIT) {
          return soFar(sampler.execution().termination.limitReached());
        } else if (ending == Ending.FAILED) {
          Findings replayed = supervisor.untimed(sampler::confirmFailure);
          return tally
              .findings(replayed.failure(), replayed.thrown(), replayed.limitReached())
              .withSamples(sampler.samples());
        }
        count(ending, sampler.execution());
      }
      // It always has a limit, so that no caller can take it for a search that has ended.
      return soFar(
          tally.executions == 0
              ? "no execution ran to its end"
              : "no violation in " + samples + (samples == 1 ? " sample" : " samples"));
    }
  }

  synchronized Findings soFar(@Nullable String limit) {
    return tally.findings(null, null, limit).withSamples(samples);
  }

  synchronized void reportProgress(Duration elapsed) {
    check
        .tuning()
        .onProgress()
        .accept(new Progress(samples, (double) samples / check.limits().samples(), elapsed));
  }

  private synchronized void count(Ending ending, Execution execution) {
    samples++;
    tally.assume(execution.assumptions.made());
    if (ending == Ending.COMPLETE) {
      tally.complete(execution.outcomes.outcome());
      check.tuning().onComplete().accept(execution.run.graph());
    } else {
      tally.block();
    }
  }
}
