package dev.jmmcheck.internal.quotient;

import example.quotient.Scripts;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Runs every interleaving of some scripts, and sorts them into classes by swapping neighbours that
 * commute. An interleaving is the digits of its steps' threads.
 */
final class BruteForce {
  private final List<String> scripts;
  private final Map<String, List<Step>> interleavings = new HashMap<>();
  private final Map<String, Integer> classOf = new HashMap<>();
  private final List<Integer> sizes = new ArrayList<>();

  /**
   * A step that has run.
   *
   * @param found what its cell held before
   * @param after all cells afterwards
   */
  record Step(int thread, int cell, int found, boolean writes, int[] after) {}

  private static final class NextStep extends RuntimeException {
    private static final long serialVersionUID = 1L;
    final transient Step step;

    NextStep(Step step) {
      super(null, null, false, false);
      this.step = step;
    }
  }

  BruteForce(List<String> scripts) {
    this.scripts = scripts;
    extend("", List.of(), new int[Scripts.CELLS]);
    interleavings.keySet().forEach(this::classify);
  }

  int interleavings() {
    return interleavings.size();
  }

  int classes() {
    return sizes.size();
  }

  /** Null if there is no such interleaving. */
  Integer classOf(String interleaving) {
    return classOf.get(interleaving);
  }

  int sizeOfClass(String interleaving) {
    return sizes.get(classOf.get(interleaving));
  }

  List<Step> stepsOf(String interleaving) {
    return interleavings.get(interleaving);
  }

  private void extend(String digits, List<Step> steps, int[] cells) {
    boolean ended = true;
    for (int thread = 1; thread <= scripts.size(); thread++) {
      try {
        Scripts.play(scripts.get(thread - 1), thread, rerun(thread, steps, cells));
      } catch (NextStep next) {
        ended = false;
        List<Step> longer = new ArrayList<>(steps);
        longer.add(next.step);
        extend(digits + thread, longer, next.step.after);
      }
    }
    if (ended) {
      interleavings.put(digits, steps);
    }
  }

  /** Gives a thread what it found before, and stops it at its next step. */
  private static Scripts.Memory rerun(int thread, List<Step> steps, int[] cells) {
    var earlier = steps.stream().filter(step -> step.thread == thread).iterator();
    return new Scripts.Memory() {
      @Override
      public int read(int cell) {
        return step(cell, false, cells[cell]);
      }

      @Override
      public void write(int cell, int value) {
        step(cell, true, value);
      }

      @Override
      public boolean swap(int cell, int expected, int value) {
        return step(cell, cells[cell] == expected, value) == expected;
      }

      private int step(int cell, boolean writes, int value) {
        if (earlier.hasNext()) {
          return earlier.next().found;
        }
        int[] after = cells.clone();
        after[cell] = writes ? value : cells[cell];
        throw new NextStep(new Step(thread, cell, cells[cell], writes, after));
      }
    };
  }

  private void classify(String start) {
    if (classOf.putIfAbsent(start, sizes.size()) != null) {
      return;
    }
    int size = 0;
    for (Deque<String> open = new ArrayDeque<>(List.of(start)); !open.isEmpty(); size++) {
      String digits = open.pop();
      List<Step> steps = interleavings.get(digits);
      for (int i = 0; i + 1 < steps.size(); i++) {
        Step a = steps.get(i);
        Step b = steps.get(i + 1);
        if (a.thread != b.thread && (a.cell != b.cell || !(a.writes || b.writes))) {
          String swapped = digits.substring(0, i) + b.thread + a.thread + digits.substring(i + 2);
          if (classOf.putIfAbsent(swapped, sizes.size()) == null) {
            open.push(swapped);
          }
        }
      }
    }
    sizes.add(size);
  }
}
