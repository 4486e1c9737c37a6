package example.switching;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Threads;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * In each scenario three threads take two tickets each, and are suspended while they do. They
 * record what they have computed around the tickets, so a frame that is restored wrongly shows.
 */
public final class Frames {
  private static final VarHandle COUNT = findCount();

  private final AtomicInteger first = new AtomicInteger();
  private final AtomicInteger second = new AtomicInteger();
  private volatile int count;
  private int guarded;

  public void locals() {
    run(
        id -> {
          long wide = (1L << 40) + id;
          double real = id + 0.25;
          float narrow = id + 0.5f;
          char letter = (char) ('a' + id);
          int[] array = {id};
          String none = null;
          int taken = 0;
          for (int round = 0; round < 2; round++) {
            taken = 10 * taken + ticket(round);
            wide += taken;
          }
          return "" + wide + real + narrow + letter + array[0] + none;
        });
  }

  public void operands() {
    run(
        id ->
            mix(id + 0.5, (1L << 35) + id, null, id + 0.25f, "s" + id, ticket(0), 7L + ticket(1)));
  }

  public void constructors() {
    run(id -> new Pair(new Pair(id, ticket(0)).text, new Late(id) {}.text).text);
  }

  public void overrides() {
    Taker[] takers = {new Base(), new Heir(), new Overrider()};
    run(id -> takers[id].take(this, 0) + takers[(id + count) % 3].takeByDefault(this));
  }

  /** Only late executions call the classes whose methods look like the ones that have copies. */
  public void lateOverrides() {
    run(
        id -> {
          int early = ticket(0);
          boolean isLate = id == 0 && early == 2;
          Taker taker = isLate ? new Overrider() : new Heir();
          return (early == 1 ? taker.takeByDefault(this) : taker.take(this, 1)) + early;
        });
  }

  public void lambdas() {
    run(
        id -> {
          long wide = (1L << 33) + id;
          double real = id;
          LongBinaryOperator adds = (left, right) -> left + wide + ticket(0) + right + (long) real;
          Function<Integer, Integer> boxes = this::ticket;
          return adds.applyAsLong(1, 2) + " " + boxes.apply(1);
        });
  }

  /** A lambda that captures nothing is one object, whether or not its maker runs as a copy. */
  public void lambdaIdentity() {
    Runnable made = lambdaAfterTicket(-1);
    run(id -> made.equals(lambdaAfterTicket(0)) + " " + made.equals(lambdaAfterTicket(1)));
  }

  public void handlers() {
    run(
        id -> {
          String onlyForTheHandler = "caught" + id;
          int step = 0;
          try {
            step = 1;
            throwIfOdd(0);
            step = 2;
            return "passed";
          } catch (IllegalStateException e) {
            return onlyForTheHandler + step + e.getMessage();
          } finally {
            Outcomes.record(ticket(1) + step);
          }
        });
  }

  public void nullReceivers() {
    run(
        id -> {
          Frames receiver = ticket(0) == 2 && id == 0 ? null : this;
          try {
            return receiver.ticketOfOther(this);
          } catch (NullPointerException e) {
            return "null";
          }
        });
  }

  public void messagesOfNull() {
    run(this::messageOfNull);
  }

  private String messageOfNull(int id) {
    int[] missing = id < 0 ? new int[0] : null;
    try {
      return ticket(0) + " " + ticket(1) + missing.length;
    } catch (NullPointerException e) {
      return e.getMessage();
    }
  }

  public void recursion() {
    run(id -> descend(3 + id, 0) + descend(2, 1));
  }

  public void stackTraces() {
    run(id -> new Pair(id, this).text + whereAfterTicket());
  }

  public void varHandles() {
    run(id -> (int) COUNT.getAndAdd(this, 1) + " " + second.updateAndGet(old -> 2 * old + id));
  }

  public void monitors() {
    run(id -> takeInMonitor() + " " + ticket(1));
  }

