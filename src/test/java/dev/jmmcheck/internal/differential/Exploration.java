package dev.jmmcheck.internal.differential;

import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.resume.Switching;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Violation;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * What the checker makes of a program.
 *
 * @param outcomes those found, which are all only if the search is complete
 * @param detail why it is not complete
 */
record Exploration(Status status, Set<Outcome> outcomes, String detail) {
  private static final Switching SWITCHING =
      Boolean.getBoolean("jmmcheck.differential.resumable")
          ? Switching.RESUMABLE_AT_ONCE
          : Switching.RESUMABLE_WHEN_LONG;

  enum Status {
    COMPLETE,
    INCOMPLETE,
    REFUSED,
    RACE,
    /** The engine has failed, or has blamed the program for something that none does. */
    WRONG
  }

  /** The time is for searches in which few executions get to their end. */
  record Budget(int executions, Duration time) {}

  /**
   * A check stops at the first hang. So a program that can hang is checked again with only daemon
   * threads, where an execution in which they are stuck is complete and has an outcome.
   */
  static Exploration of(Compiled program, Set<Reduction> without, Budget budget) {
    try {
      Findings findings = check(program, "main", without, budget);
      boolean hangs = findings.failure() != null && isHang(findings.failure().violation());
      Exploration found = of(hangs ? check(program, "asDaemon", without, budget) : findings);
      if (found.status == Status.COMPLETE
          && hangs != found.outcomes.stream().anyMatch(Outcome::hangs)) {
        return failed(Status.WRONG, "the verdict and the outcomes differ on whether it can hang");
      }
      return found;
    } catch (Refusal refusal) {
      boolean blames = refusal.getMessage().contains("not deterministic");
      return failed(blames ? Status.WRONG : Status.REFUSED, refusal.getMessage());
    } catch (RuntimeException e) {
      return failed(Status.WRONG, e.toString());
    }
  }

  private static Exploration of(Findings findings) {
    if (findings.failure() != null) {
      Violation violation = findings.failure().violation();
      boolean races = violation.kind() == Violation.Kind.DATA_RACE;
      return failed(races ? Status.RACE : Status.WRONG, violation.message());
    }
    Set<Outcome> outcomes = new HashSet<>();
    findings.outcomes().keySet().forEach(text -> outcomes.add(Outcome.parse(text)));
    if (findings.outcomes().values().stream().mapToLong(n -> n).sum() < findings.executions()) {
      outcomes.add(Outcome.parse(""));
    }
    return findings.limitReached() == null
        ? new Exploration(Status.COMPLETE, outcomes, "")
        : new Exploration(Status.INCOMPLETE, outcomes, findings.limitReached());
  }

  static Findings check(Compiled program, String method, Set<Reduction> without, Budget budget) {
    Thread caller = Thread.currentThread();
    var executions = new AtomicInteger();
    Tuning tuning =
        Tuning.DEFAULT
            .without(without.toArray(Reduction[]::new))
            .with(SWITCHING)
            .showingGraphs(
                graph -> {
                  if (executions.incrementAndGet() == budget.executions()) {
                    caller.interrupt();
                  }
                });
    try {
      return EmbeddedEngine.check(
          new Scenario(Source.CLASS, method, List.of()),
          Semantics.DEFAULT,
          new Limits(1_000, budget.time()),
          program.resources(),
          tuning);
    } finally {
      Thread.interrupted();
    }
  }

  private static boolean isHang(Violation violation) {
    return violation.kind() == Violation.Kind.DEADLOCK
        || violation.kind() == Violation.Kind.LIVELOCK;
  }

  private static Exploration failed(Status status, String detail) {
    return new Exploration(status, Set.of(), detail);
  }
}
