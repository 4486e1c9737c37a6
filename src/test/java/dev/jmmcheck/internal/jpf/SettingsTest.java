package dev.jmmcheck.internal.jpf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.jpf.scenarios.Faulty;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** JPF runs with known settings only. {@link JpfCommandsIT} tries those of its own launcher. */
class SettingsTest {
  @TempDir static Path core;

  /** Checks a failing assert statement on a JPF whose jpf.properties ends with these lines. */
  private static Findings checkWith(String lines) throws IOException {
    JpfInstall real = Runs.install();
    Path build = Files.createDirectories(core.resolve("build"));
    for (String jar : new String[] {"jpf.jar", "jpf-classes.jar"}) {
      if (!Files.exists(build.resolve(jar))) {
        Files.copy(real.jar().resolveSibling(jar), build.resolve(jar));
      }
    }
    Files.writeString(
        core.resolve("jpf.properties"),
        Files.readString(real.core().resolve("jpf.properties")) + "\n" + lines);
    return new JpfEngine(new JpfInstall(core, real.java()))
        .check(
            Runs.scenario(Faulty.class, "assertStatement"),
            Semantics.DEFAULT,
            Limits.DEFAULT,
            Runs.CLASSES);
  }

  @AfterAll
  static void releaseTheCopiedJars() {
    JpfProcesses.discardIdle();
  }

  @ParameterizedTest
  @NeedsJpf
  @ValueSource(
      strings = {
        "vm.disable_assertions = *",
        "vm.halt_on_throw = *",
        "cg.enumerate_random = true",
        "vm.cache.high_int = 1000",
        "vm.untracked = null",
        "jvm.insn_factory.class = other.Factory",
        "report.console.class = other.Publisher",
        "peer_packages = other",
        "jpf-core.classpath = other.jar;${jpf-core.classpath}",
        "never.heard.of = 1"
      })
  void refusesASettingThatIsUnknownOrChanged(String line) {
    assertThatThrownBy(() -> checkWith(line))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("JPF's setting " + line.substring(0, line.indexOf(' ')));
  }

  @Test
  @NeedsJpf
  void letsHarmlessSettingsPass() throws IOException {
    assertThat(
            checkWith(
                    "report.console.finished = result\nlog.level = severe\nsearch.depth_limit = 999")
                .failure())
        .isNotNull();
  }

  @Test
  void splitsAListOfArgumentsAtCommasOnly() {
    assertThat(ScenarioArguments.from(Map.of("jmmcheck.arguments", "off, null,,${x};y,")))
        .containsExactly("off", "null", "", "${x};y", "");
    assertThat(ScenarioArguments.from(Map.of("jmmcheck.arguments", ""))).isEmpty();
  }

  @Test
  void takesNumberedArgumentsWhole() {
    assertThat(
            ScenarioArguments.from(
                Map.of(
                    "jmmcheck.arguments",
                    "3",
                    "jmmcheck.argument.1",
                    " a,b",
                    "jmmcheck.argument.2",
                    "")))
        .containsExactly(" a,b", "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jmmcheck.argument.2", "jmmcheck.arguments+"})
  void refusesAnArgumentThatWouldBeLost(String key) {
    assertThatThrownBy(() -> ScenarioArguments.from(Map.of(key, "x")))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(key);
  }
}
