package dev.jmmcheck.internal.jpf.scenarios;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** Records the order in which its lifecycle ran. */
class WithLifecycle {
  private static final StringBuilder LOG = new StringBuilder();

  private final IntCell cell = new IntCell();

  @BeforeAll
  static void beforeAll() {
    LOG.append("all ");
  }

  @BeforeEach
  void beforeEach() {
    cell.setPlain(1);
    LOG.append("each ");
  }

  @AfterEach
  void afterEach() {
    LOG.append(cell.getOpaque()).append(" done");
  }

  @AfterAll
  static void afterAll() {
    Outcomes.record(LOG);
  }

  class Inner {
    @AfterEach
    void afterInner() {
      LOG.append("inner ");
    }

    private void adds(String first, String second) {
      Threads.run(
          () -> cell.getAndAdd(Integer.parseInt(first)),
          () -> cell.getAndAdd(Integer.parseInt(second)));
    }
  }
}
