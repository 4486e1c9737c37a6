package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.division.ShardResult;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.scenario.EntryPoint;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceFile;
import dev.jmmcheck.internal.trace.Violation;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A check or a replay that has run.
 *
 * @param traceFile where the failing execution is saved, if it is
 * @param saveFailure why it could not be saved; the violation must be reported all the same
 * @param shard what merge needs, if this is one shard
 */
public record Conclusion(
    Target target,
    Options options,
    Findings findings,
    boolean replayed,
    @Nullable Path traceFile,
    @Nullable String saveFailure,
    @Nullable ShardResult shard) {
  public Conclusion(
      Target target,
      Options options,
      Findings findings,
      boolean replayed,
      @Nullable Path traceFile,
      @Nullable String saveFailure) {
    this(target, options, findings, replayed, traceFile, saveFailure, null);
  }

  /** The verdict. */
  public enum Status {
    VERIFIED,
    VIOLATED,
    INCOMPLETE
  }

  /** Explores the target, and writes no trace. */
  public static Conclusion check(Target target, Options options) {
    return check(target, options, ShardResult.Expected.NOTHING);
  }

  /** The same for a test, whose shards tell merge what it expects. */
  public static Conclusion check(Target target, Options options, ShardResult.Expected expected) {
    requireRunnable(target);
    if (options.division().divides()) {
      return DividedSearch.check(target, options, expected);
    }
    Findings findings = options.engine().check(target, options);
    return new Conclusion(target, options, findings, false, null, null);
  }

  /** Runs a saved execution again. One execution proves nothing, so this is never verified. */
  public static Conclusion replay(Target target, Options options, Trace trace, Path file) {
    requireRunnable(target);
    Findings findings = EmbeddedEngine.replay(trace, options.limits(), target.classes());
    if (findings.failure() == null && findings.limitReached() == null) {
      throw new Refusal("the code has changed: this execution no longer fails");
    }
    Options used = options.withEngine(EngineKind.EMBEDDED).withModel(trace.semantics().model());
    return new Conclusion(target, used, findings, true, file, null);
  }

  /** Saves the failing execution, if there is one, in the traces folder. */
  public Conclusion withTraceSaved() {
    Trace failure = findings.failure();
    if (failure == null || replayed) {
      return this;
    }
    String name = TraceNames.of(target.name(), target.shownArguments(), options.model());
    Path file = options.traces().resolve(name);
    try {
      TraceFile.write(failure, file);
      return new Conclusion(target, options, findings, replayed, file, null, shard);
    } catch (Refusal e) {
      return new Conclusion(target, options, findings, replayed, null, e.getMessage(), shard);
    }
  }

  public Status status() {
    if (findings.failure() != null) {
      return Status.VIOLATED;
    }
    return limit().isPresent() ? Status.INCOMPLETE : Status.VERIFIED;
  }

  public Optional<Violation> violation() {
    Trace failure = findings.failure();
    return failure == null ? Optional.empty() : Optional.of(failure.violation());
  }

  /** Whether a read of the failing execution sees a write that comes after it. */
  public boolean needsLoadBuffering() {
    return findings.failure() != null && findings.failure().hasCycle();
  }

  /** Why the search is incomplete, if it is. */
  public Optional<String> limit() {
    if (failsOnNotes()) {
      return Optional.of("notes are not accepted: " + String.join(", ", findings.notes()));
    }
    return earlyStop();
  }

  /** Whether the user has asked for random executions alone, and none of them has failed. */
  public boolean passedAllSamples() {
    return options.limits().samples() > 0
        && findings.samples() == options.limits().samples()
        && findings.executions() > 0
        && findings.failure() == null
        && (!options.failOnNotes() || findings.notes().isEmpty());
  }

  /** Whether only its notes keep the result from being verified. */
  boolean failsOnNotes() {
    return options.failOnNotes()
        && !findings.notes().isEmpty()
        && findings.failure() == null
        && earlyStop().isEmpty();
  }

  private Optional<String> earlyStop() {
    if (findings.failure() != null) {
      return Optional.empty();
    }
    if (findings.limitReached() == null && findings.executions() == 0) {
      return Optional.of("no execution ran to its end");
    }
    return Optional.ofNullable(findings.limitReached());
  }

  /** The command that replays a trace of this target, for a POSIX shell. */
  public String replayCommand(Path trace) {
    return ReplayCommand.of(trace, target.classPath(), options.limits());
  }

  /** The verdict in one line. */
  public String headline() {
    return Summary.headline(this);
  }

  /** The whole report, with no line end after it. */
  public String report() {
    return report(false);
  }

  /** The same, with every event of a failure if asked. */
  public String report(boolean everyEvent) {
    return Summary.report(this, everyEvent);
  }

  /** Refuses a bad name in the same words on every engine, before one starts. */
  private static void requireRunnable(Target target) {
    EntryPoint.resolve(target.scenario(), target.classes());
  }
}
