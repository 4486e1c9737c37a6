package dev.jmmcheck.internal.litmus;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Semantics;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LitmusRunnerTest {
  private static final String TWO_THREADS = "Java T { 0:X=x; 0:Y=y; 1:X=x; 1:Y=y; }\n";
  private static final String MESSAGE_PASSING =
      TWO_THREADS
          + """
          Thread0 { X.setOpaque(1); Y.setRelease(1); }
          Thread1 { int r0 = Y.getAcquire(); if (r0 == 1) { int r1 = X.getOpaque(); } }
          """;
  private static final String CONDITION = "exists (1:r0=1 /\\ 1:r1=0)";

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private static LitmusRun json(Path... paths) {
    return LitmusRun.of(MemoryModel.JMM, Limits.DEFAULT, true, paths);
  }

  private LitmusRun.Line result(String text) throws IOException {
    return json(write("t.litmus", text)).lines().get(0);
  }

  private String printed(String text) throws IOException {
    LitmusRun run = LitmusRun.of(MemoryModel.JMM, Limits.DEFAULT, false, write("t.litmus", text));
    assertThat(run.err()).isEmpty();
    assertThat(run.exitCode()).isZero();
    return run.out().replaceAll("(?m)^Time T \\d+\\.\\d\\d$", "Time T 0.00");
  }

  @Test
  void printsHerdsOutput() throws IOException {
    assertThat(printed(MESSAGE_PASSING + "locations [y; 1:r0; x;]" + CONDITION))
        .isEqualTo(
            """
            Test T Allowed
            States 2
            1:r0=0; 1:r1=0; [x]=1; [y]=1;
            1:r0=1; 1:r1=1; [x]=1; [y]=1;
            No
            Witnesses
            Positive: 0 Negative: 2
            Condition exists (1:r0=1 /\\ 1:r1=0)
            Observation T Never 0 2
            Time T 0.00

            """);
  }

  @ParameterizedTest
  @CsvSource({
    "exists 1:r0=1,  Allowed,   Ok, Positive: 1 Negative: 1, Sometimes 1 1",
    "~exists 1:r0=2, Forbidden, Ok, Positive: 2 Negative: 0, Never 0 2",
    "~exists x=1,    Forbidden, No, Positive: 0 Negative: 2, Always 2 0",
    "forall 1:r0=1,  Required,  No, Positive: 1 Negative: 1, Sometimes 1 1",
    "'',             Required,  Ok, Positive: 2 Negative: 0, Always 2 0",
    "filter false,   Required,  Ok, Positive: 0 Negative: 0, Never 0 0"
  })
  void judgesEachQuantifier(String end, String claim, String holds, String witnesses, String seen)
      throws IOException {
    assertThat(printed(MESSAGE_PASSING + end).lines())
        .containsSubsequence("Test T " + claim, holds, witnesses, "Observation T " + seen);
  }

  @Test
  void printsOneLineOfJson() throws IOException {
    Path file = write("t.litmus", MESSAGE_PASSING + CONDITION);

    assertThat(json(file).out())
        .startsWith("{\"file\":")
        .endsWith(
            "t.litmus\",\"states\":[\"1:r0=0; 1:r1=0;\",\"1:r0=1; 1:r1=1;\"],\"executions\":2,"
                + "\"race\":false,\"notes\":[]}\n");
  }

  @Test
  void flagsARaceAndNotesLoadBuffering() throws IOException {
    String threads = "Thread0 { r = X.get(); Y.set(1); } Thread1 { r = Y.get(); X.set(1); }";

    assertThat(printed(TWO_THREADS + threads))
        .contains("Flag *undef*\nCondition forall (true)\n", "Note=load-buffering\n");
  }

  @Test
  void aTestThatObservesNothingHasOneEmptyState() throws IOException {
    assertThat(result(MESSAGE_PASSING).states()).containsExactly("");
    assertThat(result("Java T { }").states()).containsExactly("");
  }

  @Test
  void filtersOnPlacesThatItDoesNotShow() throws IOException {
    LitmusRun.Line result = result(MESSAGE_PASSING + "filter (1:r0=1) exists (1:r1=0)");

    assertThat(result.states()).containsExactly("1:r1=1;");
    assertThat(result.executions()).isOne();
  }

  @Test
  void flagsOnlyTheRacesThatTheFilterKeeps() throws IOException {
    String test =
        TWO_THREADS
            + "Thread0 { X.set(1); Y.setRelease(1); } Thread1 { r = Y.getAcquire(); s = X.get(); }";

    assertThat(result(test + "filter (1:r=1)").race()).isFalse();
    assertThat(result(test + "filter (1:r=0)").race()).isTrue();
  }

  @Test
  void ordersPlacesByNameAndStatesByValue() throws IOException {
    String threads = "Thread0 { X.setOpaque(10); X.setOpaque(9); X.setOpaque(-1); }";

    assertThat(
            result(TWO_THREADS + threads + "Thread1 { r2 = X.getOpaque(); } locations [1:r2;1:r10]")
                .states())
        .containsExactly(
            "1:r10=0; 1:r2=-1;", "1:r10=0; 1:r2=0;", "1:r10=0; 1:r2=9;", "1:r10=0; 1:r2=10;");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          r = 1 + 2 * 3 - k-1;                                  # 2  # 6
          r = -7 / 2 * 2;                                       # -6 # 6
          r = 2147483647 + 1 < 0;                               # 1  # 6
          r = (1<1) + (1<=1)*2 + (2>1)*4 + (1>=2)*8 + (1!=2)*16; # 22 # 6
          r = 1 || 1 ^ 1;                                       # 1  # 6
          r = 6 ^ 3 && 2;                                       # 7  # 6
          r = 0 && X.getAndSet(1);                              # 0  # 6
          r = k || X.getAndSet(1);                              # 1  # 6
          r = X.getAndAdd(1) * 10 + X.get();                    # 67 # 7
          if (k + 1) r = 1; else r = 2;                         # 1  # 6
          if (0) if (1) r = 1; else r = 2;                      # 0  # 6
          r = X.getAndSetAcquire(k);                            # 6  # 4
          X.getAndSetRelease(2);                                # 0  # 2
          r = X.compareAndSet(6, 1);                            # 1  # 1
          r = X.compareAndSet(5, 1);                            # 0  # 6
          r = X.compareAndExchangeRelease(0, X.getAndAdd(1));   # 7  # 7
          r = X.getAndBitwiseOr(3);                             # 6  # 7
          r = X.getAndBitwiseAndAcquire(3);                     # 6  # 2
          r = X.getAndBitwiseXorRelease(3);                     # 6  # 5
          """)
  void computesAsJavaDoes(String body, int register, int location) throws IOException {
    String text = "Java T { x=6; 0:X=x; 0:k=4 } Thread0 { " + body + " } locations [0:r; x]";

    assertThat(result(text).states())
        .containsExactly("0:r=" + register + "; [x]=" + location + ";");
  }

  @Test
  void compiledCodeAddsNoOrderBetweenAccessesToOneLocation() throws IOException {
    // RC11 would forbid this if any access to another location stood between Thread0's two.
    String test =
        """
        Java T { 0:X=x; 1:X=x; 1:Y=y; 2:X=x; 2:Y=y; }
        Thread0 { X.setVolatile(1); X.setRelease(2); }
        Thread1 { r = X.getAcquire(); s = Y.getVolatile(); }
        Thread2 { Y.setVolatile(1); r = X.getVolatile(); }
        exists (1:r=2 /\\ 1:s=0 /\\ 2:r=0)
        """;

    assertThat(printed(test)).contains("Observation T Sometimes 1 17");
  }

  @Test
  void exactlyOneCompareAndSetWins() throws IOException {
    String threads =
        "Thread0 { r = X.compareAndSet(0, 1); } Thread1 { r = X.compareAndSet(0, 2); }";
    LitmusRun.Line result = result(TWO_THREADS + threads + "locations [0:r; 1:r; x]");

    assertThat(result.states()).containsExactly("0:r=0; 1:r=1; [x]=2;", "0:r=1; 1:r=0; [x]=1;");
    assertThat(result.executions()).isEqualTo(2);
  }

  @Test
  void blamesTheDivisionThatSomeExecutionCannotDo() throws IOException {
    String threads = "Thread0 { X.setOpaque(1); }\nThread1 { r = 4 / 2 / (1 - X.getOpaque()); }";

    assertThat(result(TWO_THREADS + threads).error())
        .endsWith("t.litmus:3:21: division by zero in some execution");
  }

  @Test
  void carriesOnPastABadFileInAFolder() throws IOException {
    Path first = write("a.litmus", MESSAGE_PASSING);
    Path bad = write("b.litmus", TWO_THREADS + "Thread0 { X.set(1) }");
    Path last = write("sub/c.litmus", MESSAGE_PASSING);
    write("notes.txt", "not a test");

    LitmusRun run = json(folder);

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).isEqualTo(bad + ":2:20: expected ';' but found '}'\n");
    assertThat(run.lines())
        .extracting(line -> Path.of(line.file()), LitmusRun.Line::executions, LitmusRun.Line::error)
        .containsExactly(
            tuple(first, 2L, null), tuple(bad, 0L, run.err().trim()), tuple(last, 2L, null));
  }

  @Test
  void reportsAMissingFileAndAnEmptyFolder() {
    Path missing = folder.resolve("missing.litmus");

    LitmusRun run = json(missing, folder);

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err().lines())
        .containsExactly(missing + ": no such file", folder + ": the folder holds no .litmus file");
  }

  @Test
  void givesNoStatesWhenALimitIsReached() throws IOException {
    Path file = write("t.litmus", TWO_THREADS + "Thread0 {" + "X.setOpaque(1);".repeat(50) + "}");

    LitmusRun run = LitmusRun.of(MemoryModel.JMM, new Limits(20, null), true, file);

    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.lines().get(0).states()).isNull();
    assertThat(run.lines().get(0).incomplete()).startsWith(file + ": incomplete: ");
  }

  @Test
  void readsUtf16WithWindowsLineEnds() throws IOException {
    String text = MESSAGE_PASSING + "// note\n" + CONDITION;
    Path file = Files.writeString(folder.resolve("w.litmus"), text.replace("\n", "\r\n"), UTF_16);

    assertThat(json(file).lines().get(0).states()).hasSize(2).isEqualTo(result(text).states());
  }

  @Test
  void readsUpToOneMegabyte() throws IOException {
    String largest = MESSAGE_PASSING + " ".repeat((1 << 20) - MESSAGE_PASSING.length());

    assertThat(result(largest).executions()).isEqualTo(2);
    assertThat(result(largest + " ").error()).endsWith("the limit is 1 MB");
  }

  @ParameterizedTest
  @ValueSource(strings = {" /\\ ", " \\/ ", " => "})
  void aLongConditionIsNotNesting(String connective) throws IOException {
    assertThat(printed(MESSAGE_PASSING + "exists x=1" + (connective + "y=1").repeat(100_000)))
        .contains("Observation T Always 2 0");
  }

  @Test
  void aLongSumIsNotNestingButMustFitInAMethod() throws IOException {
    String start = TWO_THREADS + "Thread0 { r = 0";

    assertThat(result(start + "+1".repeat(20_000) + "; } locations [0:r]").states())
        .containsExactly("0:r=20000;");
    assertThat(result(start + "+1".repeat(400_000) + "; }").error())
        .endsWith("t.litmus:2:1: Thread0 is too long for a JVM method (64 KB of code)");
  }

  @Test
  void compiledClassesRunFromAFolder() throws IOException {
    ScenarioClasses classes =
        ScenarioCompiler.compile(LitmusParser.parse(MESSAGE_PASSING + CONDITION));

    classes.writeTo(folder);

    URL[] classPath = {folder.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(classPath, getClass().getClassLoader())) {
      assertThat(
              EmbeddedEngine.check(classes.scenario(), Semantics.DEFAULT, Limits.DEFAULT, loader)
                  .outcomes())
          .isEqualTo(Map.of("0, 0", 1L, "1, 1", 1L));
    }
  }
}
