package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * A scenario made of the loops and locks that real code has. Each argument is a thread: a digit
 * that says how many copies run, then steps of three letters: the kind, the strength (opaque,
 * synchronising or volatile) and the location.
 */
public final class LoopingProgram {
  private static final List<String> VOCABULARIES =
      List.of(
          "RWAIE",
          "RWWUUF",
          "PPQQR",
          "LLTMRW",
          "RWIKU",
          "SSZZ",
          "MNHC",
          "RWAIEPQLTMUKSZNF",
          "RRWWA");

  private final IntCell[] cells = {new IntCell(), new IntCell()};
  private final IntCell lock = new IntCell();
  private final IntCell sequence = new IntCell();
  private final RefCell<Node> top = new RefCell<>();
  private final Object monitor = new Object();
  private int underLock;
  private int underMonitor;

  private static final class Node {
    int value;
    Node next;
  }

  private LoopingProgram() {}

  public static List<String> generate(long seed, int steps) {
    var random = new Random(new Random(seed).nextLong());
    String kinds = VOCABULARIES.get(random.nextInt(VOCABULARIES.size()));
    String strengths = List.of("s", "v", "sv", "osv", "os").get(random.nextInt(5));
    List<String> threads = new ArrayList<>();
    for (int left = steps; left > 0; ) {
      int copies = Math.min(left, 1 + random.nextInt(5) / 2);
      int length = Math.min(left / copies, 1 + random.nextInt(3));
      var thread = new StringBuilder().append(copies);
      for (int i = 0; i < length; i++) {
        thread
            .append(pick(kinds, random))
            .append(pick(strengths, random))
            .append(pick("xxy", random));
      }
      threads.add(thread.toString());
      left -= copies * length;
    }
    return threads;
  }

  public static void main(String[] threads) {
    var program = new LoopingProgram();
    Runnable[] groups = new Runnable[threads.length];
    for (int i = 0; i < groups.length; i++) {
      String text = threads[i];
      int copies = text.charAt(0) - '0';
      Runnable body = () -> program.run(text);
      groups[i] = copies == 1 ? body : () -> Threads.copies(copies, body);
    }
    Threads.run(groups);
    Outcomes.record(
        program.cells[0].getPlain(),
        program.cells[1].getPlain(),
        program.underLock,
        program.underMonitor);
  }

  private void run(String text) {
    String log = "";
    for (int at = 1; at < text.length(); at += 3) {
      log += step(text.charAt(at), text.charAt(at + 1), cells[text.charAt(at + 2) - 'x']) + " ";
    }
    Outcomes.record(log);
  }

  private int step(char kind, char strength, IntCell cell) {
    switch (kind) {
      case 'R':
        return read(cell, strength);
      case 'A':
        return cell.getAndAdd(1);
      case 'I':
        return increment(cell, strength);
      case 'E':
        return incrementRefreshing(cell, strength);
      case 'K':
        return incrementWeakly(cell, strength);
      case 'Q':
        return pop(strength);
      case 'Z':
        return readUnderSeqlock(strength);
      case 'L':
        Spin.until(() -> lock.getOpaque() == 0 && exchange(lock, 0, 1, strength) == 0);
        return leaveLock(strength);
      case 'T':
        Spin.until(() -> lock.getAndSetAcquire(1) == 0);
        return leaveLock(strength);
      case 'M':
        synchronized (monitor) {
          return underMonitor++;
        }
      case 'N':
        return underMonitor;
      case 'H':
        return pollUnderMonitor();
      default:
        act(kind, strength, cell);
        return 0;
    }
  }

  private void act(char kind, char strength, IntCell cell) {
    switch (kind) {
      case 'W' -> write(cell, strength == 'v' ? 5 : 7, strength);
      case 'U' -> Spin.until(() -> read(cell, strength) != 0);
      case 'F' -> Fence.full();
      case 'P' -> push(read(cell, strength) + 1, strength);
      case 'S' -> writeUnderSeqlock(strength);
      case 'C' -> {
        synchronized (monitor) {
          underMonitor = 0;
        }
      }
      default -> throw new IllegalArgumentException("" + kind);
    }
  }

  private static int increment(IntCell cell, char strength) {
    while (true) {
      int found = read(cell, strength);
      if (exchange(cell, found, found + 1, strength) == found) {
        return found;
      }
    }
  }

  private static int incrementRefreshing(IntCell cell, char strength) {
    int expected = 0;
    while (true) {
      int found = exchange(cell, expected, expected + 1, strength);
      if (found == expected) {
        return found;
      }
      expected = found;
    }
  }

  private static int incrementWeakly(IntCell cell, char strength) {
    while (true) {
      int found = read(cell, strength);
      if (cell.weakCompareAndSet(found, found + 1)) {
        return found;
      }
    }
  }

  private void push(int value, char strength) {
    var node = new Node();
    node.value = value;
    while (true) {
      Node first = strength == 'o' ? top.getOpaque() : top.getAcquire();
      node.next = first;
      if (top.compareAndExchangeRelease(first, node) == first) {
        return;
      }
    }
  }

  private int pop(char strength) {
    while (true) {
      Node first = strength == 'o' ? top.getOpaque() : top.getAcquire();
      if (first == null) {
        return -1;
      }
      if (top.compareAndSet(first, first.next)) {
        return first.value;
      }
    }
  }

  private void writeUnderSeqlock(char strength) {
    int version;
    do {
      version = sequence.getOpaque();
    } while (version % 2 == 1 || !sequence.compareAndSet(version, version + 1));
    write(cells[0], version + 1, strength);
    write(sequence, version + 2, strength);
  }

  private int readUnderSeqlock(char strength) {
    while (true) {
      int version = read(sequence, strength);
      int value = read(cells[0], strength);
      if (version % 2 == 0 && read(sequence, strength) == version) {
        return 10 * version + value;
      }
    }
  }

  private int pollUnderMonitor() {
    while (true) {
      synchronized (monitor) {
        if (underMonitor != 0) {
          return underMonitor;
        }
      }
    }
  }

  private int leaveLock(char strength) {
    int found = underLock++;
    write(lock, 0, strength);
    return found;
  }

  private static int read(IntCell cell, char strength) {
    return strength == 'o'
        ? cell.getOpaque()
        : strength == 's' ? cell.getAcquire() : cell.getVolatile();
  }

  private static void write(IntCell cell, int value, char strength) {
    switch (strength) {
      case 'o' -> cell.setOpaque(value);
      case 's' -> cell.setRelease(value);
      default -> cell.setVolatile(value);
    }
  }

  private static int exchange(IntCell cell, int expected, int value, char strength) {
    return strength == 'v'
        ? cell.compareAndExchange(expected, value)
        : cell.compareAndExchangeAcquire(expected, value);
  }

  private static char pick(String letters, Random random) {
    return letters.charAt(random.nextInt(letters.length()));
  }
}
