package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.model.Races;
import dev.jmmcheck.internal.model.Waiting;
import dev.jmmcheck.internal.runtime.Strand.State;
import dev.jmmcheck.internal.trace.Violation.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Judges an execution in which no thread can go on. */
final class Verdicts {
  private final Execution execution;

  Verdicts(Execution execution) {
    this.execution = execution;
  }

  static Failure race(Graph graph, int access) {
    int partner = Races.partnerOf(graph, access);
    List<Integer> threads = List.of(graph.thread(partner), graph.thread(access));
    return new Failure(Kind.DATA_RACE, threads, List.of(partner, access), null);
  }

  /** The failure of a thread, put down to the one that it took the throwable over from. */
  @SuppressWarnings("ReferenceEquality")
  Failure thrownBy(Strand strand) {
    for (int id = 0; id < execution.scheduler.strandLimit(); id++) {
      Strand other = execution.scheduler.strand(id);
      if (other.state == State.DONE && other.parent == strand && other.failure == strand.failure) {
        return thrownBy(other);
      }
    }
    return new Failure(Kind.ASSERTION, List.of(strand.id), List.of(), strand.failure);
  }

  /** The failure of a thread whose group has not been joined, if there is one. */
  @Nullable Failure pendingThrowable() {
    for (int id = 0; id < execution.scheduler.strandLimit(); id++) {
      Strand strand = execution.scheduler.strand(id);
      if (strand.state == State.DONE && strand.inGroup && strand.failure != null) {
        return thrownBy(strand);
      }
    }
    return null;
  }

  /** Whether a thread is left that keeps the JVM alive. */
  boolean anyUnfinished() {
    for (int id = 0; id < execution.scheduler.strandLimit(); id++) {
      if (isUnfinished(execution.scheduler.strand(id))) {
        return true;
      }
    }
    return false;
  }

  /** Whether some thread could still go on, given time to see a write or a fairer choice. */
  boolean anyCouldGoOn() {
    for (int id = 0; id < execution.scheduler.strandLimit(); id++) {
      Strand strand = execution.scheduler.strand(id);
      if (strand.state == State.NEEDS_TURN
          || strand.state == State.SET_ASIDE
          || strand.state == State.NEW
          || (strand.state == State.WAITING
              && (strand.assumed
                  || !Waiting.isStuck(execution.graph, id, strand.tryStart, this::inFailedTry)))) {
        return true;
      }
    }
    return false;
  }

  /** The deadlock or livelock of threads that are all stuck. */
  Failure standstill() {
    List<Integer> waiting = new ArrayList<>();
    List<Integer> joining = new ArrayList<>();
    List<Integer> reads = new ArrayList<>();
    boolean spins = false;
    for (int id = 0; id < execution.scheduler.strandLimit(); id++) {
      Strand strand = execution.scheduler.strand(id);
      if (isUnfinished(strand) && strand.state == State.WAITING) {
        waiting.add(id);
        spins |= !strand.blocks;
        for (int position = strand.tryStart; position < strand.position; position++) {
          int event = execution.graph.eventAt(id, position);
          if (execution.graph.isRead(event)) {
            reads.add(event);
          }
        }
      } else if (isUnfinished(strand)) {
        joining.add(id);
      }
    }
    Kind kind = spins ? Kind.LIVELOCK : Kind.DEADLOCK;
    return new Failure(kind, waiting.isEmpty() ? joining : waiting, reads, null);
  }

  private boolean inFailedTry(int event) {
    Strand strand = execution.scheduler.strand(execution.graph.thread(event));
    return strand.state == State.WAITING && execution.graph.position(event) >= strand.tryStart;
  }

  private static boolean isUnfinished(Strand strand) {
    return strand.state != State.DONE && strand.state != State.UNUSED && !strand.daemon;
  }
}
