package dev.jmmcheck.internal.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.Violation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogueTest {
  static Stream<String> names() {
    return Catalogue.entries().stream().map(Entry::name);
  }

  @ParameterizedTest
  @MethodSource("names")
  void everyEntryGetsTheVerdictThatTheManualGives(String name) throws IOException {
    Violation.Kind expected = Catalogue.find(name).orElseThrow().expected();
    String row =
        Files.readAllLines(Path.of("docs", "structures.md")).stream()
            .filter(line -> line.startsWith("| `" + name + "` |"))
            .findFirst()
            .orElse("no row");
    if (expected == null) {
      Findings findings = Check.named(name).verifies();
      assertThat(findings.notes()).isEmpty();
      long executions = findings.executions();
      assertThat(row).endsWith(String.format(Locale.ROOT, "| %,d | verified |", executions));
      return;
    }
    assertThat(row).endsWith("| " + Spelling.of(expected) + " |");
    Trace failure = Check.named(name).fails(expected);
    Findings replayed = EmbeddedEngine.replay(failure, Limits.DEFAULT, getClass().getClassLoader());
    assertThat(replayed.failure()).isEqualTo(failure);
  }

  @ParameterizedTest
  @MethodSource("names")
  void theTinyClientGetsTheSameVerdict(String name) {
    Entry entry = Catalogue.find(name).orElseThrow();
    if (entry.expected() == null) {
      Check.small(name).verifies();
    } else {
      Check.small(name).fails(entry.expected());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "Pt", "P/t", "//", "/P,/", "/P,x/", "/P/t/", "1x4", "2x10", "/P, t/"})
  void refusesABadClient(String client) {
    Entry entry = Catalogue.find("ms-queue").orElseThrow();
    assertThatThrownBy(() -> entry.scenarioWith(List.of(client)))
        .isInstanceOf(Refusal.class)
        .hasMessageStartingWith("ms-queue: the client must be")
        .hasMessageContaining("the letters Pt");
  }

  @Test
  void namesAreUniqueAndFitAFileName() {
    assertThat(names()).doesNotHaveDuplicates().allMatch(name -> name.matches("[a-z]+(-[a-z]+)*"));
    assertThat(Catalogue.find("spsc")).isEmpty();
  }

  @Test
  void sizesThatAreLeftOutKeepTheirUsualValues() {
    Entry entry = Catalogue.find("spsc-queue").orElseThrow();
    assertThat(entry.scenarioWith(List.of())).isEqualTo(entry.scenario());
    assertThat(entry.scenarioWith(List.of("02")).arguments()).containsExactly("2", "7");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "-2", "1001", "99999999999", "two", "2.0", ""})
  void refusesABadSize(String size) {
    Entry entry = Catalogue.find("spsc-queue").orElseThrow();
    assertThatThrownBy(() -> entry.scenarioWith(List.of(size)))
        .isInstanceOf(Refusal.class)
        .hasMessage("spsc-queue: slots must be a whole number from 2 to 1000, not '%s'", size);
  }

  @Test
  void refusesTooManySizes() {
    Entry entry = Catalogue.find("spsc-queue").orElseThrow();
    assertThatThrownBy(() -> entry.scenarioWith(List.of("2", "5", "1")))
        .isInstanceOf(Refusal.class)
        .hasMessage("spsc-queue takes only slots, items, but was given 2 5 1");
  }
}
