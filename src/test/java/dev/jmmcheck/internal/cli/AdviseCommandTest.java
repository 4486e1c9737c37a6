package dev.jmmcheck.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.jmmcheck.internal.cli.CliTest.Run;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AdviseCommandTest {
  @TempDir Path traces;

  static Run run(Path traces, String... args) {
    var properties = new Properties();
    properties.setProperty("jmmcheck.traces", traces.toString());
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    int code =
        new Cli(properties, new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8))
            .run(args);
    return new Run(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  @Test
  void givesEachSiteAndItsTraceAsJson() {
    JsonObject json = run(traces, "advise", "spsc-ring", "2", "3", "--json").exited(0).json();
    assertThat(json.get("verdict").getAsString()).isEqualTo("verified");
    assertThat(json.get("advice").getAsString()).isEqualTo("weaken");
    assertThat(json.getAsJsonArray("changes")).hasSize(4);
    assertThat(json.getAsJsonObject("evidence").get("verdict").getAsString()).isEqualTo("verified");
    JsonObject site = json.getAsJsonArray("sites").get(0).getAsJsonObject();
    assertThat(site.get("file").getAsString()).isEqualTo("SpscRing.java");
    assertThat(site.get("toMode").getAsString()).isEqualTo("acquire");
    JsonObject obstacle = site.getAsJsonArray("obstacles").get(0).getAsJsonObject();
    assertThat(obstacle.get("kind").getAsString()).isEqualTo("data-race");
    assertThat(run(traces, "replay", obstacle.get("trace").getAsString()).exited(1).out())
        .contains("data-race");
  }

  @Test
  void mendsALostWakeUpInUnmodifiedCode() {
    JsonObject json =
        run(traces, "advise", "src/test/resources/faults/LazyWakeup.java", "bug", "--json")
            .exited(1)
            .json();
    assertThat(json.getAsJsonObject("violation").get("kind").getAsString()).isEqualTo("deadlock");
    assertThat(json.get("advice").getAsString()).isEqualTo("strengthen");
    assertThat(json.getAsJsonArray("changes"))
        .map(JsonElement::getAsString)
        .singleElement()
        .asString()
        .matches("LazyWakeup\\.java:\\d+ lazySet -> set");
  }

  @Test
  void isIncompleteIfAnySearchIs() {
    String target = "example.advise.HandOffs#endlessWhenWeakened";
    assertThat(run(traces, "advise", target, "--max-events", "60").exited(3).out())
        .contains("No mode is known to be weaker", "stopped early");
    assertThat(run(traces, "advise", "spsc-queue", "--max-events", "5").exited(3).out())
        .contains("There is no advice");
  }

  @Test
  void refusesWhatItCannotAdviseOn() {
    run(traces, "advise", "spsc-queue", "--model", "tso").refused("model jmm");
    run(traces, "advise", "spsc-queue", "--engine", "jpf").refused("embedded engine");
    run(traces, "advise", "no-such-thing").refused("neither in the catalogue");
    run(traces, "advise", "example.advise.HandOffs#absent").refused("absent");
  }
}
