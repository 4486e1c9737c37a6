package example.quotient;

import dev.jmmcheck.States;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/** Small programs as text, which run on the checker's cells or on any other memory. */
public final class Scripts {
  public static final int CELLS = 6;

  private Scripts() {}

  public interface Memory {
    int read(int cell);

    void write(int cell, int value);

    boolean swap(int cell, int expected, int value);
  }

  /** Each argument is a thread's script. */
  public static void main(String[] scripts) {
    IntCell[] cells = new IntCell[CELLS];
    for (int i = 0; i < CELLS; i++) {
      cells[i] = new IntCell();
    }
    States.predicate("first is even", () -> cells[0].getVolatile() % 2 == 0);
    States.predicate("equal", () -> cells[0].getVolatile() == cells[1].getVolatile());
    Memory memory =
        new Memory() {
          @Override
          public int read(int cell) {
            return cells[cell].getOpaque();
          }

          @Override
          public void write(int cell, int value) {
            cells[cell].setRelease(value);
          }

          @Override
          public boolean swap(int cell, int expected, int value) {
            return cells[cell].compareAndSet(expected, value);
          }
        };
    Runnable[] threads = new Runnable[scripts.length];
    for (int i = 0; i < threads.length; i++) {
      int thread = i + 1;
      threads[i] = () -> play(scripts[thread - 1], thread, memory);
    }
    Threads.run(threads);
  }

  /** A small letter works on cell 0 and a capital on cell 1, but p and t are a queue's calls. */
  public static void play(String script, int thread, Memory memory) {
    for (int i = 0; i < script.length(); i++) {
      int cell = script.charAt(i) < 'a' ? 1 : 0;
      switch (script.charAt(i) | ' ') {
        case 'r' -> memory.read(cell);
        case 'w' -> memory.write(cell, thread);
        case 'c' -> memory.swap(cell, 0, thread);
        case 'i' -> add(memory, cell, 1);
        case 'd' -> add(memory, cell, -1);
        case 'b' -> branch(memory, cell);
        case 'v' -> validate(memory, cell);
        case 'p' -> put(memory, thread);
        default -> poll(memory);
      }
    }
  }

  private static void add(Memory memory, int cell, int delta) {
    while (true) {
      int before = memory.read(cell);
      if (before + delta < 0 || memory.swap(cell, before, before + delta)) {
        return;
      }
    }
  }

  private static void branch(Memory memory, int cell) {
    if (memory.read(cell) != 0) {
      memory.write(1 - cell, 2);
    }
  }

  private static void validate(Memory memory, int cell) {
    while (memory.read(cell) != memory.read(cell)) {
      // It has changed, so look again.
    }
  }

  /** Michael and Scott's: cell 0 is the head, 1 the tail, and 2 + n the link of node n. */
  private static void put(Memory memory, int node) {
    while (true) {
      int last = memory.read(1);
      int next = memory.read(2 + last);
      if (last == memory.read(1)) {
        if (next != 0) {
          memory.swap(1, last, next);
        } else if (memory.swap(2 + last, 0, node)) {
          memory.swap(1, last, node);
          return;
        }
      }
    }
  }

  private static void poll(Memory memory) {
    while (true) {
      int dummy = memory.read(0);
      int last = memory.read(1);
      int first = memory.read(2 + dummy);
      if (dummy == memory.read(0)) {
        if (first != 0 && dummy == last) {
          memory.swap(1, last, first);
        } else if (first == 0 || memory.swap(0, dummy, first)) {
          return;
        }
      }
    }
  }
}
