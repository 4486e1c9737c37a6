package dev.jmmcheck.internal.division;

import com.google.gson.JsonObject;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.Shard;
import dev.jmmcheck.internal.runtime.engine.ShardEnd;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.trace.CyclicExecutions;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.RacyFields;
import dev.jmmcheck.internal.trace.RecordJson;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that merge needs of one shard. Its components are the names in the file.
 *
 * @param samples how many random executions it has run
 * @param found the failure that its search has met, if any
 * @param sampled the same for its random executions
 * @param cycles the second pass, if it has made it
 */
public record ShardResult(
    Identity identity,
    Shard shard,
    Subject subject,
    ShardEnd.Share share,
    long samples,
    @Nullable Failure found,
    @Nullable Failure sampled,
    @Nullable Cycles cycles) {
  /** The member of the JSON output that holds it. */
  public static final String MEMBER = "shard";

  /**
   * What the report of the whole needs to know.
   *
   * @param arguments those that are shown beside the name
   */
  public record Subject(
      String name,
      List<String> arguments,
      List<String> classPath,
      MemoryModel model,
      int maxEvents,
      int loopBound,
      boolean failOnNotes,
      Expected expected) {
    public Limits limits() {
      return Limits.DEFAULT.withMaxEvents(maxEvents).withLoopBound(loopBound);
    }
  }

  /** The outcomes that a test's annotation lists, if any. */
  public record Expected(List<String> outcomes, List<String> cyclicOutcomes) {
    public static final Expected NOTHING = new Expected(List.of(), List.of());

    public boolean isMetBy(Findings findings) {
      return (outcomes.isEmpty() || Set.copyOf(outcomes).equals(findings.outcomes().keySet()))
          && (cyclicOutcomes.isEmpty()
              || Set.copyOf(cyclicOutcomes).equals(findings.cyclic().outcomes().keySet()));
    }
  }

  /** The findings of a second pass. */
  public record Cycles(
      @Nullable Failure failure,
      long executions,
      Map<String, Long> outcomes,
      List<String> racyOutcomes,
      List<String> notes,
      Map<String, List<SourceLine>> noteLines,
      @Nullable String limit) {
    static @Nullable Cycles of(@Nullable Findings pass) {
      return pass == null
          ? null
          : new Cycles(
              Failure.of(pass),
              pass.cyclic().count(),
              pass.cyclic().outcomes(),
              pass.cyclic().racyOutcomes().stream().sorted().toList(),
              pass.notes(),
              new TreeMap<>(pass.noteLines()),
              pass.limitReached());
    }

    Findings findings() {
      var cyclic =
          new CyclicExecutions(executions, new TreeMap<>(outcomes), Set.copyOf(racyOutcomes));
      return (failure == null ? noFigures(null, 0) : failure.findings())
          .withCycles(cyclic, notes, noteLines)
          .withLimit(limit);
    }
  }

  /**
   * A violation.
   *
   * @param trace the text of its file
   */
  public record Failure(String trace, RacyFields racyFields, long samples) {
    static @Nullable Failure of(@Nullable Findings findings) {
      return findings == null || findings.failure() == null
          ? null
          : new Failure(
              TraceFile.toJson(findings.failure()), findings.racyFields(), findings.samples());
    }

    Findings findings() {
      return noFigures(TraceFile.fromJson(trace), samples).withRacyFields(racyFields);
    }
  }

  public static ShardResult of(Identity identity, Shard shard, Subject subject, ShardEnd end) {
    Findings own = end.findings();
    Failure found = own.samples() > 0 ? null : Failure.of(own);
    return new ShardResult(
        identity,
        shard,
        subject,
        end.share(),
        own.samples(),
        found,
        Failure.of(end.sampled()),
        Cycles.of(end.cycles()));
  }

  public static ShardResult read(Path file) {
    return Format.SHARD.read(
        file, json -> RecordJson.decode(Format.SHARD.open(json.get(MEMBER)), ShardResult.class));
  }

  public JsonObject toJson() {
    return Format.SHARD.seal(this);
  }

  public void write(Path file) {
    var json = new JsonObject();
    json.add(MEMBER, toJson());
    try {
      Format.write(file, json);
    } catch (IOException e) {
      throw new Refusal(file + ": cannot save the shard's result: " + TextFiles.reason(e), e);
    }
  }

  ShardEnd end() {
    return new ShardEnd(
        found == null ? noFigures(null, samples) : found.findings(),
        sampled == null ? null : sampled.findings(),
        cycles == null ? null : cycles.findings(),
        share);
  }

  private static Findings noFigures(@Nullable Trace failure, long samples) {
    return new Findings(
            failure,
            null,
            failure == null ? "one shard" : null,
            0,
            0,
            new TreeMap<>(),
            List.of(),
            false)
        .withSamples(samples);
  }
}
