package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.buffering.SecondPass;
import dev.jmmcheck.internal.runtime.jvm.Debugger;
import dev.jmmcheck.internal.runtime.replay.Replayer;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Trace;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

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
    if (check.limits().samples() == 0) {
      return check(check, Division.NONE);
    }
    var supervisor = new Supervisor(check.limits().timeout());
    Program program = check.newProgram();
    var sampling = new SamplesOnly(check, program, supervisor);
    Findings findings = supervisor.run(sampling::run, sampling::soFar, sampling::reportProgress);
    return RaceListing.addTo(findings, check, program);
  }

  /** Runs the whole search, over several processes or machines. */
  public static Findings check(Check check, Division division) {
    long start = System.nanoTime();
    var explorer = new Explorer(check, division, null);
    Findings first = explorer.run();
    Findings both = SecondPass.after(first, check, since(start));
    // The second pass has no checkpoint, so the next process should get the whole time for it.
    String cut =
        division.checkpoint() != null && explorer.hasSearched() ? whyCut(check, start) : null;
    return cut != null && SecondPass.isDue(first, check) && both.failure() == null
        ? explorer.soFar(cut)
        : both;
  }

  /** Runs one part of the search. */
  public static ShardEnd check(Check check, Division division, Shard shard) {
    return check(check, division, Dealing.of(shard));
  }

  static ShardEnd check(Check check, Division division, Dealing dealing) {
    long start = System.nanoTime();
    var explorer = new Explorer(check, division, dealing);
    ShardEnd end = explorer.shardEnd(explorer.run());
    return end.withCycles(SecondPassOfShard.run(end, check, since(start)));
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

  private static @Nullable String whyCut(Check check, long start) {
    if (Thread.currentThread().isInterrupted()) {
      return "the check was interrupted";
    }
    Duration timeout = check.limits().timeout();
    return timeout != null && since(start).compareTo(timeout) >= 0 ? SecondPass.OUT_OF_TIME : null;
  }

  private static Duration since(long start) {
    return Duration.ofNanos(System.nanoTime() - start);
  }
}
