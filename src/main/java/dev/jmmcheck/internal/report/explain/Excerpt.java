package dev.jmmcheck.internal.report.explain;

import dev.jmmcheck.internal.report.analysis.BufferedLoad;
import dev.jmmcheck.internal.report.analysis.StaleReads;
import dev.jmmcheck.internal.report.analysis.StaleReads.StaleRead;
import dev.jmmcheck.internal.report.analysis.WeakLink;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Chooses which events of a long trace to show: those that explain the failure, and the last. */
public final class Excerpt {
  private static final int SHOWN_IN_FULL = 120;
  private static final int FIRST_EVENTS = 10;
  private static final int LAST_EVENTS = 40;
  private static final int CULPRITS = 20;
  private static final int STALE_READS = 5;
  private static final int CONTEXT = 2;
  private static final int SHORTEST_GAP = 3;

  private Excerpt() {}

  /** The ids to show, of those that have a part in the failure. */
  public static BitSet of(ExplainedTrace explained) {
    Trace trace = explained.trace();
    BitSet steps = explained.relevant();
    if (steps.cardinality() <= SHOWN_IN_FULL) {
      return steps;
    }
    BitSet shown = new BitSet();
    steps.stream().limit(FIRST_EVENTS).forEach(shown::set);
    showLastOfEachThread(trace, steps, shown);
    explained.explanation().marks().keySet().stream().limit(CULPRITS).forEach(shown::set);
    for (int id : culprits(trace, explained.stale())) {
      shown.set(Math.max(0, id - CONTEXT), id + CONTEXT + 1);
      Integer source = trace.events().get(id).readsFrom();
      if (source != null) {
        shown.set(source);
      }
    }
    closeShortGaps(shown);
    shown.and(steps);
    return shown;
  }

  private static List<Integer> culprits(Trace trace, StaleReads stale) {
    List<Integer> named = trace.violation().events().stream().limit(CULPRITS).sorted().toList();
    List<Integer> culprits = new ArrayList<>(named);
    if (trace.violation().kind() == Violation.Kind.DATA_RACE && named.size() == 2) {
      addLink(trace, named.get(0), named.get(1), culprits);
    }
    BufferedLoad.allIn(trace).stream()
        .limit(STALE_READS)
        .forEach(load -> culprits.add(load.read()));
    for (StaleRead read : stale.last(STALE_READS)) {
      culprits.addAll(List.of(read.missed(), read.read()));
      addLink(trace, read.missed(), read.read(), culprits);
    }
    return culprits;
  }

  private static void addLink(Trace trace, int earlier, int later, List<Integer> culprits) {
    WeakLink.along(trace, earlier, later)
        .forEach(link -> culprits.addAll(List.of(link.write(), link.read())));
  }

  private static void showLastOfEachThread(Trace trace, BitSet steps, BitSet shown) {
    int share = Math.max(1, LAST_EVENTS / trace.threads().size());
    int[] taken = new int[trace.threads().size()];
    int left = LAST_EVENTS;
    for (int id = steps.length() - 1; id >= 0 && left > 0; id = steps.previousSetBit(id - 1)) {
      TraceEvent event = trace.events().get(id);
      if (taken[event.thread()]++ < share) {
        shown.set(id);
        left--;
      }
    }
  }

  /** A line that says "2 events omitted" is no shorter than the events. */
  private static void closeShortGaps(BitSet shown) {
    int gap = shown.nextClearBit(0);
    for (int end = shown.nextSetBit(gap); end >= 0; end = shown.nextSetBit(gap)) {
      if (end - gap < SHORTEST_GAP) {
        shown.set(gap, end);
      }
      gap = shown.nextClearBit(end);
    }
  }
}
