package dev.jmmcheck.internal.catalogue.quotient;

import static dev.jmmcheck.internal.catalogue.quotient.PrivateFields.LINK_NODE;
import static dev.jmmcheck.internal.catalogue.quotient.PrivateFields.LINK_REMOVED;
import static dev.jmmcheck.internal.catalogue.quotient.PrivateFields.LIST_HEAD;
import static dev.jmmcheck.internal.catalogue.quotient.PrivateFields.LIST_NEXT;
import static dev.jmmcheck.internal.catalogue.quotient.PrivateFields.QUEUE_HEAD;
import static dev.jmmcheck.internal.catalogue.quotient.PrivateFields.QUEUE_NEXT;
import static dev.jmmcheck.internal.catalogue.quotient.PrivateFields.QUEUE_TAIL;
import static dev.jmmcheck.internal.catalogue.quotient.PrivateFields.STACK_TOP;
import static dev.jmmcheck.internal.catalogue.quotient.PrivateFields.VECTOR_SLOTS;
import static dev.jmmcheck.internal.catalogue.quotient.PrivateFields.cell;

import dev.jmmcheck.States;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.atomic.Counter;
import dev.jmmcheck.structures.atomic.DescriptorVector;
import dev.jmmcheck.structures.atomic.EvenOdd;
import dev.jmmcheck.structures.queue.MichaelScottQueue;
import dev.jmmcheck.structures.set.ListSet;
import dev.jmmcheck.structures.stack.TreiberStack;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Each takes a client as {@code BEFORE/THREAD,THREAD/AFTER}, in the letters of its check. */
public final class QuotientClients {
  private static final String ITEM = "item";

  private QuotientClients() {}

  @SuppressWarnings("ReferenceEquality") // Nodes are compared by identity.
  public static void michaelScott(String client) {
    var queue = new MichaelScottQueue<String>();
    States.predicate("head = tail", () -> cell(QUEUE_HEAD, queue) == cell(QUEUE_TAIL, queue));
    States.predicate("tail.next = null", () -> cell(QUEUE_NEXT, cell(QUEUE_TAIL, queue)) == null);
    play(
        client,
        letter -> {
          if (letter == 'P') {
            queue.put(ITEM);
          } else {
            queue.poll();
          }
        });
  }

  public static void treiber(String client) {
    var stack = new TreiberStack<String>();
    States.predicate("top = null", () -> cell(STACK_TOP, stack) == null);
    play(
        client,
        letter -> {
          if (letter == 'P') {
            stack.push(ITEM);
          } else {
            stack.pop();
          }
        });
  }

  public static void counter(String client) {
    var counter = new Counter();
    States.predicate("count = 0", () -> counter.get() == 0);
    play(
        client,
        letter -> {
          switch (letter) {
            case 'i' -> counter.increment();
            case 'd' -> counter.decrement();
            default -> counter.get();
          }
        });
  }

  public static void evenOdd(String client) {
    var number = new EvenOdd();
    States.predicate("even", () -> number.get() % 2 == 0);
    play(
        client,
        letter -> {
          switch (letter) {
            case 'o' -> number.makeOdd();
            case 'e' -> number.makeEven();
            default -> number.get();
          }
        });
  }

  public static void descriptor(String client) {
    var vector = new DescriptorVector<String>(client.length());
    List<?> slots = (List<?>) VECTOR_SLOTS.get(vector);
    States.predicate("size = 0", () -> vector.size() == 0);
    States.predicate(
        "write pending",
        () ->
            vector.size() > 0 && ((RefCell<?>) slots.get(vector.size() - 1)).getVolatile() == null);
    play(
        client,
        letter -> {
          switch (letter) {
            case 'A' -> vector.append(ITEM);
            case 's' -> vector.size();
            default -> vector.get(letter - 'f');
          }
        });
  }

  public static void listSet(String client) {
    var set = new ListSet<Integer>();
    States.predicate("has 0", () -> set.contains(0));
    States.predicate("has 1", () -> set.contains(1));
    States.predicate("a marked node is linked", () -> leadsToMark(cell(LIST_HEAD, set)));
    play(
        client,
        letter -> {
          if (letter >= 'x') {
            set.contains(letter - 'x');
          } else if (letter >= 'a') {
            set.remove(letter - 'a');
          } else {
            set.add(letter - 'A');
          }
        });
  }

  private static boolean leadsToMark(@Nullable Object link) {
    Object node = LINK_NODE.get(link);
    return (boolean) LINK_REMOVED.get(link) || (node != null && leadsToMark(cell(LIST_NEXT, node)));
  }

  private static void play(String client, IntConsumer call) {
    String[] parts = client.split("/", -1);
    String[] scripts = parts[1].split(",", -1);
    Runnable[] threads = new Runnable[scripts.length];
    for (int i = 0; i < threads.length; i++) {
      String script = scripts[i];
      threads[i] = () -> playEach(script, call);
    }
    playEach(parts[0], call);
    Threads.run(threads);
    playEach(parts[2], call);
  }

  private static void playEach(String letters, IntConsumer call) {
    for (int i = 0; i < letters.length(); i++) {
      call.accept(letters.charAt(i));
    }
  }
}
