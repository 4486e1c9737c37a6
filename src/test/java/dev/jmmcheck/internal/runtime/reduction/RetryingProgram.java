package dev.jmmcheck.internal.runtime.reduction;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A scenario of compare-and-set loops and spin locks, whose values come back often. The arguments
 * are as in {@link LoopingProgram}.
 */
public final class RetryingProgram {
  private static final List<String> VOCABULARIES =
      List.of(
          "IIJKBA",
          "IJBAaORRWw",
          "IJSXYGHA",
          "PPQQ",
          "PPQQUC",
          "pqquR",
          "LLTNRWw",
          "LTNIZAG",
          "EEDDR",
          "ZzIAWRw",
          "VVvvMR",
          "FFffiiWA",
          "FffhjdWl",
          "Ffcihkj",
          "EED",
          "IJKBARWwSGHPQLTNZzEDVvMFfij");
  private static final VarHandle HEAD = handle(RetryingProgram.class, "head");
  private static final VarHandle TAIL = handle(RetryingProgram.class, "tail");
  private static final VarHandle LINK = handle(Node.class, "link");

  private final IntCell[] cells = {new IntCell(), new IntCell()};
  private final IntCell lock = new IntCell();
  private final IntCell relay = new IntCell();
  private final IntCell version = new IntCell();
  private final AtomicReference<Node> top = new AtomicReference<>(new Node(9));
  private final AtomicReference<Node> pool = new AtomicReference<>(new Node(8, new Node(7)));
  private final AtomicReference<Object> anything = new AtomicReference<>(new Node(6));
  private volatile Node head = new Node(0);
  private volatile Node tail = head;
  private int data;
  private int underLock;

  private static final class Node {
    final int value;
    Node next;
    volatile Node link;

    Node(int value) {
      this.value = value;
    }

    Node(int value, Node link) {
      this.value = value;
      this.link = link;
    }
  }

  private RetryingProgram() {}

  static List<String> generate(long seed, int steps) {
    var random = new Random(new Random(seed).nextLong());
    String kinds = VOCABULARIES.get(random.nextInt(VOCABULARIES.size()));
    String strengths = List.of("s", "v", "sv", "osv", "os").get(random.nextInt(5));
    List<String> threads = new ArrayList<>();
    for (int left = steps; left > 0; ) {
      int copies = Math.min(left, 1 + random.nextInt(7) / 3);
      int length = Math.min(left / copies, 1 + random.nextInt(2));
      var thread = new StringBuilder().append(copies);
      for (int i = 0; i < length; i++) {
        thread.append(pick(kinds, random)).append(pick(strengths, random));
        thread.append(pick("xxxy", random));
      }
      threads.add(thread.toString());
      left -= copies * length;
    }
    return threads;
  }

  public static void main(String[] threads) {
    var program = new RetryingProgram();
    Runnable[] groups = new Runnable[threads.length];
    for (int i = 0; i < groups.length; i++) {
      String text = threads[i];
      int copies = text.charAt(0) - '0';
      Runnable body = () -> program.run(text);
      groups[i] = copies == 1 ? body : () -> Threads.copies(copies, body);
    }
    Threads.run(groups);
    Outcomes.record(program.cells[0].getPlain(), program.cells[1].getPlain(), program.underLock);
  }

  private void run(String text) {
    String log = "";
    for (int at = 1; at < text.length(); at += 3) {
      log += step(text.charAt(at), text.charAt(at + 1), cells[text.charAt(at + 2) - 'x']) + " ";
    }
    Outcomes.record(log);
  }

  private int step(char kind, char strength, IntCell cell) {
    return switch (kind) {
      case 'R' -> read(cell, strength);
      case 'A' -> cell.getAndSet(strength == 'v' ? 0 : 1);
      case 'a' -> cell.getAndAddRelease(1);
      case 'W' -> write(cell, 1, strength);
      case 'w' -> write(cell, 0, strength);
      case 'I' -> toggle(cell, strength);
      case 'J' -> rotate(cell, strength);
      case 'K' -> toggleWeakly(cell, strength);
      case 'B' -> raiseUpToTwo(cell, strength);
      case 'O' -> claim(cell);
      case 'S' -> toggleAndCountFailures(cell, strength);
      case 'X' -> rotateOrThrow(cell, strength);
      case 'Y' -> toggleAndMark(cell, strength);
      case 'G' -> toggleReadingData(cell, strength);
      case 'H' -> toggle(cell, strength) == 0 ? ++data : 0;
      case 'P' -> push(new Node(1 + read(cell, strength)), strength);
      case 'Q' -> valueOf(pop(strength));
      case 'U' -> push(pop(strength), strength);
      case 'C' -> clear(pop(strength));
      case 'p' -> give(new Node(1));
      case 'q' -> valueOf(take());
      case 'u' -> cyclePool();
      case 'L', 'T', 'N' -> underLock(kind, strength, cell);
      case 'Z' -> awaitNonZero(cell, strength);
      case 'z' -> awaitAndReset(cell, strength);
      case 'E' -> enqueue(new Node(1 + read(cell, strength)));
      case 'D' -> dequeue();
      case 'V' -> writeVersioned(strength);
      case 'v' -> readVersioned(strength, false);
      case 'M' -> readVersioned(strength, true);
      case 'F' -> snapshot(cell, false);
      case 'f' -> snapshot(cell, true);
      case 'i' -> version.getAndAdd(1) + write(cell, 2, strength);
      case 'h' -> version.getAndAdd(1) + write(relay, 1, strength);
      case 'd' -> version.getAndAdd(-1);
      case 'j' -> write(cell, 3 + relay.getOpaque(), strength);
      case 'l' -> overwriteIfFirst(cell);
      case 'c' -> castSnapshot();
      case 'k' -> replaceByText();
      default -> throw new IllegalArgumentException("" + kind);
    };
  }

