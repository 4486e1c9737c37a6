package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.scenario.RaceNames;
import dev.jmmcheck.internal.search.Search;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.RacyFields;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.Violation;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Once a race has been found, looks for the other racy variables, so that the user can allow them
 * all at once. It searches again with every race explored, and goes on past failures.
 */
final class RaceListing {
  /** The budgets are counted in runs and not in time, so that the list is the same every time. */
  private static final int MAX_RUNS = 2_000;

  private static final int MAX_RUNS_WITHOUT_NEWS = 300;
  private static final int LOOP_BOUND = 2;

  /** Only for runs so slow that the list is not worth the wait. */
  private static final Duration MAX_TIME = Duration.ofSeconds(10);

  private final Check check;
  private final Program program;
  private final Map<String, List<String>> found =
      Collections.synchronizedMap(new LinkedHashMap<>());

  private RaceListing(Check check, Program program) {
    this.check = check.with(check.tuning().without(Reduction.SAME_TASKS));
    this.program = program;
  }

  /** The findings with the racy variables, if they are of a race and the list is wanted. */
  static Findings addTo(Findings findings, Check check, Program program) {
    Trace failure = findings.failure();
    return check.has(Extra.RACE_LIST)
            && failure != null
            && failure.violation().kind() == Violation.Kind.DATA_RACE
        ? new RaceListing(check, program).addTo(findings)
        : findings;
  }

  private Findings addTo(Findings findings) {
    Duration asked = check.limits().timeout();
    var supervisor =
        new Supervisor(asked != null && asked.compareTo(MAX_TIME) < 0 ? asked : MAX_TIME);
    try {
      return supervisor.run(
          () -> findings.withRacyFields(soFar(search(supervisor))),
          limit -> findings.withRacyFields(soFar(false)),
          elapsed -> {});
    } catch (RuntimeException beyondTheRace) {
      // The race that was found stands, whatever stops the code after it.
      return findings.withRacyFields(soFar(false));
    }
  }

  private RacyFields soFar(boolean complete) {
    synchronized (found) {
      return new RacyFields(List.copyOf(found.keySet()), commonPackage(found.values()), complete);
    }
  }

  private boolean search(Supervisor supervisor) {
    try (var execution = new Execution(check, new Linker(program, Set.of()), supervisor, false)) {
      execution.racePolicy.listInto(found);
      execution.loopBounds.setBound(check.limits().loopBoundOr(LOOP_BOUND));
      return search(execution, supervisor);
    }
  }

  /** Returns whether every execution ran to its end. */
  private boolean search(Execution execution, Supervisor supervisor) {
    Search search = execution.newSearch();
    boolean complete = true;
    int lastNews = 0;
    for (int runs = 0; runs < MAX_RUNS && runs - lastNews < MAX_RUNS_WITHOUT_NEWS; runs++) {
      int known = found.size();
      Ending ending =
          search.racingAccess() == Graph.NONE && supervisor.stopReason() == null
              ? execution.runOnce(search, Script.UNSCRIPTED)
              : Ending.LIMIT;
      lastNews = found.size() > known ? runs : lastNews;
      if (ending == Ending.RESTART || ending == Ending.PINNED) {
        execution.refine();
        search = execution.newSearch();
        complete = true;
        lastNews = runs;
      } else if (ending == Ending.LIMIT) {
        return false;
      } else {
        complete &= ending != Ending.FAILED;
        if (!search.advance()) {
          return complete && !execution.assumptions.made().containsKey(Assumption.LOOP_BOUND);
        }
      }
    }
    return false;
  }

  private static String commonPackage(Collection<List<String>> fieldsOfEach) {
    return fieldsOfEach.stream()
        .map(fields -> fields.isEmpty() ? "" : RaceNames.packageOf(fields.get(0)))
        .reduce(RaceListing::commonPackage)
        .orElse("");
  }

  private static String commonPackage(String one, String other) {
    String common = one;
    while (!common.isEmpty() && !(other + ".").startsWith(common + ".")) {
      common = common.substring(0, Math.max(0, common.lastIndexOf('.')));
    }
    // A name such as "org" is no one library's.
    return common.contains(".") || one.equals(other) ? common : "";
  }
}
