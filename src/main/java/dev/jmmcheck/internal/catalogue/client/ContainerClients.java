package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.internal.catalogue.faulty.PublishedSnarkDeque;
import dev.jmmcheck.structures.deque.SnarkDeque;
import dev.jmmcheck.structures.queue.HerlihyWingQueue;
import dev.jmmcheck.structures.queue.LooQueue;
import dev.jmmcheck.structures.queue.MichaelScottQueue;
import dev.jmmcheck.structures.queue.MpmcQueue;
import dev.jmmcheck.structures.queue.MpscQueue;
import dev.jmmcheck.structures.queue.SynchronousDualQueue;
import dev.jmmcheck.structures.stack.EliminationStack;
import dev.jmmcheck.structures.stack.TreiberStack;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Script} on a queue, a stack or a deque, and expects each item to come out once. The
 * script is the last argument. P puts and t takes; in a deque, L and R push, and l and r pop. Items
 * are mutable, so one that is not handed over safely races.
 */
public final class ContainerClients {
  /** More than any script that can be explored needs. */
  private static final int ROOM = 8;

  private ContainerClients() {}

  public static void michaelScott(String[] arguments) {
    MichaelScottQueue<Payload> queue = new MichaelScottQueue<>();
    run(arguments[0], queue::put, queue::poll);
  }

  public static void mpsc(String[] arguments) {
    MpscQueue<Payload> queue = new MpscQueue<>();
    run(arguments[0], queue::put, queue::poll);
  }

  /** The first argument is the number of slots. */
  public static void mpmc(String[] arguments) {
    MpmcQueue<Payload> queue = new MpmcQueue<>(Integer.parseInt(arguments[0]));
    run(arguments[1], queue::put, queue::take);
  }

  public static void herlihyWing(String[] arguments) {
    HerlihyWingQueue<Payload> queue = new HerlihyWingQueue<>(ROOM);
    run(arguments[0], queue::put, queue::take);
  }

  public static void synchronous(String[] arguments) {
    SynchronousDualQueue<Payload> queue = new SynchronousDualQueue<>();
    run(arguments[0], queue::put, queue::take);
  }

  /** The first argument is the node size. Also expects all nodes but the last to be freed. */
  public static void loo(String[] arguments) {
    LooQueue<Payload> queue = new LooQueue<>(Integer.parseInt(arguments[0]), ROOM);
    run(arguments[1], queue::put, queue::poll);
    Expect.that(queue.poll() == null, "an item is left over");
    Expect.equal("nodes not freed", 1, queue.statistics().nodes());
  }

  public static void treiber(String[] arguments) {
    TreiberStack<Payload> stack = new TreiberStack<>();
    run(arguments[0], stack::push, stack::pop);
  }

  public static void elimination(String[] arguments) {
    EliminationStack<Payload> stack = new EliminationStack<>(1, 0);
    run(arguments[0], stack::push, stack::pop);
  }

  public static void snark(String[] arguments) {
    SnarkDeque<Payload> deque = new SnarkDeque<>();
    run(
        arguments[0],
        ends(deque::pushLeft, deque::popLeft),
        ends(deque::pushRight, deque::popRight));
  }

  public static void publishedSnark(String[] arguments) {
    PublishedSnarkDeque<Payload> deque = new PublishedSnarkDeque<>();
    run(
        arguments[0],
        ends(deque::pushLeft, deque::popLeft),
        ends(deque::pushRight, deque::popRight));
  }

  private static void run(String script, Consumer<Payload> put, Take take) {
    Script.run(script, ends(put, take)).expectEachItemRemovedOnce();
  }

  private static void run(String script, Script.Operations left, Script.Operations right) {
    Script.run(
            script,
            (operation, item) ->
                (operation == 'L' || operation == 'l' ? left : right).apply(operation, item))
        .expectEachItemRemovedOnce();
  }

  private static Script.Operations ends(Consumer<Payload> put, Take take) {
    return (operation, item) -> {
      if (operation < 'a') {
        put.accept(new Payload(item));
        return Script.VOID;
      }
      Payload taken = take.take();
      return taken == null ? Script.EMPTY : taken.value;
    };
  }

  private interface Take {
    @Nullable Payload take();
  }
}
