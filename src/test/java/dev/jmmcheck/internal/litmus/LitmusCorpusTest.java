package dev.jmmcheck.internal.litmus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Limits;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The engine agrees with herd7 on states, execution counts and races, under each model. */
class LitmusCorpusTest {
  @Test
  void agreesWithHerdOnTheBundledTests() throws Exception {
    check(Corpus.bundled());
  }

  @Test
  void agreesWithHerdOnAnExternalCorpus() throws Exception {
    check(Corpus.external());
  }

  private static void check(List<Corpus.Case> cases) {
    List<String> faults = new ArrayList<>();
    int files = 0;
    int needed = 0;
    int needless = 0;
    for (Corpus.Case test : cases) {
      LitmusRun run = LitmusRun.of(test.model(), Limits.DEFAULT, true, test.file());
      LitmusRun.Line found = run.lines().get(0);
      String fault = run.exitCode() == 0 ? faultIn(found, test) : run.err();
      if (!fault.isEmpty()) {
        faults.add(test + ": " + fault);
      } else if (test.model() == MemoryModel.JMM) {
        files++;
        needed += test.loadBuffering() ? 1 : 0;
        needless += !test.loadBuffering() && warns(found) ? 1 : 0;
      }
    }
    assertThat(faults).isEmpty();
    System.out.printf(
        "%d litmus files agree in %d runs. The load-buffering note is on all %d that need it, and"
            + " on %d of the other %d.%n",
        files, cases.size(), needed, needless, files - needed);
  }

  private static String faultIn(LitmusRun.Line found, Corpus.Case test) {
    Corpus.Answer answer = new Corpus.Answer(found.states(), found.executions());
    if (!answer.equals(test.answer())) {
      return "expected " + test.answer() + " but found " + answer;
    }
    if (test.model() != MemoryModel.JMM) {
      // A stronger model has fewer races, and forbids load buffering outright.
      return (found.race() && !test.race()) || warns(found) ? "a false race or note" : "";
    }
    if (found.race() != test.race()) {
      return "the race flag is " + found.race();
    }
    return test.loadBuffering() && !warns(found) ? "no load-buffering note" : "";
  }

  private static boolean warns(LitmusRun.Line found) {
    return found.notes().contains("load-buffering");
  }
}
