package dev.jmmcheck.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonParser;
import dev.jmmcheck.internal.cli.CliTest.Run;
import dev.jmmcheck.internal.division.CheckpointFile;
import dev.jmmcheck.internal.runtime.engine.SearchState;
import example.engine.Tickets;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checkpoints, shards and merge on the command line, and their files. */
class DividedSearchTest {
  private static final Path SAMPLES = Path.of("src/test/resources/division");
  private static final String SMALL = "draw 4 nothing 0 0";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "draw 5 clock 0 4, 0",
    "draw 5 race 0 4, 1",
    "buffer nothing, 0",
    "draw 4 clock 0 3 --fail-on-notes, 3"
  })
  void mergeSaysWhatOneCheckSays(String search, int code) throws IOException {
    Run whole = check(search).exited(code);
    byte[] trace = takeTrace(whole);

    Run merged = merge(shard(search, "2/2"), shard(search, "1/2")).exited(code);

    assertThat(merged.out()).isEqualTo(whole.out());
    assertThat(takeTrace(merged)).isEqualTo(trace);
  }

  @Test
  void theShardsShareTheExecutionsAndNoneVerifies() {
    List<Long> counts = new ArrayList<>();
    for (String shard : List.of("1/2", "2/2")) {
      Run run = check("draw 6 nothing 0 0", "--shard", shard).exited(3);
      counts.add(run.json().get("executions").getAsLong());
    }
    assertThat(counts.get(0) + counts.get(1)).isEqualTo(720);
    assertThat(counts).allMatch(count -> count > 240);
    assertThat(check(SMALL, "--shard", "1/1").exited(3).field("limit")).contains("only shard 1/1");
  }

  @Test
  void mergeRefusesAMissingDoubledOrMismatchedShard() throws IOException {
    Path first = shard(SMALL, "1/2");
    merge(first).refused("shard 2/2 is missing");
    merge(first, first, shard(SMALL, "2/2")).refused("shard 1/2 is given twice");
    merge(first, shard(SMALL, "2/3")).refused("another number of shards");
    merge(first, shard(SMALL + " --model sc", "2/2")).refused("other options (model)");
    merge(first, shard("draw 3 nothing 0 0", "2/2")).refused("another scenario");
    merge(first, save(check(SMALL).out())).refused("is not the --json output of a shard");
    merge(first, save("")).refused("is empty");
  }

  @Test
  void aChangedHelperClassMakesCheckpointsAndShardsStale() throws IOException {
    String source =
        """
        public class Main {
          public static void main(String[] args) throws Exception {
            Class.forName(args[0]);
          }
        }

        class Helper { static int value = %d; }
        """;
    Path file = Files.writeString(folder.resolve("Main.java"), source.formatted(1));
    Path checkpoint = folder.resolve("checkpoint");
    Object[] check = {"check", file, "Helper", "--checkpoint", checkpoint};
    Command.run(check).exited(0);
    Command.run(check).exited(0);
    Path first = save(Command.run("check", file, "Helper", "--json", "--shard", "1/2").out());
    String saved = Files.readString(checkpoint);

    Files.writeString(file, source.formatted(2));

    Command.run(check).refused("is stale", "other class files");
    assertThat(checkpoint).hasContent(saved);
    merge(first, save(Command.run("check", file, "Helper", "--json", "--shard", "2/2").out()))
        .refused("other class files");
  }

  @Test
  void aCheckpointThatIsForeignOrDamagedIsLeftAlone() throws IOException {
    Path file = folder.resolve("checkpoint");
    String finished = check(SMALL, "--checkpoint", file).exited(0).out();
    assertThat(check(SMALL, "--checkpoint", file, "--workers", 2).out()).isEqualTo(finished);
    check(SMALL, "--checkpoint", file, "--max-events", 99).refused("other options (max events)");
    check(SMALL, "--checkpoint", file, "--shard", "1/2").refused("saved with the whole search");
    String good = Files.readString(file);

    Map.of(
            good.substring(0, good.length() / 2),
            "cut off",
            good.replace("\"executions\":24", "\"executions\":25"),
            "does not match its checksum",
            good.replace("\"version\":1", "\"version\":2"),
            "has format version 2",
            "{\"a\":" + "[".repeat(100),
            "nested too deeply",
            "my notes",
            "is not a checkpoint")
        .forEach(
            (text, reason) -> {
              Path bad = save(text);
              check(SMALL, "--checkpoint", bad).refused(bad.toString(), reason);
              assertThat(bad).hasContent(text);
            });
  }

  @Test
  void aCheckpointThatCannotBeSavedIsRefusedAtOnce() {
    check(SMALL, "--checkpoint", save("").resolve("below")).refused("cannot save the checkpoint");
  }

  @Test
  void aFolderHoldsTheFilesOfSeveralChecks() throws IOException {
    Path results = folder.resolve("results");
    for (String search : List.of(SMALL, "draw 3 fail 0 2")) {
      check(search, "--shard", "1/1", "--shard-results", results, "--checkpoint", folder);
    }
    assertThat(merge(results).exited(1).out().lines()).hasSize(2);
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files.filter(file -> file.toString().endsWith(".1-of-1.checkpoint"))).hasSize(2);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--shard 0/2, give I/N",
    "--shard 3/2, give I/N",
    "--shard 2, give I/N",
    "--shard 1/1001, at most 1000",
    "--shard 1/2 --samples 5, cannot go with --samples",
    "--shard 1/2 --restarts abc, the whole word that merge has printed",
    "--spark local, needs Apache Spark"
  })
  void aBadOptionIsRefused(String options, String reason) {
    check(SMALL + " " + options).refused(reason);
  }

  @Test
  void otherCommandsCannotBeDivided() {
    Command.run("advise", "spsc-queue", "--shard", "1/2").refused("only for the command check");
  }

  @Test
  void theShardsOfVersion1StillMerge() {
    Run verified = merge(SAMPLES.resolve("verified")).exited(0);
    assertThat(verified.field("executions")).isEqualTo("24");
    assertThat(verified.json().get("outcomes").toString()).contains("\"0, \u00e9\":6");
    assertThat(verified.json().get("noteLines").toString()).contains("clock", "Tickets.java");
    assertThat(merge(SAMPLES.resolve("cyclic")).exited(0).field("cyclicExecutions")).isEqualTo("1");
    Run violated = merge(SAMPLES.resolve("violated")).exited(1);
    assertThat(violated.json().get("racyFields").toString()).contains("Tickets.hint");
    Command.run("show", violated.field("trace")).exited(0);
  }

  @Test
  void aCheckpointOfVersion1StillOpensAndIsStale() throws IOException {
    Path file = Files.copy(SAMPLES.resolve("checkpoint.json"), folder.resolve("old"));
    SearchState state = CheckpointFile.read(file).state();
    assertThat(state.round().refinements()).isNotEmpty();
    assertThat(state.stretches().get(0).counted().executions()).isPositive();
    assertThat(state.sampling().estimator().runs()).isPositive();
    check("draw 12 race 11 10 --allow-races", "--checkpoint", file)
        .refused("is stale", "another build of jmmcheck");
  }

  @Test
  void resultsAreReadAsShellsAndEditorsSaveThem() throws IOException {
    Path clean = SAMPLES.resolve("verified");
    String first = Files.readString(clean.resolve("1.json")).replace("\n", "\r\n");
    Path redirected = Files.writeString(folder.resolve("1"), "\uFEFF" + first, UTF_16LE);
    String second =
        new GsonBuilder()
            .setPrettyPrinting()
            .create()
            .toJson(JsonParser.parseString(Files.readString(clean.resolve("2.json"))));
    Path edited = Files.writeString(folder.resolve("2"), "\uFEFF" + second, UTF_8);

    assertThat(merge(redirected, edited).exited(0).out()).isEqualTo(merge(clean).out());
  }

  @Test
  @Tag("large")
  void afterALateRestartMergeSaysWhatToRunAgain() {
    // Only in the second half of the search does thread 1 come before thread 0.
    String search = "draw 8 race 1 0 --allow-races";
    Run merged = merge(twelveShards(search));
    // Each of the two racy fields makes one restart.
    for (int restart = 0; restart < 2; restart++) {
      String option = merged.exited(3).field("limit").replaceFirst(".* again with ", "");
      assertThat(option).startsWith("--restarts ");
      merged = merge(twelveShards(search + " " + option));
    }
    assertThat(merged.exited(0).out()).isEqualTo(check(search).out());
  }

  private Path[] twelveShards(String search) {
    return IntStream.rangeClosed(1, 12)
        .mapToObj(i -> shard(search, i + "/12"))
        .toArray(Path[]::new);
  }

  private Run check(String search, Object... options) {
    List<Object> words = new ArrayList<>(List.of("check", "--json", "--traces", folder));
    words.addAll(List.of((Tickets.class.getName() + "#" + search).split(" ")));
    words.addAll(List.of(options));
    return Command.run(words.toArray());
  }

  private Path shard(String search, String shard) {
    Run run = check(search, "--shard", shard);
    assertThat(run.code()).as(run.err()).isIn(1, 3);
    return save(run.out());
  }

  private Run merge(Path... files) {
    List<Object> words = new ArrayList<>(List.of("merge", "--json", "--traces", folder));
    words.addAll(List.of(files));
    return Command.run(words.toArray());
  }

  private Path save(String text) {
    try {
      return Files.writeString(Files.createTempFile(folder, "saved", ".json"), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] takeTrace(Run run) throws IOException {
    if (!run.json().has("trace")) {
      return new byte[0];
    }
    Path file = Path.of(run.field("trace"));
    byte[] bytes = Files.readAllBytes(file);
    Files.delete(file);
    return bytes;
  }
}
