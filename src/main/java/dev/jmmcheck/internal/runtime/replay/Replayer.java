package dev.jmmcheck.internal.runtime.replay;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.link.Throwables;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.History;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs the one execution of a trace, each thread on a real thread, and records it afresh. */
public final class Replayer {
  private final Check check;
  private final Program program;
  private final Supervisor supervisor;

  /** Says that the code has not done what the trace says. */
  private static final class Departure extends Exception {
    private static final long serialVersionUID = 1L;

    Departure(Refusal refusal) {
      super(refusal.getMessage(), refusal);
    }
  }

  public Replayer(Check check, Program program, Supervisor supervisor) {
    this.check = check;
    this.program = program;
    this.supervisor = supervisor;
  }

  /** Replays a failure that the search has just found, so the code itself cannot have changed. */
  public Findings confirm(Trace guide) {
    try {
      return run(guide, false);
    } catch (Departure e) {
      throw Termination.unrepeatable("its failure does not repeat (" + e.getMessage() + ")");
    }
  }

  public Findings replay(Trace trace) {
    try {
      return run(trace, false);
    } catch (Departure e) {
      if (Guide.fieldsOf(trace).contains("byte[]")) {
        try {
          // An older trace has an event for each byte of a buffer's value, and does not say so.
          return run(trace, true);
        } catch (Departure again) {
          e.addSuppressed(again);
        }
      }
      throw new Refusal(String.valueOf(e.getMessage()), e);
    }
  }

  private Findings run(Trace trace, boolean byteByByte) throws Departure {
    var linker = new Linker(program, Guide.fieldsOf(trace));
    try (var execution = new Execution(check, linker, supervisor, true)) {
      Guide guide;
      Ending ending;
      do {

        guide = new Guide(execution, trace, byteByByte);
        ending = runGuided(execution, guide);
        if (ending == Ending.RESTART) {
          execution.refine();
        }
      } while (ending == Ending.RESTART);
      if (ending == Ending.LIMIT) {
        return findings(null, null, execution.termination.limitReached());
      }
      Failure failure = requireFailure(trace, execution, guide);
      Findings findings = describe(failure, execution, guide.transcript());
      execution.logging.writeLines(
          thrown -> execution.afterwards(() -> Throwables.detach(thrown), thrown));
      return findings;
    }
  }

  private static Ending runGuided(Execution execution, Guide guide) throws Departure {
    try {
      return execution.runOnce(guide, guide);
    } catch (Refusal refusal) {
      throw new Departure(refusal);
    }
  }

  private static Failure requireFailure(Trace trace, Execution execution, Guide guide)
      throws Departure {
    if (!guide.isFinished()) {
      throw new Departure(guide.departure(whatBecameOf(guide.dueThread(), execution)));
    }
    Failure failure = execution.termination.failure();
    Violation.Kind expected = trace.violation().kind();
    if (failure != null && failure.kind() == expected) {
      return failure;
    }
    String instead =
        failure == null ? "nothing fails" : "there is a " + Spelling.of(failure.kind());
    for (int id = 0; failure == null && id < execution.run.threadLimit(); id++) {
      ScenarioThread thread = execution.run.thread(id);
      if (thread.state == ScenarioThread.State.NEEDS_TURN && guide.needs(thread)) {
        instead = thread.displayName() + " goes on to " + guide.nextStepOf(thread);
      }
    }
    if (execution.termination.error() instanceof Refusal refusal) {
      instead = String.valueOf(refusal.getMessage());
    }
    throw new Departure(
        new Refusal(
            "the code has departed from the trace after its last event: the trace ends in a "
                + "violation of kind "
                + Spelling.of(expected)
                + ", but "
                + instead));
  }

  private static String whatBecameOf(int id, Execution execution) {
    if (id >= execution.run.threadLimit()) {
      return "that thread has not been started";
    }
    ScenarioThread thread = execution.run.thread(id);
    if (thread.failure != null) {
      List<SourceLine> lines = SourceLines.ofUser(thread.failure.getStackTrace());
      return "that thread has thrown "
          + thread.failure.getClass().getName()
          + (lines.isEmpty() ? "" : " at " + lines.get(0));
    }
    return thread.state == ScenarioThread.State.DONE
        ? "that thread has ended"
        : "that thread waits";
  }

