package dev.jmmcheck.internal.cli;

import static dev.jmmcheck.internal.cli.Command.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.trace.Samples;
import dev.jmmcheck.internal.trace.TraceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceViewsTest {
  private static final Path QUEUE = Path.of("traces", "spsc-queue-opaque-publish.json");

  @TempDir Path folder;

  /** The README's command writes this file, and must leave a checkout unchanged. */
  @Test
  void theQueuesCommittedTraceIsWhatCheckSaves() {
    run("check", "spsc-queue-opaque-publish", "--traces", folder).exited(1);
    assertThat(QUEUE)
        .as("renew it with: bin/jmmcheck check spsc-queue-opaque-publish")
        .hasSameTextualContentAs(folder.resolve(QUEUE.getFileName()));
  }

  @Test
  void showsAndReplaysEveryEventIfAsked() {
    assertThat(run("show", QUEUE).exited(0).out()).contains("hidden").doesNotContain("readIndex");
    assertThat(run("show", QUEUE, "--all").exited(0).out()).contains("readIndex");
    assertThat(run("replay", QUEUE, "--all").exited(1).out()).contains("readIndex");
  }

  @Test
  void stepsThroughAReplay() {
    assertThat(Command.typing("run\nback\nsee\n", "replay", QUEUE, "--step").exited(1).out())
        .contains(
            "records[slot]", "It could also have seen the initial value.", "If thread-2 reads now");
    run("replay", QUEUE, "--step", "--json").refused("cannot go together");
  }

  @Test
  void drawsAPageWithSourceLines() {
    Path page = folder.resolve("new/page.html");
    assertThat(run("show", QUEUE, "--html", page).exited(0).err()).isEmpty();
    assertThat(page).content().contains("records[slot] = element;", "this check made it opaque");
  }

  @Test
  void saysWhichSourcesItLacks() {
    Path trace = folder.resolve("t.json");
    TraceFile.write(Samples.everyKindOfEvent(), trace);
    assertThat(run("show", trace, "--html", folder.resolve("t.html")).exited(0).err())
        .contains("demo/Example.java", "--source-path");
  }

  @Test
  void refusesAPageThatItCannotOrShouldNotWrite() throws IOException {
    Path trace = Files.copy(QUEUE, folder.resolve("t.json"));
    run("show", trace, "--html", trace).refused("would replace the trace");
    run("show", trace, "--html", folder).refused("cannot write the page");
    run("show", trace, "--html", "").refused("--html needs a path");
    run("show", trace, "--html", folder.resolve("t.html"), "--json").refused("cannot go together");
    run("show", trace, "--html", folder.resolve("t.html"), "--source-path", folder.resolve("no"))
        .refused("no such file");
    assertThat(trace).hasSameBinaryContentAs(QUEUE);
  }
}
