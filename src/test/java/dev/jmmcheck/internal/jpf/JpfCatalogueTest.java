package dev.jmmcheck.internal.jpf;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.catalogue.Catalogue;
import dev.jmmcheck.internal.catalogue.Entry;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.jpf.scenarios.Sound;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every entry of the catalogue has the embedded engine's verdict on JPF. */
@NeedsJpf
class JpfCatalogueTest {
  static Stream<String> mainNames() {
    return Catalogue.entries().stream()
        .map(Entry::name)
        .filter(name -> name.startsWith("spsc-") || name.startsWith("serial-executor"));
  }

  static Stream<String> otherNames() {
    return Catalogue.entries().stream()
        .map(Entry::name)
        .filter(name -> mainNames().noneMatch(name::equals));
  }

  @ParameterizedTest
  @MethodSource("mainNames")
  void agreesAtTheUsualSize(String name, @TempDir Path folder) {
    assertAgreement(Catalogue.find(name).orElseThrow(), List.of(), folder);
  }

  @ParameterizedTest
  @MethodSource("otherNames")
  void agreesOnASmallClient(String name, @TempDir Path folder) {
    Entry entry = Catalogue.find(name).orElseThrow();
    assertAgreement(entry, entry.smallArguments(), folder);
  }

  private static void assertAgreement(Entry entry, List<String> arguments, Path folder) {
    Scenario scenario = entry.scenarioWith(arguments);
    var semantics = new Semantics(MemoryModel.JMM, false, List.of(), entry.overrides());
    if (entry.expected() == null) {
      Runs.assertBothVerifyAlike(scenario, semantics);
    } else {
      Runs.assertBothFail(scenario, semantics, entry.expected(), folder);
    }
  }

  @Test
  void refusesAnOverrideThatNamesNoSite() {
    var override =
        new ModeOverride(Sound.class.getName(), "twoWriters", "setRelease", 0, Mode.OPAQUE);
    var semantics = new Semantics(MemoryModel.JMM, false, List.of(), List.of(override));
    assertThatThrownBy(() -> Runs.onJpf(Runs.scenario(Sound.class, "twoWriters"), semantics))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("setRelease");
  }
}
