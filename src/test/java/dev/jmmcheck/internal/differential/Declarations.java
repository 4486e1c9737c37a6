package dev.jmmcheck.internal.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The fields, methods and classes that operations share. A program has those that it names. */
final class Declarations {
  /** One a line. Each may name only those before it, or those on its own line. */
  private static final List<String> ALL =
      """
      static volatile boolean flag;
      static volatile boolean unparked;
      static boolean asked;
      static boolean notified;
      static boolean signalled;
      static int segmentTurn;
      static int fairTurn;
      static int writeTurn;
      static int mutexTurn;
      static int guarded;
      static final AtomicInteger tickets = new AtomicInteger();
      static final AtomicBoolean busy = new AtomicBoolean();
      static final AtomicReference<Thread> lastWorker = new AtomicReference<>();
      static final ThreadLocal<Integer> local = new ThreadLocal<>();
      static final Object monitor = new Object();
      static final Object otherMonitor = new Object();
      static final ReentrantLock lock = new ReentrantLock();
      static final ReentrantLock fairLock = new ReentrantLock(true);
      static final Condition condition = lock.newCondition();
      static final ReentrantReadWriteLock readWrite = new ReentrantReadWriteLock();
      static final StampedLock stamped = new StampedLock();
      static final Semaphore permits = new Semaphore(1);
      static final CountDownLatch latch = new CountDownLatch(1);
      static final CountDownLatch three = new CountDownLatch(3);
      static final Exchanger<Integer> exchanger = new Exchanger<>();
      static final FutureTask<Integer> task = new FutureTask<>(tickets::incrementAndGet);
      static final CompletableFuture<Integer> future = new CompletableFuture<>();
      static Thread worker(Runnable r) { Thread t = new Thread(r); \
      t.setUncaughtExceptionHandler((thread, thrown) -> {}); return t; }
      static final ExecutorService fixedPool = Executors.newFixedThreadPool(2, Program::worker);
      static final ExecutorService singlePool = Executors.newSingleThreadExecutor(Program::worker);
      static final ExecutorService cachedPool = Executors.newCachedThreadPool(Program::worker);
      static final ScheduledThreadPoolExecutor timers = new ScheduledThreadPoolExecutor(1, Program::worker);
      static final ScheduledExecutorService twoTimers = Executors.newScheduledThreadPool(2);
      static final ThreadPoolExecutor growingPool = \
      new ThreadPoolExecutor(1, 2, 1, MILLISECONDS, new ArrayBlockingQueue<>(1), Program::worker);
      static final ThreadPoolExecutor shrinkingPool = \
      new ThreadPoolExecutor(1, 1, 1, MILLISECONDS, new LinkedBlockingQueue<>(), Program::worker) \
      {{ allowCoreThreadTimeOut(true); }};
      static final ThreadPoolExecutor handOffPool = \
      new ThreadPoolExecutor(1, 1, 1, MILLISECONDS, new SynchronousQueue<>(), Program::worker);
      static final ThreadPoolExecutor hookedPool = \
      new ThreadPoolExecutor(1, 1, 0, MILLISECONDS, new LinkedBlockingDeque<>(), Program::worker) { \
      protected void beforeExecute(Thread t, Runnable r) { tickets.addAndGet(10); } \
      protected void afterExecute(Runnable r, Throwable t) { tickets.addAndGet(100); } \
      protected void terminated() { see("@terminated", tickets.addAndGet(1000)); } };
      static class Segment extends ReentrantLock { int locks; final Condition changed = newCondition(); \
      public void lock() { super.lock(); locks++; } boolean isMine() { return getOwner() == Thread.currentThread(); } \
      void interruptWaiters() { for (Thread t : getWaitingThreads(changed)) if (t == t1) t.interrupt(); } }
      static final Segment segment = new Segment();
      static final Condition fairCondition = fairLock.newCondition();
      static final Condition writeCondition = readWrite.writeLock().newCondition();
      static final Semaphore fairPermits = new Semaphore(1, true) {};
      static class Mutex extends AbstractQueuedSynchronizer { final Condition changed = new ConditionObject(); \
      protected boolean tryAcquire(int fair) { return !(fair == 2 && hasQueuedPredecessors()) && compareAndSetState(0, 1); } \
      protected boolean tryRelease(int wakes) { setState(0); return wakes > 0; } \
      protected boolean isHeldExclusively() { return getState() == 1; } }
      static final Mutex mutex = new Mutex();
      static class Gate extends AbstractQueuedLongSynchronizer { \
      protected long tryAcquireShared(long level) { return getState() - level; } \
      protected boolean tryReleaseShared(long level) { setState(level); return true; } }
      static final Gate gate = new Gate();
      static final CyclicBarrier barrier = new CyclicBarrier(2, tickets::incrementAndGet);
      static final BlockingQueue<Integer> fairQueue = new ArrayBlockingQueue<>(1, true);
      static final ForkJoinPool onePool = new ForkJoinPool(1);
      static final ForkJoinPool twoPool = new ForkJoinPool(2);
      static <T> CompletableFuture<T> async(T value) { return CompletableFuture.supplyAsync(() -> value); }
      static ForkJoinTask<?> part(Runnable r) { return ForkJoinTask.adapt(r); }
      static final BlockingQueue<Integer> arrayQueue = new ArrayBlockingQueue<>(1);
      static final BlockingQueue<Integer> linkedQueue = new LinkedBlockingQueue<>();
      static final BlockingQueue<Integer> handOff = new SynchronousQueue<>();
      static final Map<Integer, Integer> concurrentMap = new ConcurrentHashMap<>();
      static final Queue<Integer> concurrentQueue = new ConcurrentLinkedQueue<>();
      static final CopyOnWriteArrayList<Integer> copyOnWrite = new CopyOnWriteArrayList<>();
      static final List<Integer> syncList = Collections.synchronizedList(new ArrayList<>(List.of(0)));
      static final Map<Integer, Integer> syncMap = \
      Collections.synchronizedMap(new HashMap<>(Map.of(0, 0)));
      static final Vector<Integer> vector = new Vector<>(List.of(0));
      static final StringBuffer buffer = new StringBuffer();
      static final List<Integer> plainList = new ArrayList<>();
      static final Map<Integer, Integer> plainMap = new HashMap<>();
      static class Claim { boolean made; void await() throws InterruptedException { \
      do { Thread.sleep(1); made = true; } while (!flag); } }
      static class Plain { static int value = 1; }
      static class Numbered { static int value = tickets.incrementAndGet(); }
      static class Flagged { static boolean value = flag; }
      static class Locking { static int value; static { lock.lock(); value = 1; lock.unlock(); } }
      static class Failing { static int value = Integer.parseInt("none"); }
      static class Left { static int value = Right.value + 1; } \
      static class Right { static int value = Left.value + 1; }
      static class Shape { static Shape empty = new Circle(); } static class Circle extends Shape {}
      static class Registry { static int value = next(); static synchronized int next() { return 1; } }
      """
          .lines()
          .toList();

  /** A class's name, or else the first name that ends a field's type or begins parameters. */
  private static final Pattern NAME =
      Pattern.compile("class (\\w+)|^static (?!class).*?(\\w+)(?: =|;|\\()");

  private Declarations() {}

  static List<String> neededBy(String code) {
    List<String> needed = new ArrayList<>();
    for (int i = ALL.size() - 1; i >= 0; i--) {
      String users = code + String.join("\n", needed);
      for (Matcher name = NAME.matcher(ALL.get(i)); name.find(); ) {
        if (mentions(users, name.group(name.group(1) != null ? 1 : 2))) {
          needed.add(0, ALL.get(i));
          break;
        }
      }
    }
    return needed;
  }

  static boolean mentions(String code, String name) {
    return Pattern.compile("(?<![.\\w])" + name + "\\b").matcher(code).find();
  }
}
