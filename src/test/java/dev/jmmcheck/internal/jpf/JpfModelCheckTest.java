package dev.jmmcheck.internal.jpf;

import static dev.jmmcheck.Engine.EMBEDDED;
import static dev.jmmcheck.Engine.JPF;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.Checker;
import dev.jmmcheck.ViolationKind;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.queue.SpscQueue;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The public ways to ask for JPF. */
@NeedsJpf
class JpfModelCheckTest {
  private int counter;

  @ModelCheck(engine = JPF)
  void handsOverItsElement() {
    var queue = new SpscQueue<String>(2);
    Threads.run(() -> queue.put("a"), () -> assertEquals("a", queue.take()));
  }

  @ModelCheck(
      engine = {EMBEDDED, JPF},
      expect = ViolationKind.DATA_RACE)
  void findsARace() {
    Threads.run(() -> counter++, () -> counter++);
  }

  @Test
  void aCheckerUsesTheSiteFileThatItIsGiven(@TempDir Path folder) {
    Checker checker = Checker.create().engine(JPF);
    assertThat(checker.check(JpfModelCheckTest.class, "handsOverItsElement").executions())
        .isPositive();
    assertThatThrownBy(
            () ->
                checker
                    .site(folder.resolve("absent"))
                    .check(JpfModelCheckTest.class, "handsOverItsElement"))
        .isInstanceOf(CannotCheckException.class)
        .hasMessageContaining("absent");
  }
}
