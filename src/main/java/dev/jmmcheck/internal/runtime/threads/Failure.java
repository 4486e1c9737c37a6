package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.Races;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.trace.Violation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why an execution failed, in the terms of its graph.
 *
 * @param threads the thread that threw, or those that wait for ever
 * @param events the two racing accesses, or the reads that are waited on
 */
public record Failure(
    Violation.Kind kind, List<Integer> threads, List<Integer> events, @Nullable Throwable thrown) {
  public static Failure race(Graph graph, int access) {
    int partner = Races.partnerOf(graph, access);
    List<Integer> threads = List.of(graph.thread(partner), graph.thread(access));
    return new Failure(Violation.Kind.DATA_RACE, threads, List.of(partner, access), null);
  }

  /** The failure of a thread, put down to the one that it took the throwable over from. */
  @SuppressWarnings("ReferenceEquality")
  public static Failure thrownBy(ScenarioThread thread, RunState run) {
    for (int id = 0; id < run.threadLimit(); id++) {
      ScenarioThread other = run.thread(id);
      if (other.state == State.DONE && other.parent == thread && other.failure == thread.failure) {
        return thrownBy(other, run);
      }
    }
    return new Failure(Violation.Kind.ASSERTION, List.of(thread.id), List.of(), thread.failure);
  }

  /** The failure of a thread whose group has not been joined, if there is one. */
  public static @Nullable Failure pendingThrowable(RunState run) {
    for (int id = 0; id < run.threadLimit(); id++) {
      ScenarioThread thread = run.thread(id);
      if (thread.state == State.DONE && thread.inGroup && thread.failure != null) {
        return thrownBy(thread, run);
      }
    }
    return null;
  }
}
