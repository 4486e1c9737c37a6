package dev.jmmcheck.internal.jpf;

import dev.jmmcheck.internal.jpf.host.Reply;
import dev.jmmcheck.internal.jpf.host.Request;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.runtime.run.Progress;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.CyclicExecutions;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.RacyFields;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks a scenario in a Java PathFinder process. It never falls back on the embedded search. */
public final class JpfEngine {
  private final JpfInstall install;
  private final Map<String, String> settings;

  public JpfEngine(JpfInstall install) {
    this(install, Map.of());
  }

  JpfEngine(JpfInstall install, Map<String, String> settings) {
    this.install = install;
    this.settings = settings;
  }

  /**
   * Like {@link EmbeddedEngine#check}.
   *
   * @param classes only read as a source of class files
   * @throws Refusal for bad input, for code that is not modelled, and if JPF fails
   */
  public Findings check(
      Scenario scenario, Semantics semantics, Limits limits, ClassLoader classes) {
    return check(scenario, semantics, limits, classes, progress -> {});
  }

  /** The same, with progress reports. They hold no fraction done, which JPF cannot estimate. */
  public Findings check(
      Scenario scenario,
      Semantics semantics,
      Limits limits,
      ClassLoader classes,
      Consumer<Progress> onProgress) {
    Request request = Requests.of(scenario, semantics, limits, classes, settings);
    JpfProcess process = JpfProcesses.take(install);
    boolean reusable = false;
    Reply reply;
    try {
      reply = process.ask(request, new ScenarioClasses(classes), limits.timeout(), onProgress);
      reusable =
          switch (reply.status()) {
            case EXHAUSTED, VIOLATED, REFUSED -> true;
            case SEARCHING, LIMITED, CRASHED -> false;
          };
    } finally {
      if (reusable) {
        JpfProcesses.keep(install, process);
      } else {
        JpfProcesses.discard(process);
      }
    }
    return findings(reply, limits, classes);
  }

  static Findings findings(Reply reply, Limits limits, ClassLoader classes) {
    String limit =
        switch (reply.status()) {
          case REFUSED, CRASHED -> throw new Refusal(reply.message());
          case SEARCHING -> whyCutShort(limits.timeout());
          case LIMITED -> reply.message();
          case EXHAUSTED, VIOLATED -> null;
        };
    Findings replayed =
        reply.status() == Reply.Status.VIOLATED
            ? confirm(Objects.requireNonNull(reply.guide()), limits, classes)
            : null;
    return new Findings(
        replayed == null ? null : replayed.failure(),
        replayed == null ? null : replayed.thrown(),
        replayed == null || replayed.failure() != null ? limit : replayed.limitReached(),
        reply.executions(),
        reply.blocked(),
        new TreeMap<>(reply.outcomes()),
        reply.notes(),
        reply.sawRace(),
        reply.racyOutcomes(),
        reply.noteLines(),
        RacyFields.UNKNOWN,
        0,
        null,
        CyclicExecutions.NONE);
  }

  private static String whyCutShort(@Nullable Duration timeout) {
    if (timeout == null || Thread.currentThread().isInterrupted()) {
      return "the check was interrupted";
    }
    String seconds = BigDecimal.valueOf(timeout.toMillis(), 3).stripTrailingZeros().toPlainString();
    return "the time limit of " + seconds + " s was reached (--timeout)";
  }

  /** Replays JPF's failing execution, so that a trace has one form whichever engine found it. */
  private static Findings confirm(Trace guide, Limits limits, ClassLoader classes) {
    String doubt =
        "JPF found a failure ("
            + Spelling.brief(guide.violation().message(), 200)
            + "), but the embedded engine cannot confirm it: ";
    Findings replayed;
    try {
      replayed = EmbeddedEngine.replay(guide, limits, classes);
    } catch (Refusal e) {
      throw new Refusal(doubt + e.getMessage(), e);
    }
    if (replayed.failure() == null && replayed.limitReached() == null) {
      throw new Refusal(doubt + "the same execution does not fail there");
    }
    return replayed;
  }
}