  private static int toggle(IntCell cell, char strength) {
    int found;
    do {
      found = read(cell, strength);
    } while (!cell.compareAndSet(found, found == 0 ? 1 : 0));
    return found;
  }

  private static int rotate(IntCell cell, char strength) {
    while (true) {
      int found = read(cell, strength);
      int witness = cell.compareAndExchangeRelease(found, (found + 1) % 3);
      if (found == witness) {
        return found;
      }
      Thread.onSpinWait();
    }
  }

  private static int toggleWeakly(IntCell cell, char strength) {
    while (true) {
      int found = read(cell, strength);
      if (cell.weakCompareAndSet(found, found == 0 ? 1 : 0)) {
        return found;
      }
    }
  }

  /** Whether its load is confirmed depends on the value, and on more than its being zero. */
  private static int raiseUpToTwo(IntCell cell, char strength) {
    while (true) {
      int found = read(cell, strength);
      if (found == 2 || found == cell.compareAndExchangeAcquire(found, found + 1)) {
        return found;
      }
    }
  }

  /** Takes zero to one with no order before a later write, and gives it back. */
  private static int claim(IntCell cell) {
    while (cell.compareAndExchangeRelease(0, 1) != 0) {
      Thread.onSpinWait();
    }
    return cell.compareAndExchangeRelease(1, 0);
  }

  private static int toggleAndCountFailures(IntCell cell, char strength) {
    int failed = 0;
    while (!tryToggle(cell, strength)) {
      failed = 1;
    }
    return failed;
  }

  private static boolean tryToggle(IntCell cell, char strength) {
    int found = read(cell, strength);
    return cell.compareAndSet(found, found == 0 ? 1 : 0);
  }

  private static int rotateOrThrow(IntCell cell, char strength) {
    while (true) {
      int found = read(cell, strength);
      int witness = cell.compareAndExchange(found, (found + 1) % 3);
      if (witness == found) {
        return found;
      } else if (witness == 2 && found == 0) {
        throw new IllegalStateException("overtaken twice");
      }
    }
  }

  /** Its first try has an effect, and a later one has none. */
  private int toggleAndMark(IntCell cell, char strength) {
    while (true) {
      int marked = version.getAndSet(1);
      int found = read(cell, strength);
      if (cell.compareAndSet(found, found == 0 ? 1 : 0)) {
        return 10 * marked + found;
      }
    }
  }

  private int toggleReadingData(IntCell cell, char strength) {
    while (true) {
      int found = read(cell, strength);
      int seen = found == 0 ? data : 0;
      if (cell.compareAndSet(found, found == 0 ? 1 : 0)) {
        return 10 * seen + found;
      }
    }
  }

  private int push(Node node, char strength) {
    if (node == null) {
      return -1;
    }
    while (true) {
      Node first = strength == 'o' ? top.getOpaque() : top.getAcquire();
      node.next = first;
      if (top.compareAndExchangeRelease(first, node) == first) {
        return valueOf(first);
      }
    }
  }

  private Node pop(char strength) {
    Node first;
    do {
      first = strength == 'o' ? top.getOpaque() : top.get();
    } while (first != null && !top.compareAndSet(first, first.next));
    return first;
  }

  /** Races only with a try that has lost. */
  private static int clear(Node node) {
    if (node != null) {
      node.next = null;
    }
    return valueOf(node);
  }

  private int give(Node node) {
    while (node != null) {
      Node first = pool.get();
      node.link = first;
      if (pool.compareAndSet(first, node)) {
        break;
      }
    }
    return valueOf(node);
  }

  private Node take() {
    while (true) {
      Node first = pool.get();
      if (first == null || pool.compareAndSet(first, first.link)) {
        return first;
      }
    }
  }

