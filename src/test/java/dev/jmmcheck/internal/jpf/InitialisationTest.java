package dev.jmmcheck.internal.jpf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.jpf.scenarios.Initialisation;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Semantics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Classes are initialised as on a JVM, and an initialiser whose thread would matter is refused. */
@NeedsJpf
class InitialisationTest {
  @Test
  void followsTheOrderOfARealJvm() {
    assertThat(Runs.onJpf(Initialisation.class, "recordOrder").outcomes())
        .containsOnlyKeys(Initialisation.order());
  }

  @Test
  void runsHarmlessInitialisersInThreads() {
    Runs.assertBothVerifyAlike(
        Runs.scenario(Initialisation.class, "harmlessInThreads"), Semantics.DEFAULT);
  }

  @ParameterizedTest
  @CsvSource({
    "subclassFirst, initialisers that need each other",
    "superclassFirst, initialisers that need each other",
    "interfaceAndImplementation, initialisers that need each other",
    "cycleOfCalls, initialisers that need each other",
    "writesAnotherClassesField, a class initialiser that writes",
    "writesAnotherClassesList, a class initialiser that writes",
    "recordsAnOutcome, Outcomes.record in a class initialiser",
    "throwsAndIsCaught, a class initialiser that throws"
  })
  void refuses(String method, String reason) {
    assertThatThrownBy(() -> Runs.onJpf(Initialisation.class, method))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(reason)
        .hasMessageFindingMatch("\\(Initialisation\\.java:[1-9]");
  }
}
