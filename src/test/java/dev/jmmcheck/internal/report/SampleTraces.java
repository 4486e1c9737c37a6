package dev.jmmcheck.internal.report;

import static dev.jmmcheck.internal.graph.Mode.ACQUIRE;
import static dev.jmmcheck.internal.graph.Mode.OPAQUE;
import static dev.jmmcheck.internal.graph.Mode.PLAIN;
import static dev.jmmcheck.internal.graph.Mode.RELEASE;

import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceBuilder;

/** Traces for the tests of the views, built here so that their ids do not depend on the search. */
final class SampleTraces {
  private SampleTraces() {}

  /** Events 3 to 5 are thread-1's own business. It passes 6 on by 7 and 8, and 9 misses it. */
  static Trace messagePassing() {
    var trace = new TraceBuilder().at(0, 1);
    int initial = trace.write("write", PLAIN, "data", "0");
    trace.startThreads(2);
    for (int i = 1; i <= 3; i++) {
      trace.at(1, 2).write("write", PLAIN, "scratch", String.valueOf(i));
    }
    trace.at(1, 3).write("setOpaque", OPAQUE, "data", "42");
    int flag = trace.at(1, 4).write("setOpaque", OPAQUE, "flag", "1");
    trace.at(2, 5).read("getAcquire", ACQUIRE, "flag", flag);
    trace.at(2, 6).read("getOpaque", OPAQUE, "data", initial);
    return trace.at(2, 7).fail("java.lang.AssertionError: no data");
  }

  /** Four threads pass a turn round, in 210 events. The last to pass it does not release it. */
  static Trace relay() {
    var trace = new TraceBuilder().at(0, 1);
    trace.startThreads(4);
    Integer turn = null;
    Integer total = null;
    for (int round = 0; round < 51; round++) {
      trace.at(round % 4 + 1, 2).read("getAcquire", ACQUIRE, "Relay.turn", turn);
      trace.read("read", PLAIN, "Relay.total", total);
      total = trace.write("write", PLAIN, "Relay.total", String.valueOf(round + 1));
      boolean last = round == 50;
      turn =
          trace.write(
              last ? "setOpaque" : "setRelease",
              last ? OPAQUE : RELEASE,
              "Relay.turn",
              String.valueOf(round + 1));
    }
    trace.at(4, 2).read("getAcquire", ACQUIRE, "Relay.turn", turn);
    return trace.race(total, trace.read("read", PLAIN, "Relay.total", total));
  }
}