  /** Puts the first node back with another successor, which a {@link #take} may not notice. */
  private int cyclePool() {
    Node first = take();
    int second = valueOf(take());
    return 10 * give(first) + second;
  }

  private int underLock(char kind, char strength, IntCell cell) {
    if (kind == 'L') {
      Spin.until(() -> lock.getOpaque() == 0 && lock.compareAndExchangeAcquire(0, 1) == 0);
    } else if (kind == 'T') {
      while (!lock.compareAndSet(0, 1)) {
        Thread.yield();
      }
    } else {
      do {
        while (lock.getAcquire() != 0) {
          Thread.onSpinWait();
        }
      } while (!lock.weakCompareAndSet(0, 1));
    }
    int found = 10 * underLock++ + read(cell, strength);
    return found + write(lock, 0, strength);
  }

  private static int awaitNonZero(IntCell cell, char strength) {
    if (strength == 'o') {
      Spin.until(() -> cell.getOpaque() != 0);
    } else {
      Spin.until(() -> cell.getAcquire() != 0);
    }
    return 0;
  }

  private static int awaitAndReset(IntCell cell, char strength) {
    cell.getAndAdd(1);
    while (cell.compareAndExchange(1, 0) != 1) {
      Thread.onSpinWait();
    }
    return read(cell, strength);
  }

  private int enqueue(Node node) {
    while (true) {
      Node last = (Node) TAIL.getAcquire(this);
      Node next = (Node) LINK.getAcquire(last);
      if (last != TAIL.getAcquire(this)) {
        continue;
      }
      if (next != null) {
        TAIL.compareAndExchangeRelease(this, last, next);
      } else if (LINK.compareAndSet(last, null, node)) {
        TAIL.compareAndExchangeRelease(this, last, node);
        return last.value;
      }
    }
  }

  private int dequeue() {
    while (true) {
      Node first = head;
      Node last = tail;
      Node next = first.link;
      if (first == head) {
        if (next == null) {
          return -1;
        } else if (first == last) {
          TAIL.compareAndSet(this, last, next);
        } else if (HEAD.compareAndSet(this, first, next)) {
          return next.value;
        }
      }
    }
  }

  private int writeVersioned(char strength) {
    int found;
    do {
      found = version.getAcquire();
    } while (found % 2 == 1 || !version.compareAndSet(found, found + 1));
    write(cells[0], found + 1, strength);
    write(cells[1], found + 1, strength);
    return write(version, found + 2, strength);
  }

  /** A reader that looks at its values too soon fails only in a try that would be made again. */
  private int readVersioned(char strength, boolean looksTooSoon) {
    while (true) {
      int found = version.getAcquire();
      if (found % 2 == 0) {
        int first = read(cells[0], strength);
        int second = read(cells[1], strength);
        if (looksTooSoon && second > first) {
          throw new IllegalStateException("torn");
        }
        if (version.getAcquire() == found) {
          return 10 * first + second;
        }
      }
    }
  }

  private int snapshot(IntCell cell, boolean advances) {
    IntCell other = cells[1];
    while (true) {
      int found = version.getAcquire();
      int first = cell.getAcquire();
      int second = other.getVolatile();
      if (found != version.getOpaque()) {
        continue;
      }
      if (!advances || version.compareAndExchangeRelease(found, found + 1) == found) {
        return 100 * found + 10 * first + second;
      }
    }
  }

  private int overwriteIfFirst(IntCell cell) {
    if (version.compareAndSet(0, 1)) {
      cell.setPlain(5);
    }
    return 0;
  }

  /** Its cast fails only in a try that has been overtaken. */
  private int castSnapshot() {
    while (true) {
      int found = version.getVolatile();
      if (found != 0) {
        return found;
      }
      Node node = (Node) anything.get();
      if (version.getVolatile() == found) {
        return node.value;
      }
    }
  }

  private int replaceByText() {
    version.getAndAdd(1);
    anything.set("text");
    return 0;
  }

  private static int valueOf(Node node) {
    return node == null ? -1 : node.value;
  }

  private static int read(IntCell cell, char strength) {
    return strength == 'o'
        ? cell.getOpaque()
        : strength == 's' ? cell.getAcquire() : cell.getVolatile();
  }

  private static int write(IntCell cell, int value, char strength) {
    switch (strength) {
      case 'o' -> cell.setOpaque(value);
      case 's' -> cell.setRelease(value);
      default -> cell.setVolatile(value);
    }
    return 0;
  }

  private static char pick(String letters, Random random) {
    return letters.charAt(random.nextInt(letters.length()));
  }

  private static VarHandle handle(Class<?> owner, String field) {
    try {
      return MethodHandles.lookup().findVarHandle(owner, field, Node.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(field, e);
    }
  }
}
