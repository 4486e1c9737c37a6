package dev.jmmcheck.internal.quotient;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.internal.runtime.observe.SequentialRun;
import dev.jmmcheck.internal.runtime.observe.SequentialRun.Move;
import dev.jmmcheck.internal.trace.TraceEvent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The order that all interleavings of one class share. Two steps commute unless they are of one
 * thread, or on one location with a write among them, or a start or a join lies between them.
 */
final class Precedence {
  private final List<Move> steps = new ArrayList<>();
  private final List<Integer> sources = new ArrayList<>();

  /** By step: how many of each thread's steps come before it, or are it. */
  private final List<int[]> clocks = new ArrayList<>();

  private final List<List<Integer>> byThread = new ArrayList<>();

  Precedence(SequentialRun run) {
    int threads = run.threads().size();
    int[][] now = new int[threads][threads];
    Map<Integer, Integer> lastWrites = new HashMap<>();
    Map<Integer, int[]> accesses = new HashMap<>();
    for (int thread = 0; thread < threads; thread++) {
      byThread.add(new ArrayList<>());
    }
    for (Move move : run.moves()) {
      TraceEvent event = move.event();
      int[] clock = now[move.thread()];
      if (event.kind() == TraceEvent.Kind.START) {
        merge(clock, now[requireNonNull(event.otherThread())]);
      } else if (event.kind() == TraceEvent.Kind.JOIN) {
        merge(now[requireNonNull(event.otherThread())], clock);
      } else if (move.isStep()) {
        int location = requireNonNull(event.location()).id();
        int[] all = accesses.computeIfAbsent(location, unused -> new int[threads]);
        int source = lastWrites.getOrDefault(location, -1);
        if (move.writes()) {
          merge(all, clock);
          lastWrites.put(location, steps.size());
        } else if (source >= 0) {
          merge(clocks.get(source), clock);
        }
        clock[move.thread()]++;
        merge(clock, all);
        byThread.get(move.thread()).add(steps.size());
        steps.add(move);
        sources.add(source);
        clocks.add(clock.clone());
      }
    }
  }

  /** In the order of the run, which numbers them. */
  List<Move> steps() {
    return steps;
  }

  int threadCount() {
    return byThread.size();
  }

  List<Integer> stepsOf(int thread) {
    return byThread.get(thread);
  }

  /** The last write to a step's location before it, or -1. */
  int source(int step) {
    return sources.get(step);
  }

  /** The last step of a thread that must come before this one, or -1. */
  int lastBefore(int step, int thread) {
    int count = countBefore(step, thread);
    return count == 0 ? -1 : byThread.get(thread).get(count - 1);
  }

  /** A thread's next step if it can run once each thread has run so many, or else -1. */
  int enabled(int thread, int[] done) {
    if (done[thread] == byThread.get(thread).size()) {
      return -1;
    }
    int step = byThread.get(thread).get(done[thread]);
    for (int other = 0; other < done.length; other++) {
      if (countBefore(step, other) > done[other]) {
        return -1;
      }
    }
    return step;
  }

  private int countBefore(int step, int thread) {
    return clocks.get(step)[thread] - (steps.get(step).thread() == thread ? 1 : 0);
  }

  private static void merge(int[] from, int[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = Math.max(into[i], from[i]);
    }
  }
}
