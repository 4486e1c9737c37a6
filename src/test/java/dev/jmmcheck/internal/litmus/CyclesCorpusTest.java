package dev.jmmcheck.internal.litmus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.google.gson.Gson;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** With load buffering, the states lie between herd7's two bounds, and causality holds. */
class CyclesCorpusTest {
  private static final String PROPERTY = "jmmcheck.litmus.cycles";

  /** Of the outcomes that only a compiler can give, the manual says that all are found. */
  private record Row(
      String file, String condition, List<String> acyclic, List<String> must, List<String> may) {}

  @Test
  void holdsOnTheBundledTests() throws Exception {
    check(Path.of(getClass().getResource("/cycles").toURI()));
  }

  @Test
  void holdsOnAnExternalCorpus() throws IOException {
    String folder = System.getProperty(PROPERTY, "");
    assumeFalse(folder.isEmpty(), "-D" + PROPERTY + "=FOLDER names no further corpus");
    check(Path.of(folder));
  }

  private static void check(Path folder) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve("expected.jsonl"));
    assertThat(lines).isNotEmpty();
    for (String line : lines) {
      Row row = new Gson().fromJson(line, Row.class);
      Path file = folder.resolve(row.file());
      if (row.condition() != null) {
        String verdict = row.condition().equals("never") ? "\nNo\n" : "\nOk\n";
        assertThat(withCycles(false, file).out())
            .as(row.file())
            .contains(verdict)
            .doesNotContain("Note=");
        continue;
      }
      LitmusRun.Line plain =
          LitmusRun.of(MemoryModel.JMM, Limits.DEFAULT, true, file).lines().get(0);
      assertThat(plain.states()).as(row.file()).isEqualTo(row.acyclic());
      LitmusRun.Line cyclic = withCycles(true, file).lines().get(0);
      assertThat(cyclic.states()).as(row.file()).containsAll(row.must()).isSubsetOf(row.may());
      assertThat(cyclic.executions()).as(row.file()).isEqualTo(plain.executions());
      assertThat(cyclic.notes()).as(row.file()).isEmpty();
    }
  }

  private static LitmusRun withCycles(boolean json, Path file) {
    return LitmusRun.of(
        LitmusRunner::checkWithLoadBuffering, MemoryModel.JMM, Limits.DEFAULT, json, file);
  }
}
