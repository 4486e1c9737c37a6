package dev.jmmcheck.internal.report;

import static dev.jmmcheck.internal.graph.Mode.ACQUIRE;
import static dev.jmmcheck.internal.graph.Mode.OPAQUE;
import static dev.jmmcheck.internal.graph.Mode.PLAIN;
import static dev.jmmcheck.internal.graph.Mode.RELEASE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.report.analysis.WeakLink;
import dev.jmmcheck.internal.report.explain.ExplainedTrace;
import dev.jmmcheck.internal.report.text.TextReport;
import dev.jmmcheck.internal.trace.RealTraces;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceBuilder;
import org.junit.jupiter.api.Test;

/** The lessons' tests cover the well-known shapes. These are the others. */
class ExplanationTest {
  private final TraceBuilder trace = new TraceBuilder().at(0, 1);

  private static String told(Trace trace) {
    return String.join(" ", TextReport.explain(ExplainedTrace.of(trace))).replaceAll(" +", " ");
  }

  @Test
  void findsTheWeakLinkOfAChainThroughAThirdThread() {
    trace.startThreads(3);
    int data = trace.at(1, 2).write("write", PLAIN, "data", "1");
    int first = trace.write("setRelease", RELEASE, "a", "1");
    trace.at(2, 3).read("getAcquire", ACQUIRE, "a", first);
    int second = trace.write("setRelease", RELEASE, "b", "1");
    int weak = trace.at(3, 4).read("getOpaque", OPAQUE, "b", second);
    Trace race = trace.race(data, trace.read("read", PLAIN, "data", data));

    assertThat(WeakLink.along(race, data, weak + 1))
        .containsExactly(new WeakLink(second, weak, false, true));
    assertThat(told(race))
        .contains("Make event 7 an acquire (getAcquire,")
        .doesNotContain("a release (");
  }

  @Test
  void anUpdateInBetweenPassesAReleaseOn() {
    trace.startThreads(3);
    int data = trace.at(1, 2).write("write", PLAIN, "data", "1");
    int release = trace.update("getAndAddRelease", RELEASE, "count", "1");
    trace.at(2, 3).update("getAndAddRelease", RELEASE, "count", "2");
    int last = trace.at(3, 4).update("getAndAddRelease", RELEASE, "count", "3");
    Trace race = trace.race(data, trace.read("read", PLAIN, "data", data));

    assertThat(WeakLink.along(race, data, last + 1))
        .containsExactly(new WeakLink(release, last, false, true));
    assertThat(told(race))
        .contains("Make event 6 an acquire (the volatile getAndAdd, or an acquire fence after it)");
  }

  @Test
  void aDeadlockNamesTheHolderOfEachLock() {
    assertThat(told(RealTraces.of("lockOrder")))
        .containsPattern(
            "thread-1 waits to lock \\S+ \\(event \\d+\\), which thread-2 has held since")
        .containsPattern(
            "thread-2 waits to lock \\S+ \\(event \\d+\\), which thread-1 has held since");
  }

  @Test
  void saysSoWhenNothingPassesBetweenRacingThreads() {
    trace.startThreads(2);
    int write = trace.at(1, 2).write("write", PLAIN, "data", "1");
    assertThat(told(trace.race(write, trace.at(2, 3).write("write", PLAIN, "data", "2"))))
        .contains("No ordering leads from event 2 to event 3");
  }

  @Test
  void aReportHidesWhatHasNoPartUnlessAskedForAll() {
    assertThat(TextReport.of(SampleTraces.messagePassing()))
        .contains("3 events with no direct part")
        .doesNotContain("scratch");
    assertThat(TextReport.of(SampleTraces.messagePassing(), true))
        .contains("scratch = 3")
        .doesNotContain("hidden");
    assertThat(TextReport.of(SampleTraces.relay(), true))
        .contains(" 100 | ")
        .doesNotContain("omitted");
  }
}
