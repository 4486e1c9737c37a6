package dev.jmmcheck.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.jmmcheck.internal.cli.CliTest.Run;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuotientCommandTest {
  @TempDir Path folder;

  private Run run(String... args) {
    return AdviseCommandTest.run(folder, args);
  }

  @Test
  void printsJsonAndWritesTheGraphAndThePage() {
    Path dot = folder.resolve("new/stack.dot");
    Path page = folder.resolve("new/stack.html");
    JsonObject json =
        run(
                "quotient",
                "treiber-stack",
                "/P,P/",
                "--json",
                "--show",
                "all",
                "--dot=" + dot,
                "--html=" + page)
            .exited(0)
            .json();
    // Either push wins, and the other reads before its write or after.
    assertThat(json.get("classes").getAsInt()).isEqualTo(4);
    assertThat(json.get("interleavings").getAsInt()).isEqualTo(6);
    assertThat(json.get("exact").getAsBoolean()).isTrue();
    assertThat(json.get("model").getAsString()).isEqualTo("sc");
    assertThat(json.getAsJsonArray("representatives")).hasSize(4);
    assertThat(json.get("states").toString())
        .isEqualTo(
            "[{'id':'q1','initial':true,'holds':{'top = null':true}},{'id':'q2','initial':false,'holds':{'top = null':false}}]"
                .replace('\'', '"'));
    assertThat(dot).content().startsWith("digraph").contains("q1 -> q2");
    assertThat(page).content().contains("<svg");
  }

  @Test
  void takesAnyOtherTargetToo() {
    assertThat(run("quotient", "spsc-queue", "2", "2").exited(0).out())
        .contains("put writes writeIndex", "take writes readIndex");
    assertThat(run("quotient", "rdcss", "/S,c/").exited(0).out()).contains("stand for");
  }

  @Test
  void ordersTheStepsOnBothSidesOfAGuardsExpiry() {
    Run run = run("quotient", "example.existing.Guarded#goesOnAfterExpiry", "right", "--json");
    // After the expiry, either thread increments first.
    assertThat(run.exited(0).json().get("classes").getAsInt()).isEqualTo(2);
  }

  @Test
  void reportsAViolationAsCheckDoes() {
    Run failed = run("quotient", "example.quotient.Clients#fails", "--json").exited(1);
    assertThat(run("replay", failed.field("trace")).exited(1).out()).contains("the first was last");
  }

  @Test
  void namesTheNoteOfALoopBound() {
    Run run = run("quotient", "example.engine.EndlessLoopsTest#daemon", "9", "--loop-bound", "2");
    assertThat(run.exited(0).out()).contains("Classes may be missing; note: loop-bound.");
  }

  @Test
  void saysWhenClassesAreMissing() {
    assertThat(run("quotient", "counter", "/i,i/", "--max-events", "8").exited(3).out())
        .contains("Incomplete");
  }

  @Test
  void refusesBadInput() {
    run("quotient", "counter", "--model", "jmm").refused("always sc");
    run("quotient", "counter", "--engine", "jpf").refused("embedded engine");
    run("quotient", "counter", "--show", "few").refused("--show");
    run("quotient", "counter", "2x2").refused("one client");
    run("quotient", "counter", "/q/").refused("letters");
    run("quotient", "counter", "/i/", "--dot", folder.toString()).refused("cannot write");
  }
}
