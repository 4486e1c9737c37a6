package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.division.CheckpointFile;
import dev.jmmcheck.internal.division.CodeFiles;
import dev.jmmcheck.internal.division.Identity;
import dev.jmmcheck.internal.division.RestartTicket;
import dev.jmmcheck.internal.division.SearchSpec;
import dev.jmmcheck.internal.division.ShardResult;
import dev.jmmcheck.internal.division.ShardSet;
import dev.jmmcheck.internal.runtime.engine.Division;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.engine.SearchState;
import dev.jmmcheck.internal.runtime.engine.Shard;
import dev.jmmcheck.internal.runtime.engine.ShardEnd;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Progress;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.spark.SparkCluster;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Spelling;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A search with a checkpoint, on Spark, or in shards; and the merging of shards. */
public final class DividedSearch {
  private final Target target;
  private final Options options;
  private final Check check;
  private final SearchSpec spec;
  private final CodeFiles code;
  private final Identity identity;

  private DividedSearch(Target target, Options options, Consumer<Progress> display) {
    if (!canDivide(options)) {
      throw new Refusal(
          "--checkpoint, --shard and --spark need the embedded engine's search: they cannot go with --samples or --engine jpf");
    }
    this.target = target;
    this.options = options;
    check = EngineKind.embeddedCheck(target, options, display);
    spec = SearchSpec.of(check);
    code = CodeFiles.of(target.scenario(), target.classes(), target.classPath());
    identity = Identity.of(spec, code);
  }

  public static boolean canDivide(Options options) {
    return options.engine() == EngineKind.EMBEDDED && options.limits().samples() == 0;
  }

  /**
   * Runs the search, or its shard.
   *
   * @param expected the outcomes that the whole must have, if a test says so
   */
  static Conclusion check(Target target, Options options, ShardResult.Expected expected) {
    try (var display = ProgressDisplay.onStandardError()) {
      return new DividedSearch(target, options, display).run(expected);
    }
  }

  /** The conclusion of each search that the files and folders hold the shards of. */
  public static List<Conclusion> merge(List<Path> paths, Options options) {
    return ShardSet.read(paths).stream().map(shards -> merge(shards, options)).toList();
  }

  /** The conclusion of a check whose shards have run on the code as it is now. */
  public static Conclusion merge(Path folder, Target target, Options options) {
    var search = new DividedSearch(target, options, progress -> {});
    Findings findings = ShardSet.read(folder, search.stem(), search.identity).merge();
    return new Conclusion(target, options, findings, false, null, null);
  }

  private static Conclusion merge(ShardSet shards, Options asked) {
    ShardResult.Subject subject = shards.first().subject();
    var target =
        new Target(
            subject.name(),
            subject.arguments(),
            shards.first().identity().scenario(),
            List.of(),
            ClassLoader.getPlatformClassLoader(),
            subject.classPath().stream().map(Path::of).toList());
    Options options =
        asked
            .withEngine(EngineKind.EMBEDDED)
            .withModel(subject.model())
            .withMaxEvents(subject.maxEvents())
            .withFailOnNotes(asked.failOnNotes() || shards.failsOnNotes());
    var whole = new Conclusion(target, options, shards.merge(), false, null, null);
    if (whole.status() == Conclusion.Status.VERIFIED
        && !subject.expected().isMetBy(whole.findings())) {
      throw new Refusal(
          Spelling.printable(subject.name())
              + ": the outcomes are not those that its test expects; merge with mvn verify -Djmmcheck.merge=DIR to see how");
    }
    return whole;
  }

  private Conclusion run(ShardResult.Expected expected) {
    CheckpointFile checkpoint = checkpointFile();
    SearchState start = startOf(checkpoint == null ? null : checkpoint.load());
    Consumer<SearchState> saving = checkpoint == null ? null : checkpoint::save;
    String master = options.division().spark();
    return master == null
        ? run(new Division(start, saving, null), expected)
        : SparkCluster.with(
            master, spec, code, cluster -> run(new Division(start, saving, cluster), expected));
  }

  private Conclusion run(Division division, ShardResult.Expected expected) {
    Shard shard = options.division().shard();
    if (shard == null) {
      Findings findings = EmbeddedEngine.check(check, division);
      return new Conclusion(target, options, findings, false, null, null);
    }
    ShardEnd end = EmbeddedEngine.check(check, division, shard);
    var subject =
        new ShardResult.Subject(
            target.name(),
            target.shownArguments(),
            target.classPath().stream().map(Path::toString).toList(),
            options.model(),
            options.limits().maxEvents(),
            options.limits().loopBound(),
            options.failOnNotes(),
            expected);
    ShardResult result = ShardResult.of(identity, shard, subject, end);
    Path folder = options.division().shardResults();
    if (folder != null) {
      result.write(folder.resolve(stem() + shardInName() + "json"));
    }
    return new Conclusion(target, options, end.findings(), false, null, null, result);
  }

  private @Nullable CheckpointFile checkpointFile() {
    Path path = options.division().checkpoint();
    if (path == null) {
      return null;
    }
    Path file =
        Files.isDirectory(path) ? path.resolve(stem() + shardInName() + "checkpoint") : path;
    return new CheckpointFile(file, identity, options.division().shard());
  }

  /** A ticket for another check, or for this one before its code changed, is passed over. */
  private @Nullable SearchState startOf(@Nullable SearchState saved) {
    SearchState start = saved;
    for (RestartTicket ticket : options.division().restarts()) {
      if (ticket.isFor(identity) && (start == null || ticket.round().isAfter(start.round()))) {
        start = SearchState.atStartOf(ticket.round());
      }
    }
    return start;
  }

  /** How the names of this check's files begin. */
  private String stem() {
    String trace = TraceNames.of(target.name(), target.shownArguments(), options.model());
    return trace.replaceFirst("json$", identity.key() + ".");
  }

  private String shardInName() {
    Shard shard = options.division().shard();
    return shard == null ? "" : shard.number() + "-of-" + shard.count() + ".";
  }
}
