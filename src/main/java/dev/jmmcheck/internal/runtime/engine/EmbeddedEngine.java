package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.buffering.SecondPass;
import dev.jmmcheck.internal.runtime.jvm.Debugger;
import dev.jmmcheck.internal.runtime.replay.Replayer;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.Violation;
import java.time.Duration;

/**
 * The engine that runs in the caller's JVM. Its methods read class files from {@code classes} and
 * load them rewritten, throw a refusal for what cannot be checked, and may be called from several
 * threads. Interrupting the caller ends a check as incomplete.
 */
public final class EmbeddedEngine {
  private EmbeddedEngine() {}

  /** Explores every execution of a scenario, up to the first that fails. */
  public static Findings check(
      Scenario scenario, Semantics semantics, Limits limits, ClassLoader classes) {
    return check(scenario, semantics, limits, classes, Tuning.DEFAULT);
  }

  /** The same, with more workers, fewer reductions or someone watching. */
  public static Findings check(
      Scenario scenario, Semantics semantics, Limits limits, ClassLoader classes, Tuning tuning) {
    return check(new Check(scenario, semantics, limits, classes, tuning));
  }

  public static Findings check(Check check) {
    long start = System.nanoTime();
    var supervisor = new Supervisor(check.limits().timeout());

    Program program = check.newProgram();
    Findings findings;
    if (check.limits().samples() > 0) {
      var sampling = new SamplesOnly(check, program, supervisor);
      findings = supervisor.run(sampling::run, sampling::soFar, sampling::reportProgress);
    } else {
      var explorer = new Explorer(check, program, supervisor);
      findings = supervisor.run(explorer::explore, explorer::soFar, explorer::reportProgress);
    }
    Trace failure = findings.failure();
    return check.has(Extra.RACE_LIST)
            && failure != null
            && failure.violation().kind() == Violation.Kind.DATA_RACE
        ? new RaceListing(check, program).addTo(findings)
        : SecondPass.after(findings, check, Duration.ofNanos(System.nanoTime() - start));
  }

  /** Runs the execution of a trace again, and refuses if the code departs from it. */
  public static Findings replay(Trace trace, Limits limits, ClassLoader classes) {
    var check = new Check(trace.scenario(), trace.semantics(), limits, classes, Tuning.DEFAULT);
    boolean timed = limits.timeout() != null && !Debugger.isEnabled();
    var supervisor = new Supervisor(timed ? limits.timeout() : null);
    return supervisor.run(
        () ->
            new Replayer(
                    check,
                    trace.hasCycle() ? check.newProgramForCycles() : check.newProgram(),
                    supervisor)
                .replay(trace),
        limit -> new Tally().findings(null, null, limit),
        elapsed -> {});
  }
}
