package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.runtime.link.LinkedField.Use;
import java.util.Arrays;

/** The fields that a thread has read, each with the thread's position at its last such read. */
@SuppressWarnings("ReferenceEquality") // There are two uses for each field.
public final class RecentReads {
  private Use[] uses = new Use[4];
  private int[] positions = new int[4];
  private int size;

  void clear() {
    size = 0;
  }

  public void note(Use use, int position) {
    int index = size - 1;
    while (index >= 0 && uses[index] != use) {
      index--;
    }
    if (index < 0) {
      if (size == uses.length) {
        uses = Arrays.copyOf(uses, 2 * size);
        positions = Arrays.copyOf(positions, 2 * size);
      }
      index = size++;
      uses[index] = use;
    }
    positions[index] = position;
  }

  public int size() {
    return size;
  }

  public Use use(int index) {
    return uses[index];
  }

  public int position(int index) {
    return positions[index];
  }
}
