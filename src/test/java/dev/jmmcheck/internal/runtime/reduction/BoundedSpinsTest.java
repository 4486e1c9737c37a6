package dev.jmmcheck.internal.runtime.reduction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Random spins, against random writers, have the same outcomes if every try is made. */
class BoundedSpinsTest {
  private static final int PROGRAMS = Integer.getInteger("jmmcheck.spins.programs", 12);
  private static final int LIMIT = 10;

  @Test
  void runningOutEarlyChangesNoOutcome() {
    int cheaper = 0;
    for (int seed = 0; seed < PROGRAMS; seed++) {
      var random = new Random(seed * 7919L);
      String writes = "";
      for (int i = 0; i < 2 + seed % 2; i++) {
        writes += "xyXY".charAt(random.nextInt(4));
      }
      List<String> arguments = List.of(String.valueOf(seed % 6), writes);
      MemoryModel model = random.nextBoolean() ? MemoryModel.SC : MemoryModel.JMM;
      Findings reduced = check(arguments, model, Tuning.DEFAULT);
      Findings full = check(arguments, model, Tuning.DEFAULT.without(Reduction.BOUNDED_SPINS));
      assertThat(full.limitReached()).isNull();
      assertThat(reduced.outcomes().keySet())
          .as("%s under %s", arguments, model)
          .isNotEmpty()
          .isEqualTo(full.outcomes().keySet());
      cheaper += reduced.executions() < full.executions() ? 1 : 0;
    }
    assertThat(cheaper).isPositive();
  }

  private static Findings check(List<String> arguments, MemoryModel model, Tuning tuning) {
    return EmbeddedEngine.check(
        new Scenario(Spinner.class.getName(), "main", arguments),
        new Semantics(model, false, List.of(), List.of()),
        Limits.DEFAULT,
        Spinner.class.getClassLoader(),
        tuning);
  }

  static final class Spinner {
    private final IntCell x = new IntCell();
    private final IntCell y = new IntCell();

    /** A small letter sets its cell, and a capital clears it. */
    static void main(String form, String writes) {
      var cells = new Spinner();
      Threads.run(
          () -> Outcomes.record(cells.spin(form), cells.x.getVolatile(), cells.y.getOpaque()),
          () -> {
            for (char write : writes.toCharArray()) {
              (write == 'x' || write == 'X' ? cells.x : cells.y).setVolatile(write >= 'a' ? 1 : 0);
            }
          });
    }

    private int spin(String form) {
      int found = 0;
      for (int i = 0; i < LIMIT; i++) {
        boolean first = x.getVolatile() == 1;
        switch (form) {
          case "0" -> found = first ? -1 : found;
          case "1" -> found = first != (y.getVolatile() == 1) ? -1 : found;
          case "2" -> found = first && y.getOpaque() == 0 ? -1 : found;
          case "3" -> found += first ? 1 : 0;
          case "4" -> found = first && x.compareAndSet(1, 0) ? found + 1 : found;
          default -> found = first ? y.getAcquire() - 1 : found;
        }
        if (found < 0) {
          return found;
        }
      }
      return found;
    }
  }
}
