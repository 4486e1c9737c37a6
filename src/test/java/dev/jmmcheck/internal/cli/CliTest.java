package dev.jmmcheck.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.jmmcheck.internal.catalogue.Catalogue;
import dev.jmmcheck.internal.trace.TraceFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CliTest {
  private final Properties properties = new Properties();
  private String counter;

  @TempDir Path folder;

  record Run(int code, String out, String err) {
    JsonObject json() {
      return JsonParser.parseString(out).getAsJsonObject();
    }

    String field(String name) {
      return json().get(name).getAsString();
    }

    Run exited(int expected) {
      assertThat(code).as(out + err).isEqualTo(expected);
      return this;
    }

    void refused(String... reasons) {
      exited(2);
      assertThat(out).isEmpty();
      assertThat(err).startsWith("jmmcheck: ").contains(reasons).doesNotContain("\tat ");
    }
  }

  @BeforeEach
  void writeSample() throws IOException {
    properties.setProperty("jmmcheck.traces", folder.resolve("traces").toString());
    counter = write("Counter.java", Samples.COUNTER);
  }

  private String write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text).toString();
  }

  private Run run(String... args) {
    return Command.run(properties, "", List.of(args));
  }

  @Test
  void printsAVerdictAndItsOutcomes() {
    assertThat(
            run("check", counter, "fixed", "--engine", "embedded", "--workers", "2")
                .exited(0)
                .out())
        .isEqualTo(
            """
            Counter fixed: verified under jmm, 2 executions

            executions  outcome
                     2  2, café
            """);
  }

  @Test
  void printsTheSameAsJson() {
    assertThat(run("check", "--json", counter, "fixed").exited(0).json())
        .isEqualTo(
            JsonParser.parseString(
                """
                {"verdict": "verified", "executions": 2, "blocked": 0, "outcomes": {"2, café": 2},
                 "cyclicExecutions": 0, "cyclicOutcomes": {},
                 "notes": [], "noteLines": {}, "model": "jmm", "engine": "embedded"}
                """));
  }

  @Test
  void aCatalogueViolationIsSavedShownAndReplayed() {
    Run check = run("check", "spsc-queue-opaque-publish", "--json").exited(1);
    String trace = check.field("trace");
    assertThat(Path.of(trace)).hasFileName("spsc-queue-opaque-publish.json");

    assertThat(check.json().getAsJsonObject("violation").get("kind").getAsString())
        .isEqualTo("data-race");
    assertThat(run("replay", trace, "--json").exited(1).json().get("violation"))
        .isEqualTo(check.json().get("violation"));
    assertThat(run("replay", trace).exited(1).out())
        .startsWith("spsc-queue-opaque-publish")
        .contains(run("show", trace).exited(0).out());
    assertThat(Path.of(trace)).content(UTF_8).isEqualTo(run("show", trace, "--json").out());
    run("replay", trace, "--model", "jmm").exited(1);
    run("replay", trace, "--model", "sc").refused("keeps the model");
  }

  @Test
  void aSourceFileIsReplayedOnlyFromTheClassPath() throws IOException {
    String trace = run("check", counter, "broken", "--json").exited(1).field("trace");

    run("replay", trace).refused(trace, "Counter is not on the class path");
    run("replay", trace, "--class-path", counter).exited(1);
    run("replay", trace, "--class-path", folder.toString()).exited(1);
    write("Counter.java", Samples.COUNTER.replace("args[0].equals(\"fixed\")", "true"));
    run("replay", trace, "--class-path", counter).refused(trace, "Counter.java:");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "com.sun.tools.javac.Main",
        "java.util.prefs.Base64",
        "dev.jmmcheck.internal.cli.Main"
      })
  void aTraceCannotNameTheJdkOrTheChecker(String className) throws IOException {
    Path trace = Path.of(run("check", counter, "broken", "--json").field("trace"));
    JsonObject json = JsonParser.parseString(Files.readString(trace)).getAsJsonObject();
    json.getAsJsonObject("scenario").addProperty("class", className);
    Files.writeString(trace, json.toString());

    run("replay", trace.toString()).refused("will not run " + className);
  }

  @Test
  void takesMethodsNestedClassesAndAllowedRaces() {
    run("check", counter + "#race").exited(1);
    run("check", "Counter#race", "-cp", counter, "--allow-races").exited(0);
    run(
            "check",
            "Counter#race",
            "-cp",
            counter,
            "--allow-race",
            "Counter.plain",
            "--allow-race",
            "A.b")
        .exited(0);
    run("check", "Counter.Inner", "-cp", counter).exited(0);
  }

  @Test
  void argumentsStayText() {
    String[] odd = {"@" + counter, "../../up", "--json", "'\"$x"};
    Run check = run("check", counter, "--json", "--", odd[0], odd[1], odd[2], odd[3]).exited(1);

    Path trace = Path.of(check.field("trace"));
    assertThat(trace).hasParent(folder.resolve("traces"));
    assertThat(TraceFile.read(trace).scenario().arguments()).containsExactly(odd);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void compilesAPackageInAnyEncoding(String encoding) throws IOException {
    Path sources = Files.createDirectories(folder.resolve("my src/a/b"));
    String start = "\uFEFFpackage a.b;\r\n";
    String main = "class First {}\r\npublic class Main { static void main() { Helper.go(); } }";
    String helper = "class Helper { static void go() { dev.jmmcheck.Outcomes.record(\"é\"); } }";
    Files.writeString(sources.resolve("other-name.java"), start + main, Charset.forName(encoding));
    Files.writeString(sources.resolve("Helper.java"), start + helper, Charset.forName(encoding));
    write("my src/module-info.java", "module a {}");

    assertThat(run("check", sources.resolve("other-name.java").toString()).exited(0).out())
        .contains("a.b.Main: verified", "1  é");
    assertThat(sources).isDirectoryNotContaining("glob:**.class");
  }

  @Test
  void aSourceThatDoesNotCompileIsRefusedWithItsPlace() throws IOException {
    run("check", write("A.java", "class A {\n  int x = ;\n}")).refused("A.java:2:11: ");
    run("check", write("B.java", "class B {\n  Nope x;\n}")).refused("B.java:2:3: ", "Nope");
    run("check", write("C.java", "")).refused("C.java: declares no class");
    run("check", write("D.java", "class D {}")).refused("D has no method main");
    run("check", write("E.java", "class E { int x = " + "(".repeat(100_000)))
        .refused("E.java", "too deeply");
  }

  @Test
  void aLimitExitsWithThree() {
    Run run = run("check", "spsc-queue", "--max-events", "3", "--json").exited(3);

    assertThat(run.field("verdict")).isEqualTo("incomplete");
    assertThat(run.field("limit")).contains("3");
  }

  @Test
  void anInterruptOfTheCompilerIsNotBlamedOnTheSource() {
    Run run;
    Thread.currentThread().interrupt();
    try {
      run = run("check", counter, "fixed", "--json");
    } finally {
      Thread.interrupted();
    }

    assertThat(run.exited(3).field("verdict")).isEqualTo("incomplete");
    assertThat(run.field("limit")).contains("interrupted");
    assertThat(run.err()).doesNotContain("Counter.java");
  }

  @Test
  void anOptionWinsOverItsProperty() {
    properties.putAll(
        Map.of("jmmcheck.model", "tso", "jmmcheck.json", "true", "jmmcheck.class-path", counter));

    assertThat(run("check", "Counter.Inner").field("model")).isEqualTo("tso");
    assertThat(run("check", "Counter.Inner", "--model=sc").field("model")).isEqualTo("sc");
  }

  @Test
  void listsTheCatalogue() {
    int size = Catalogue.entries().size();

    assertThat(run("list").exited(0).out())
        .hasLineCount(size)
        .containsPattern("(?m)^spsc-queue +verified");
    assertThat(JsonParser.parseString(run("list", "--json").out()).getAsJsonArray()).hasSize(size);
  }

  @Test
  void runsALitmusFileUnderTheChosenModel() throws IOException {
    String file =
        write(
            "sb.litmus",
            """
            Java SB
            { 0:X=x; 0:Y=y; 1:X=x; 1:Y=y; }
            Thread0 { X.setOpaque(1); int r0 = Y.getOpaque(); }
            Thread1 { Y.setOpaque(1); int r0 = X.getOpaque(); }
            exists (0:r0=0 /\\ 1:r0=0)
            """);

    assertThat(run("litmus", file, "--json").exited(0).field("executions")).isEqualTo("4");
    assertThat(run("litmus", file, "--json", "--model", "sc").field("executions")).isEqualTo("3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      frobnicate                         | no command 'frobnicate': choose from check, merge, replay
      check                              | TARGET
      check spsc-queue --frobnicate      | --frobnicate
      check spsc-queue --model           | --model
      check spsc-queue --model arm       | choose from jmm, tso, sc
      check spsc-queue --workers 0       | --workers
      check spsc-queue --timeout soon    | --timeout
      check spsc-queue many              | many
      check spsc-queu                    | jmmcheck list
      check treiber                      | Did you mean treiber-stack?
      check #main                        | is no target
      check Missing.java                 | Missing.java: no such file
      check pom.xml                      | is not a .java file
      check a.litmus                     | jmmcheck litmus
      check java.lang.System#gc          | belongs to the JDK
      check A --class-path missing/*     | no such file
      replay missing.json                | missing.json: no such file
      show pom.xml                       | pom.xml
      list more                          | more' is one argument too many for list
      litmus                             | PATH
      """)
  void badInputGetsAShortMessage(String line, String reason) {
    run(line.split(" ")).refused(reason);
  }

  @Test
  void helpsAndNeedsACommand() {
    assertThat(run("--help").exited(0).out()).contains("check", "replay", "show", "list", "litmus");
    assertThat(run("check", "--help").exited(0).out()).contains("--allow-race=FIELD");
    assertThat(run().exited(2).err()).contains("Usage");
  }

  @Test
  void aCrashIsNeitherAPassNorAViolation() {
    var broken =
        new PrintStream(new ByteArrayOutputStream()) {
          @Override
          public void println(String line) {
            throw new IllegalStateException("planted");
          }
        };
    var err = new ByteArrayOutputStream();

    assertThat(new Cli(properties, broken, new PrintStream(err, true, UTF_8)).run("list"))
        .isEqualTo(70);
    assertThat(err.toString(UTF_8)).contains("internal error", "planted");
  }
}
