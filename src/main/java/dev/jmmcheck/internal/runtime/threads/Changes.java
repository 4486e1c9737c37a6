package dev.jmmcheck.internal.runtime.threads;

import java.util.Arrays;

/**
 * Tells whether a thread has changed anything since a tick. A change to an object made after that
 * tick does not count, so a change is the span of ticks from its object's birth to itself.
 */
public final class Changes {
  // Disjoint spans in rising order, each open at its start and closed at its end.
  private int[] spans = new int[8];
  private int top;

  void clear() {
    top = 0;
  }

  void add(int birthTick, int tick) {
    if (birthTick == tick) {
      return;
    }
    int start = birthTick;
    while (top > 0 && spans[top - 1] >= start) {
      top -= 2;
      start = Math.min(start, spans[top]);
    }
    if (top == spans.length) {
      spans = Arrays.copyOf(spans, 2 * top);
    }
    spans[top++] = start;
    spans[top++] = tick;
  }

  public Changes copy() {
    var copy = new Changes();
    copy.restore(this);
    return copy;
  }

  /** Forgets all that has been added since {@code earlier} was copied. */
  public void restore(Changes earlier) {
    spans = earlier.spans.clone();
    top = earlier.top;
  }

  public boolean anySince(int tick) {
    for (int i = top; i > 0 && spans[i - 1] >= tick; i -= 2) {
      if (spans[i - 2] < tick) {
        return true;
      }
    }
    return false;
  }
}
