package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.runtime.LinkedField.Use;
import java.util.Arrays;

/** The fields that a thread has read, each with the thread's position at its last such read. */
@SuppressWarnings("ReferenceEquality") // There are two uses for each field.
final class RecentReads {
  private Use[] uses = new Use[4];
  private int[] positions = new int[4];
  private int size;

  void clear() {
    size = 0;
  }

  void note(Use use, int position) {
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

  int size() {
    return size;
  }

  Use use(int index) {
    return uses[index];
  }

  int position(int index) {
    return positions[index];
  }
}
