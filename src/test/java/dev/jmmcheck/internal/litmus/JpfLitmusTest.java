package dev.jmmcheck.internal.litmus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import dev.jmmcheck.internal.jpf.JpfEngine;
import dev.jmmcheck.internal.jpf.NeedsJpf;
import dev.jmmcheck.internal.jpf.Runs;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Limits;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** JPF agrees with herd7 on states, execution counts and races. */
@NeedsJpf
class JpfLitmusTest {
  private static final int ONE_IN = 8;

  @Test
  void agreesOnEveryBundledTestUnderJmmAndOnSomeUnderTheOtherModels() throws Exception {
    List<Corpus.Case> all = Corpus.bundled();
    List<Corpus.Case> cases =
        IntStream.range(0, all.size())
            .filter(i -> all.get(i).model() == MemoryModel.JMM || i % ONE_IN == 0)
            .mapToObj(all::get)
            .toList();
    assertThat(cases.stream().map(Corpus.Case::file).distinct()).hasSizeGreaterThan(300);
    check(cases);
  }

  @Test
  @EnabledIfSystemProperty(named = "jmmcheck.litmus.jpf", matches = "all")
  void agreesOnAnExternalCorpus() throws Exception {
    check(Corpus.external());
  }

  private static void check(List<Corpus.Case> cases) {
    var jpf = new JpfEngine(Runs.install());
    LitmusEngine engine =
        (classes, semantics, limits) ->
            jpf.check(classes.scenario(), semantics, limits, classes.loader());
    assertThat(cases.stream().map(test -> faultIn(test, engine)).filter(fault -> !fault.isEmpty()))
        .isEmpty();
    System.out.printf("JPF agrees with herd7 in %d runs.%n", cases.size());
  }

  private static String faultIn(Corpus.Case test, LitmusEngine engine) {
    var bytes = new ByteArrayOutputStream();
    var out = new PrintStream(bytes, true, UTF_8);
    int exitCode =
        LitmusRunner.run(
            engine, List.of(test.file().toString()), test.model(), Limits.DEFAULT, true, out, out);
    String printed = bytes.toString(UTF_8);
    LitmusRun.Line found =
        exitCode == 0 ? new Gson().fromJson(printed, LitmusRun.Line.class) : null;
    boolean agrees =
        found != null
            && new Corpus.Answer(found.states(), found.executions()).equals(test.answer())
            && (test.model() != MemoryModel.JMM
                || (found.race() == test.race()
                    && (!test.loadBuffering() || found.notes().contains("load-buffering"))));
    return agrees ? "" : test + ": expected " + test.answer() + " but found " + printed;
  }
}
