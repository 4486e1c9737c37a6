package dev.jmmcheck.internal.jpf;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.jpf.scenarios.Library;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The library code on the allow-list gives on JPF what it gives on this JVM. */
@NeedsJpf
class LibraryTest {
  static List<String> groups() {
    return Library.GROUPS;
  }

  private static Findings onJpf(String group) {
    return new JpfEngine(Runs.install())
        .check(
            Runs.scenario(Library.class, "recordResults", group),
            Semantics.DEFAULT,
            new Limits(100_000, null),
            Runs.CLASSES);
  }

  @ParameterizedTest
  @MethodSource("groups")
  void givesTheResultsOfARealJvm(String group) {
    Findings findings = onJpf(group);
    assertThat(findings.failure()).isNull();
    assertThat(findings.limitReached()).isNull();
    String expected = Library.results(group);
    assertThat(findings.outcomes()).hasSize(1);
    assertThat(findings.outcomes().keySet().iterator().next().lines())
        .containsExactlyElementsOf((expected + ", " + expected).lines().toList());
  }

  @Test
  void notesWhereAResultMayDependOnHashCodes() {
    for (String group : List.of("objects", "sets")) {
      assertThat(onJpf(group).noteLines().get("identity-hash"))
          .singleElement()
          .asString()
          .matches("Library.java:[1-9].*");
    }
    assertThat(onJpf("lists").notes()).isEmpty();
  }
}
