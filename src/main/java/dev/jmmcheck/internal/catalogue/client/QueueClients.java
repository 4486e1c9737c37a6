package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.spec.Operation;
import dev.jmmcheck.spec.Specification;
import dev.jmmcheck.structures.queue.HerlihyWingQueue;
import dev.jmmcheck.structures.queue.LooQueue;
import dev.jmmcheck.structures.queue.MichaelScottQueue;
import dev.jmmcheck.structures.queue.MpmcQueue;
import dev.jmmcheck.structures.queue.SynchronousDualQueue;
import java.util.ArrayDeque;

/**
 * Holds the queues to sequential ones. The last argument is a {@link Script} in which P puts and t
 * takes. Items are mutable, so one that is not handed over safely races.
 */
public final class QueueClients {
  private QueueClients() {}

  public static void michaelScott(String client) {
    var spec =
        Specification.of(() -> new MichaelScottQueue<Payload>(), () -> new ArrayDeque<Integer>());
    var put =
        spec.procedure("put", (q, item) -> q.put(new Payload(item)), (m, item) -> m.add(item));
    var poll = spec.function("poll", q -> Payload.valueOf(q.poll()), m -> m.poll());
    check(spec.lockFree(), put, poll, client);
  }

  public static void mpmc(String slots, String client) {
    checkMpmc(Integer.parseInt(slots), client, /* lockFree= */ false);
  }

  private static void checkMpmc(int slots, String client, boolean lockFree) {
    var spec =
        Specification.of(() -> new MpmcQueue<Payload>(slots), () -> new LockBasedQueue(slots));
    var put =
        spec.procedure("put", (q, item) -> q.put(new Payload(item)), (m, item) -> m.put(item));
    var take = spec.function("take", q -> q.take().value, m -> m.take());
    check(lockFree ? spec.lockFree() : spec, put, take, client);
  }

  public static void mpmcLockFree(String slots, String client) {
    checkMpmc(Integer.parseInt(slots), client, /* lockFree= */ true);
  }

  public static void herlihyWing(String client) {
    int room = Script.room(client);
    var spec =
        Specification.of(() -> new HerlihyWingQueue<Payload>(room), () -> new LockBasedQueue(room));
    var put =
        spec.procedure("put", (q, item) -> q.put(new Payload(item)), (m, item) -> m.put(item));
    var take = spec.function("take", q -> q.take().value, m -> m.take());
    check(spec, put, take, client);
  }

  public static void synchronous(String client) {
    var spec = Specification.of(() -> new SynchronousDualQueue<Payload>(), () -> new Payload(0));
    var put =
        spec.procedure("put", (q, item) -> q.put(new Payload(item)), (m, item) -> m.value = item);
    var take = spec.function("take", q -> q.take().value, m -> m.value);
    check(spec.pair(put, take), put, take, client);
  }

  /** Also expects all nodes but the last to be freed once the queue is drained. */
  public static void loo(String nodeSize, String client) {
    LooQueue<Payload> queue = checkLoo(Integer.parseInt(nodeSize), client, /* lockFree= */ false);
    Payload rest;
    do {
      rest = queue.poll();
    } while (rest != null);
    Expect.equal("nodes not freed", 1, queue.statistics().nodes());
  }

  private static LooQueue<Payload> checkLoo(int nodeSize, String client, boolean lockFree) {
    int nodes = Script.room(client) + 1;
    var spec =
        Specification.of(
            () -> new LooQueue<Payload>(nodeSize, nodes), () -> new ArrayDeque<Integer>());
    var put =
        spec.procedure("put", (q, item) -> q.put(new Payload(item)), (m, item) -> m.add(item));
    var poll = spec.function("poll", q -> Payload.valueOf(q.poll()), m -> m.poll());
    return check(lockFree ? spec.lockFree() : spec, put, poll, client);
  }

  public static void looLockFree(String nodeSize, String client) {
    checkLoo(Integer.parseInt(nodeSize), client, /* lockFree= */ true);
  }

  static <S> S check(Specification<S, ?> spec, Operation put, Operation take, String client) {
    return Script.check(spec, client, (letter, item) -> letter == 'P' ? put.with(item) : take);
  }

  /** A bounded queue under one lock, whose operations wait for room and for an item. */
  private static final class LockBasedQueue {
    private final ArrayDeque<Integer> items = new ArrayDeque<>();
    private final int capacity;

    LockBasedQueue(int capacity) {
      this.capacity = capacity;
    }

    void put(int item) {
      Spin.until(() -> offer(item));
    }

    int take() {
      Payload taken = new Payload(0);
      Spin.until(() -> pollInto(taken));
      return taken.value;
    }

    private synchronized boolean offer(int item) {
      return items.size() < capacity && items.add(item);
    }

    private synchronized boolean pollInto(Payload taken) {
      if (items.isEmpty()) {
        return false;
      }
      taken.value = items.remove();
      return true;
    }
  }
}