  private Findings describe(Failure failure, Execution execution, Transcript transcript) {
    List<TraceEvent> events = transcript.finish();
    List<Integer> ids =
        failure.events().stream().map(transcript::idOf).distinct().sorted().toList();
    List<String> threads = new ArrayList<>();
    for (int id = 0; id < execution.run.graph().threadLimit(); id++) {
      threads.add(execution.run.thread(id).displayName());
    }
    History history = execution.histories.describe(transcript::idOf);
    List<SourceLine> thrownAt = List.of();
    Throwable thrown = failure.thrown();
    String message;
    if (thrown != null) {
      thrownAt = thrownAt(thrown);
      thrown = detach(thrown, execution);
      message = Throwables.describe(thrown);
    } else if (failure.kind() == Violation.Kind.DATA_RACE) {
      message = describeRace(events.get(ids.get(0)), events.get(ids.get(1)), threads);
      refuseIfUnexplorable(failure, execution, message);
    } else if (failure.kind() == Violation.Kind.NOT_LINEARIZABLE) {
      message = execution.checker.describeFailure();
    } else if (failure.kind() == Violation.Kind.NOT_LOCK_FREE && failure.threads().size() > 1) {
      message =
          failure.threads().stream().sorted().map(threads::get).collect(Collectors.joining(", "))
              + " can undo each other's work for ever, so that no call finishes";
    } else if (failure.kind() == Violation.Kind.NOT_LOCK_FREE) {
      message =
          threads.get(failure.threads().get(0))
              + " cannot finish its call unless another thread goes on";
    } else {
      message = describeStandstill(failure, threads);
    }
    var violation =
        new Violation(failure.kind(), message, ids, failure.threads(), thrownAt, history);
    // An execution without a guard is the same with strict time-outs, and any version replays it.
    Semantics semantics = check.semantics().withGuards(execution.guards.wereUsed());
    var trace =
        new Trace(check.scenario(), semantics, violation, threads, events, transcript.timeOuts());
    return findings(trace, thrown, null);
  }

  private static Findings findings(
      @Nullable Trace failure, @Nullable Throwable thrown, @Nullable String limit) {
    return new Findings(failure, thrown, limit, 0, 0, new TreeMap<>(), List.of(), false);
  }

  private static List<SourceLine> thrownAt(Throwable thrown) {
    boolean wrapper = thrown instanceof ExceptionInInitializerError;
    Throwable cause = wrapper ? thrown.getCause() : null;
    return SourceLines.ofUser(Objects.requireNonNullElse(cause, thrown).getStackTrace());
  }

  private static Throwable detach(Throwable thrown, Execution execution) {
    Refusal refusal = Throwables.asRefusal(thrown);
    if (refusal != null) {
      throw refusal;
    }
    return execution.afterwards(() -> Throwables.detach(thrown), thrown);
  }

  private static String describeRace(TraceEvent first, TraceEvent second, List<String> threads) {
    return "data race on %s: %s and %s, and neither happens before the other"
        .formatted(
            Objects.requireNonNull(first.location()).name(),
            describeAccess(first, threads),
            describeAccess(second, threads));
  }

  private static String describeAccess(TraceEvent access, List<String> threads) {
    String verb = access.kind() == TraceEvent.Kind.READ ? " reads at " : " writes at ";
    return threads.get(access.thread()) + verb + access.source();
  }

  private static String describeStandstill(Failure failure, List<String> threads) {
    String names = failure.threads().stream().map(threads::get).collect(Collectors.joining(", "));
    String verb = failure.kind() == Violation.Kind.LIVELOCK ? "spin" : "wait";
    boolean onlyWorkers =
        failure.threads().stream().allMatch(id -> threads.get(id).startsWith("pool-"));
    return "%s will %s for ever: no thread is left to end the wait%s"
        .formatted(names, verb, onlyWorkers ? ". Is the pool ever shut down?" : "");
  }

  /** A call that cannot be seen into is only taken to make its accesses, so no race is certain. */
  private static void refuseIfUnexplorable(Failure race, Execution execution, String message) {
    for (int event : race.events()) {
      int id = execution.run.graph().site(event);
      if (id >= 0 && execution.linker.site(id).isOpaque) {
        throw new Refusal(
            execution.linker.site(id).site.operation()
                + " cannot be checked: it cannot be seen into, and may be in a "
                + message
                + ". Order the two, or give each thread its own object");
      }
    }
  }
}
