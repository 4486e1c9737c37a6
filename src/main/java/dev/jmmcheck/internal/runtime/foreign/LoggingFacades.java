package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.rewrite.classes.LoggingClasses;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Logging through SLF4J and Log4j 2. Stand-ins take the loggers' place, so a line orders nothing
 * and costs no executions. The libraries themselves run once, outside the check: they say which
 * levels are on, and write the lines of an execution that has been replayed.
 *
 * <p>If the scenario uses a class behind the facades, or a call that has no stand-in, the search
 * starts again with the libraries as ordinary code.
 */
public final class LoggingFacades {
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final RealLoggers loggers;
  private final Map<Question, Boolean> answers = new HashMap<>();
  private final List<LogLine> lines = new ArrayList<>();
  private final Map<List<String>, Object> standIns = new HashMap<>();
  private boolean standsIn;

  private record Question(boolean log4j, String logger, String level) {}

  public LoggingFacades(Linker linker, RunState run, RunPhase phase, Termination termination) {
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    loggers = new RealLoggers(linker.program.source());
    standsIn = linker.listedFields().stream().noneMatch(LoggingClasses::isUsedOnlyByRealCode);
  }

  public void reset() {
    lines.clear();
    standIns.clear();
  }

  public boolean standsIn() {
    return standsIn;
  }

  public void requireRealCode() {
    if (standsIn) {
      throw termination.restartEvenInReplay(() -> standsIn = false);
    }
  }

  public boolean isEnabled(boolean log4j, String logger, String level) {
    return answer(
        new Question(log4j, logger, level), () -> loggers.isEnabled(log4j, logger, level));
  }

  /** The libraries have one logger for each name, and so one monitor. */
  public Object oneLogger(String kind, String name, Object offered) {
    return standIns.computeIfAbsent(List.of(kind, name), unused -> offered);
  }

  public boolean hasNoBinding() {
    return answer(new Question(false, "", ""), loggers::hasNoBinding);
  }

  /** Whether the lines of this run will be shown. */
  public boolean keepsLines() {
    return run.script().isReplay() && !phase.isAside();
  }

  public void keep(LogLine line) {
    lines.add(line);
  }

  /**
   * Writes the lines of the last run.
   *
   * @param detach gives a throwable that runs none of the scenario's code
   */
  public void writeLines(UnaryOperator<Throwable> detach) {
    try {
      for (LogLine line : List.copyOf(lines)) {
        Throwable thrown = line.thrown();
        loggers.write(thrown == null ? line : line.with(detach.apply(thrown)));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean answer(Question question, Supplier<@Nullable Boolean> source) {
    Boolean answer = answers.computeIfAbsent(question, unused -> source.get());
    if (answer == null) {
      requireRealCode();
    }
    return answer != null && answer;
  }
}