  public void locksAndJoins() throws InterruptedException {
    var lock = new ReentrantLock();
    var done = new CountDownLatch(1);
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      threads.add(
          new Thread(
              () -> {
                lock.lock();
                try {
                  Outcomes.record(guarded++);
                } finally {
                  lock.unlock();
                }
                if (ticket(1) == 1) {
                  done.countDown();
                }
              }));
    }
    threads.forEach(Thread::start);
    done.await();
    for (Thread thread : threads) {
      thread.join();
    }
  }

  /** The main thread takes tickets too, and is suspended before any other has begun. */
  public void mainThread() throws InterruptedException {
    Runnable task = () -> Outcomes.record(ticket(0), ticket(1));
    Thread[] threads = {new Thread(task), new Thread(task)};
    threads[0].start();
    threads[1].start();
    task.run();
    threads[0].join();
    threads[1].join();
  }

  public void pool() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(3);
    Callable<String> task = () -> ticket(0) + " " + ticket(1);
    for (Future<String> result : List.of(pool.submit(task), pool.submit(task), pool.submit(task))) {
      Outcomes.record(result.get());
    }
    pool.shutdown();
  }

  public void jdkCallbacks() {
    run(id -> Arrays.toString(IntStream.range(0, 2).map(this::ticket).toArray()));
  }

  public void forkJoinTasks() {
    var pool = new ForkJoinPool(3);
    Callable<String> task = () -> ticket(0) + " " + ticket(1);
    List.of(pool.submit(task), pool.submit(task), pool.submit(task))
        .forEach(result -> Outcomes.record(result.join()));
  }

  public void reflection() {
    run(id -> reflectively("throwIfOdd", 0) + " " + reflectively("ticket", 1));
  }

  public void wideningReflection() {
    run(id -> reflectively("ticket", 0) + " " + reflectively("ticket", (short) 1));
  }

  /** One thread's frames cannot be saved, so it keeps a real thread while the others do not. */
  public void methodHandles() {
    run(id -> (id == 1 ? viaHandle(0) : ticket(0)) + " " + ticket(1));
  }

  /** Runs that are dropped must not go on in the handlers. */
  public void endlessHandlers() {
    run(
        id -> {
          while (true) {
            try {
              int seen = first.get();
              if (first.compareAndSet(seen, seen + 1)) {
                return seen + " " + ticket(1);
              }
            } catch (Throwable swallowed) {
              Outcomes.record("swallowed");
            }
          }
        });
  }

  /** Fails only in the order that the search reaches last. */
  public void lateFailure() {
    run(
        id -> {
          int early = ticket(0);
          int late = ticket(1);
          guard(id == 0 && early == 2 && late == 2);
          return early;
        });
  }

  private static void guard(boolean fails) {
    if (fails) {
      throw new AssertionError("last twice");
    }
  }

  private static void run(IntFunction<Object> body) {
    Threads.run(
        () -> Outcomes.record(body.apply(0)),
        () -> Outcomes.record(body.apply(1)),
        () -> Outcomes.record(body.apply(2)));
  }

  private int ticket(int counter) {
    return (counter == 0 ? first : second).getAndIncrement();
  }

  private int ticketOfOther(Frames other) {
    return other.ticket(1);
  }

  private static String mix(
      double real, long wide, Object none, float narrow, String text, int early, long late) {
    return "" + real + wide + none + narrow + text + early + late;
  }

  private Runnable lambdaAfterTicket(int counter) {
    if (counter >= 0) {
      Outcomes.record(ticket(counter));
    }
    return () -> {};
  }

  private int throwIfOdd(int counter) {
    int taken = ticket(counter);
    if (taken % 2 == 1) {
      throw new IllegalStateException("odd " + taken);
    }
    return taken;
  }

  private String descend(int depth, int counter) {
    return depth == 0 ? "" + ticket(counter) : depth + descend(depth - 1, counter) + depth;
  }

  private String whereAfterTicket() {
    Supplier<Integer> taker = () -> ticket(1);
    return taker.get() + where();
  }

  private static String where() {
    StackWalker walker = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    List<String> walked =
        walker.walk(
            frames ->
                frames
                    .limit(3)
                    .map(
                        frame ->
                            (frame.getDeclaringClass() == Frames.class)
                                + frame.getMethodName()
                                + frame.getDescriptor()
                                + frame.getLineNumber())
                    .toList());
    return Arrays.toString(new Throwable().getStackTrace())
        + walked
        + (walker.getCallerClass() == Frames.class);
  }

  private synchronized int takeInMonitor() {
    return ticket(0) + guarded++;
  }

  private Object reflectively(String name, Object counter) {
    try {
      return Frames.class.getDeclaredMethod(name, int.class).invoke(this, counter);
    } catch (InvocationTargetException e) {
      return e.getCause().getMessage();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  private int viaHandle(int counter) {
    try {
      MethodHandle handle =
          MethodHandles.lookup()
              .findVirtual(Frames.class, "ticket", MethodType.methodType(int.class, int.class));
      return (int) handle.invokeExact(this, counter);
    } catch (Throwable e) {
      throw new LinkageError("ticket", e);
    }
  }

  private static VarHandle findCount() {
    try {
      return MethodHandles.lookup().findVarHandle(Frames.class, "count", int.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("count", e);
    }
  }

  private static class Pair {
    final String text;

    Pair(Object left, Object right) {
      text = left + "," + right;
    }

    Pair(int id, Frames frames) {
      text = id + " " + frames.ticket(0) + where();
    }
  }

  private class Late extends Pair {
    Late(long id) {
      super(id, ticket(1));
    }
  }

  private interface Taker {
    String take(Frames frames, int counter);

    default String takeByDefault(Frames frames) {
      return "default" + frames.ticket(1);
    }
  }

  private static class Base implements Taker {
    @Override
    public String take(Frames frames, int counter) {
      return "base" + frames.ticket(counter);
    }
  }

  private static class Heir extends Base {}

  private static final class Overrider extends Heir {
    @Override
    public String take(Frames frames, int counter) {
      return "over" + super.take(frames, counter);
    }

    @Override
    public String takeByDefault(Frames frames) {
      return "own" + super.takeByDefault(frames);
    }
  }
}
