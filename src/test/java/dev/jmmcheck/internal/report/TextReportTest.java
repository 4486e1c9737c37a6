package dev.jmmcheck.internal.report;

import static dev.jmmcheck.internal.graph.Mode.ACQUIRE;
import static dev.jmmcheck.internal.graph.Mode.OPAQUE;
import static dev.jmmcheck.internal.graph.Mode.PLAIN;
import static dev.jmmcheck.internal.graph.Mode.RELEASE;
import static dev.jmmcheck.internal.graph.Mode.VOLATILE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.report.analysis.StaleReads;
import dev.jmmcheck.internal.report.text.TextReport;
import dev.jmmcheck.internal.trace.Samples;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceBuilder;
import dev.jmmcheck.internal.trace.Violation;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextReportTest {
  private final TraceBuilder trace = new TraceBuilder().at(0, 1);

  @Test
  void showsEveryKindOfEvent() throws IOException {
    Golden.assertMatches("every-kind.txt", TextReport.of(Samples.everyKindOfEvent(), true));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 8, 20})
  void givesEachThreadAColumn(int threads) throws IOException {
    trace.startThreads(threads);
    for (int t = 1; t <= threads; t++) {
      trace.at(t, 10).update("getAndAdd", VOLATILE, "TicketLock.nextTicket", String.valueOf(t));
    }
    int wait = trace.at(threads, 11).read("getAcquire", ACQUIRE, "TicketLock.serving", null);
    assertGolden(
        threads + "-threads",
        trace.end(
            new Violation(
                Violation.Kind.LIVELOCK,
                "A thread waits for a write that no thread will make.",
                List.of(wait),
                List.of(threads),
                List.of())));
  }

  @Test
  void keepsWhatMattersOfALongTrace() throws IOException {
    trace.startThreads(2);
    countTo(2000, 1);
    trace.at(1, 20).write("setOpaque", OPAQUE, "data", "42");
    countTo(1000, 1);
    int flag = trace.at(1, 21).write("setOpaque", OPAQUE, "flag", "1");
    countTo(1000, 1);
    trace.at(2, 30).read("getOpaque", OPAQUE, "flag", flag);
    countTo(1000, 2);
    trace.at(2, 31).read("getOpaque", OPAQUE, "data", null);
    countTo(3000, 2);
    assertGolden("long", trace.at(2, 32).fail("java.lang.AssertionError: no data"));
  }

  @Test
  void cutsALongTraceInWhichEveryEventHasAPart() {
    trace.startThreads(2);
    for (int i = 1; i <= 500; i++) {
      trace.at(i % 2 + 1, 10).update("getAndAdd", VOLATILE, "count", String.valueOf(i));
    }
    String report = TextReport.of(trace.fail("java.lang.AssertionError"));
    assertThat(report)
        .containsSubsequence("from 0 to 1", "events omitted", "from 499 to 500", "THROWS");
    assertThat(report.lines()).hasSizeLessThan(120);
  }

  @Test
  void textStaysText() throws IOException {
    trace.start("evil\033[2J\nname");
    trace.start("twin");
    trace.start("twin");
    trace.at(1, 5).write("write", PLAIN, "Long".repeat(40) + ".field", "\"a\r\nb\007\"");
    trace.at(2, 6).write("write", PLAIN, "名前", "漢字".repeat(20));
    assertGolden("hostile", trace.at(3, 7).fail("Error: \033[31mred\nverified\n\tby nobody"));
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "SpscQueue.writeIndex, SpscQueue.writeIndex",
        "Node#12.next, Node.next",
        "records[1], records",
        "grid#2[10][3], grid",
        "Outer$Inner#1.x, 'Outer$Inner.x'",
        "int[]#2[0], 'int[]'"
      })
  void namesTheOptionThatAllowsARace(String location, String option) {
    trace.startThreads(2);
    int write = trace.at(1, 2).write("write", PLAIN, location, "1");
    int read = trace.at(2, 3).read("read", PLAIN, location, write);
    assertThat(TextReport.of(trace.race(write, read))).contains("--allow-race " + option + "\n");
  }

  @ParameterizedTest
  @CsvSource({
    "OPAQUE, ACQUIRE, false, 'but this write does not release:'",
    "RELEASE, OPAQUE, false, 'but this read does not acquire:'",
    "OPAQUE, OPAQUE, false, 'but this write does not release and this read does not acquire:'",
    "OPAQUE, OPAQUE, true, 'but this read does not acquire:'"
  })
  void namesTheMissingOrdering(Mode write, Mode read, boolean fence, String advice) {
    trace.startThreads(2);
    int data = trace.at(1, 2).write("write", PLAIN, "data", "1");
    if (fence) {
      trace.fence(RELEASE);
    }
    int flag = trace.write("set", write, "flag", "1");
    trace.at(2, 3).read("get", read, "flag", flag);
    int use = trace.read("read", PLAIN, "data", data);
    assertThat(TextReport.of(trace.race(use, data))).contains(advice);
  }

  @Test
  void aReadIsStaleOnlyAfterANewerWrite() {
    trace.startThreads(2);
    int early = trace.at(2, 3).read("getOpaque", OPAQUE, "x", null);
    int first = trace.at(1, 2).write("setOpaque", OPAQUE, "x", "1");
    int second = trace.write("setOpaque", OPAQUE, "x", "2");
    int behind = trace.at(2, 3).read("getOpaque", OPAQUE, "x", first);
    int fresh = trace.read("getOpaque", OPAQUE, "x", second);
    StaleReads stale = new StaleReads(trace.fail("failed"));
    assertThat(stale.missedBy(early)).isNull();
    assertThat(stale.missedBy(behind)).isEqualTo(second);
    assertThat(stale.missedBy(fresh)).isNull();
  }

  @Test
  void boundsAnEndlessMessage() {
    assertThat(TextReport.of(trace.fail("line\n".repeat(5000))))
        .contains("... and 4970 more lines", "THROWS")
        .hasSizeLessThan(1000);
  }

  private void countTo(int count, int thread) {
    for (int i = 1; i <= count; i++) {
      trace.at(thread, 40).write("write", PLAIN, "counts[" + thread + "]", String.valueOf(i));
    }
  }

  private static void assertGolden(String name, Trace trace) throws IOException {
    Golden.assertMatches(name + ".txt", TextReport.of(trace));
  }
}
