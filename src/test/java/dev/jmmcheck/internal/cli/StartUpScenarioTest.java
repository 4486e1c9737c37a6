package dev.jmmcheck.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Verdict;
import org.junit.jupiter.api.Test;

class StartUpScenarioTest {
  /** The launcher ignores the verdict, and one that came early would leave its cache half empty. */
  @Test
  void isVerified() {
    assertThat(Checker.create().check(StartUpScenario.class, "main").verdict())
        .isEqualTo(Verdict.VERIFIED);
  }
}
