package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.Checker;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;

/** What the tests' own language level cannot express. */
@EnabledForJreRange(min = JRE.JAVA_21)
class NewerJavaTest {
  @Test
  void checksVirtualThreadsAndClosedPools(@TempDir Path classes) throws Exception {
    Path source = Path.of(NewerJavaTest.class.getResource("/newer/Java21.java").toURI());
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-proc:none", "-d", classes.toString(), source.toString()));
    try (var loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      Class<?> scenarios = loader.loadClass("Java21");
      Checker checker = Checker.create().withoutTraces();
      checker.check(scenarios, "virtualThreadsInTurn").assertVerified();
      checker.check(scenarios, "closingAPoolWaits").assertVerified();
      assertThat(checker.check(scenarios, "virtualThreadsAtOnce").violation()).contains(DATA_RACE);
      assertThatThrownBy(() -> checker.check(scenarios, "switchOnAnEnumWithState"))
          .isInstanceOf(CannotCheckException.class)
          .hasMessageContaining("a pattern switch on Java21$Counter");
    }
  }
}
