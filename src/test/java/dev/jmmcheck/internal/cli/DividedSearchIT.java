package dev.jmmcheck.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.cli.CliTest.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Checkpoints and shards, with a process for each part. */
@DisabledOnOs(OS.WINDOWS)
class DividedSearchIT {
  private static final int KILLS = 3;

  @TempDir Path folder;

  @Test
  void aSearchThatIsKilledAtRandomPointsCountsNothingTwice() throws Exception {
    Path file = folder.resolve("saved.json");
    Object[] command = {"check", Turns.SOURCE, Turns.THREADS, "--json", "--checkpoint", file};
    var random = new Random(1);
    List<Long> saved = new ArrayList<>();
    for (int kill = 0; kill < KILLS; kill++) {
      long before = Turns.counted(file);
      Jvm jvm = Turns.launch(folder, command);
      try {
        Turns.awaitProgress(jvm, file, before);
        Thread.sleep(random.nextInt(300));
        if (kill == 1) {
          // This is what Ctrl-C does, which saves once more.
          jvm.process().destroy();
          assertThat(jvm.end().code()).isIn(0, 3);
        }
      } finally {
        jvm.process().destroyForcibly().waitFor();
      }
      saved.add(Turns.counted(file));
    }

    assertThat(saved).isSorted();
    assertThat(saved.get(0)).isBetween(1L, Turns.orders(Turns.THREADS) - 1);
    Turns.assertExact(Turns.launch(folder, command).end(), Turns.THREADS);
  }

  @Test
  void mergePassesOnlyWithEachShardOfOneSearchOnce() throws Exception {
    shard("1.json", 6, "1/2");
    shard("2.json", 6, "2/2");
    shard("other.json", 5, "2/2");

    Turns.assertExact(merge("--json", "2.json", "1.json"), 6);
    merge("1.json").refused("shard 2/2 is missing");
    merge("1.json", "1.json", "2.json").refused("shard 1/2 is given twice");
    merge("1.json", "other.json").refused("other.json: is not of the same search as 1.json");
  }

  private void shard(String file, int threads, String shard) throws Exception {
    Run run =
        Turns.launch(folder, "check", Turns.SOURCE, threads, "--json", "--shard", shard).end();
    Files.writeString(folder.resolve(file), run.exited(3).out());
  }

  private Run merge(String... words) throws Exception {
    return Turns.launch(folder, Stream.concat(Stream.of("merge"), Stream.of(words)).toArray())
        .end();
  }
}
