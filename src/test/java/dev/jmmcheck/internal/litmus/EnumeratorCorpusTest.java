package dev.jmmcheck.internal.litmus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.search.oracle.Enumerator;
import dev.jmmcheck.internal.trace.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The enumerator judges the engine, so it must itself agree with herd7. */
class EnumeratorCorpusTest {
  private static final int MOST_EXECUTIONS = Integer.getInteger("jmmcheck.oracle.executions", 40);

  @Test
  void agreesWithHerdOnTheBundledTests() throws Exception {
    check(Corpus.bundled());
  }

  @Tag("large")
  @Test
  void agreesWithHerdOnAnExternalCorpus() throws Exception {
    check(Corpus.external());
  }

  private static void check(List<Corpus.Case> cases) throws IOException {
    List<Corpus.Case> small =
        cases.stream().filter(test -> test.answer().executions() <= MOST_EXECUTIONS).toList();
    assertThat(small).isNotEmpty();
    for (Corpus.Case test : small) {
      Litmus litmus = LitmusParser.parse(Files.readString(test.file()));
      Enumerator found = LitmusInterpreter.enumerate(litmus, test.model());
      LitmusResult result =
          LitmusResult.of(
              litmus, new Findings(null, null, null, 0, 0, found.outcomes(), List.of(), false));

      assertThat(new Corpus.Answer(result.states(), result.executions()))
          .as("%s", test)
          .isEqualTo(test.answer());
      if (test.model() == MemoryModel.JMM) {
        assertThat(found.hasRace()).as("race in %s", test).isEqualTo(test.race());
      }
    }
  }
}
