package dev.jmmcheck.internal.runtime.sampling;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Violation;
import java.util.Comparator;
import java.util.List;

/** A sample that has failed, with the turns that led to the failure. */
record FailingSample(Sample sample, Failure failure, List<Turn> causes) {
  /** Fewer stale reads first, then fewer switches, then fewer steps. */
  static final Comparator<FailingSample> SIMPLEST_FIRST =
      Comparator.<FailingSample>comparingLong(
              each -> each.causes.stream().filter(turn -> turn.option() != 0).count())
          .thenComparingInt(each -> Sample.switchesIn(each.causes))
          .thenComparingInt(each -> each.causes.size());

  static FailingSample of(Sample sample, Failure failure) {
    Graph graph = sample.graph();
    List<Integer> ends =
        failure.kind() == Violation.Kind.DATA_RACE
            ? failure.events()
            : failure.threads().stream().map(graph::lastEvent).toList();
    return new FailingSample(
        sample,
        failure,
        sample.turns().stream()
            .filter(turn -> turn.event() != NONE)
            .filter(
                turn ->
                    !failure.kind().needsOnlyItsCauses()
                        || ends.stream().anyMatch(end -> graph.causes(turn.event(), end)))
            .toList());
  }

  boolean failsLike(FailingSample other) {
    return failure.kind() == other.failure.kind() && placeOfThrow().equals(other.placeOfThrow());
  }

  private List<SourceLine> placeOfThrow() {
    Throwable thrown = failure.thrown();
    return thrown == null
        ? List.of()
        : SourceLines.ofUser(thrown.getStackTrace()).stream().limit(1).toList();
  }
}
