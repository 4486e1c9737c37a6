package dev.jmmcheck.internal.differential;

import static dev.jmmcheck.internal.differential.Feature.ATOMIC;
import static dev.jmmcheck.internal.differential.Feature.BARRIER;
import static dev.jmmcheck.internal.differential.Feature.BLOCKING_QUEUE;
import static dev.jmmcheck.internal.differential.Feature.BULK;
import static dev.jmmcheck.internal.differential.Feature.CACHED_POOL;
import static dev.jmmcheck.internal.differential.Feature.CALLBACK;
import static dev.jmmcheck.internal.differential.Feature.COMMON_POOL;
import static dev.jmmcheck.internal.differential.Feature.COMPLETABLE_FUTURE;
import static dev.jmmcheck.internal.differential.Feature.CONCURRENT_COLLECTION;
import static dev.jmmcheck.internal.differential.Feature.CONDITION;
import static dev.jmmcheck.internal.differential.Feature.EXCHANGER;
import static dev.jmmcheck.internal.differential.Feature.FAIR_CONDITION;
import static dev.jmmcheck.internal.differential.Feature.FAIR_LOCK;
import static dev.jmmcheck.internal.differential.Feature.FAIR_SEMAPHORE;
import static dev.jmmcheck.internal.differential.Feature.FIXED_POOL;
import static dev.jmmcheck.internal.differential.Feature.FORK_JOIN;
import static dev.jmmcheck.internal.differential.Feature.FUTURE_TASK;
import static dev.jmmcheck.internal.differential.Feature.GROWING_POOL;
import static dev.jmmcheck.internal.differential.Feature.GUARDED_COLLECTION;
import static dev.jmmcheck.internal.differential.Feature.HAND_OFF;
import static dev.jmmcheck.internal.differential.Feature.HAND_OFF_POOL;
import static dev.jmmcheck.internal.differential.Feature.INIT;
import static dev.jmmcheck.internal.differential.Feature.INIT_CYCLE;
import static dev.jmmcheck.internal.differential.Feature.INIT_MONITOR;
import static dev.jmmcheck.internal.differential.Feature.INIT_SUBCLASS;
import static dev.jmmcheck.internal.differential.Feature.INTERRUPT;
import static dev.jmmcheck.internal.differential.Feature.JOIN;
import static dev.jmmcheck.internal.differential.Feature.LATCH;
import static dev.jmmcheck.internal.differential.Feature.LOCK;
import static dev.jmmcheck.internal.differential.Feature.MONITOR;
import static dev.jmmcheck.internal.differential.Feature.OWN_FORK_JOIN_POOL;
import static dev.jmmcheck.internal.differential.Feature.OWN_SYNCHRONIZER;
import static dev.jmmcheck.internal.differential.Feature.PARALLEL_STREAM;
import static dev.jmmcheck.internal.differential.Feature.PARK;
import static dev.jmmcheck.internal.differential.Feature.RACING_START;
import static dev.jmmcheck.internal.differential.Feature.READ_WRITE_LOCK;
import static dev.jmmcheck.internal.differential.Feature.RETRY;
import static dev.jmmcheck.internal.differential.Feature.SCHEDULED_POOL;
import static dev.jmmcheck.internal.differential.Feature.SEMAPHORE;
import static dev.jmmcheck.internal.differential.Feature.SHRINKING_POOL;
import static dev.jmmcheck.internal.differential.Feature.SINGLE_POOL;
import static dev.jmmcheck.internal.differential.Feature.STAGE_CHAIN;
import static dev.jmmcheck.internal.differential.Feature.STAMPED_LOCK;
import static dev.jmmcheck.internal.differential.Feature.STRING_BUFFER;
import static dev.jmmcheck.internal.differential.Feature.SUBCLASSED_LOCK;
import static dev.jmmcheck.internal.differential.Feature.SUBCLASSED_POOL;
import static dev.jmmcheck.internal.differential.Feature.SYNCHRONIZED_COLLECTION;
import static dev.jmmcheck.internal.differential.Feature.THREAD_MONITOR;
import static dev.jmmcheck.internal.differential.Feature.THROWING_TASK;
import static dev.jmmcheck.internal.differential.Feature.UNLOCKED_ITERATION;
import static dev.jmmcheck.internal.differential.Feature.VECTOR;
import static dev.jmmcheck.internal.differential.Feature.WAIT;
import static dev.jmmcheck.internal.differential.Feature.WRITE_CONDITION;
import static dev.jmmcheck.internal.differential.Template.Place.ANYWHERE;
import static dev.jmmcheck.internal.differential.Template.Place.IN_TARGET;
import static dev.jmmcheck.internal.differential.Template.Place.OUTSIDE_TARGET;

import dev.jmmcheck.internal.differential.Template.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Every operation that a program can have. The objects that they name are in {@link Declarations}.
 * Each wait tolerates a spurious wake-up, which a real JVM may have at any time.
 */
final class Templates {
  private static final List<Template> ALL = new ArrayList<>();
  private static final Map<String, Template> BY_NAME = new HashMap<>();

  static {
    threads();
    monitors();
    locks();
    synchronisers();
    futures();
    pools();
    forks();
    chains();
    queues();
    collections();
    retries();
    initialisers();
    orderedWaiters();
    poolShapes();
  }

  private Templates() {}

  static List<Template> of(Feature feature) {
    return ALL.stream().filter(template -> template.feature() == feature).toList();
  }

  private static void threads() {
    name("ticket", add(ATOMIC, "see(@, tickets.incrementAndGet());"));
    name("raise", add(ATOMIC, "flag = true;"));
    add(ATOMIC, "see(@, flag);", "raise");
    add(ATOMIC, "if (flag) { BODY }", "raise");
    add(JOIN, OUTSIDE_TARGET, "t1.join();");
    add(JOIN, OUTSIDE_TARGET, "t1.join(1); see(@, t1.isAlive());");
    add(JOIN, OUTSIDE_TARGET, "see(@, t1.isAlive());");
    name("start", add(RACING_START, "late.start();"));
    add(RACING_START, "late.start();", "start");
    add(RACING_START, "see(@, late.isAlive());", "start");
    add(RACING_START, "late.join(); see(@, tickets.get());", "start");
    add(RACING_START, "late.interrupt();", "start");
    name("interrupt", add(INTERRUPT, OUTSIDE_TARGET, "t1.interrupt();"));
    add(INTERRUPT, IN_TARGET, "see(@, Thread.interrupted());", "interrupt");
    add(INTERRUPT, IN_TARGET, "Thread.sleep(1);", "interrupt");
    add(
        INTERRUPT,
        IN_TARGET,
        "try { BODY } finally { see(@, Thread.interrupted()); }",
        "interrupt");
    add(INTERRUPT, IN_TARGET, "Thread.currentThread().interrupt();");
    name(
        "ask",
        add(THREAD_MONITOR, OUTSIDE_TARGET, "synchronized (t1) { asked = true; t1.notify(); }"));
    name(
        "askAll",
        add(THREAD_MONITOR, OUTSIDE_TARGET, "synchronized (t1) { asked = true; t1.notifyAll(); }"));
    add(
        THREAD_MONITOR,
        IN_TARGET,
        "synchronized (t1) { while (!asked) t1.wait(); }",
        "ask",
        "askAll");
    add(THREAD_MONITOR, IN_TARGET, "synchronized (t1) { while (!asked) t1.wait(); }", "ask");
    add(THREAD_MONITOR, OUTSIDE_TARGET, "synchronized (t1) { while (t1.isAlive()) t1.wait(); }");
    add(
        THREAD_MONITOR,
        OUTSIDE_TARGET,
        "synchronized (t1) { see(@, t1.isAlive()); BODY see(@, t1.isAlive()); }");
  }

  private static void monitors() {
    name("enter", add(MONITOR, "synchronized (monitor) { BODY }"));
    add(MONITOR, "synchronized (monitor) { see(@, ++guarded); }", "enter");
    add(MONITOR, "synchronized (otherMonitor) { BODY }");
    name("notify", add(WAIT, "synchronized (monitor) { BODY notified = true; monitor.notify(); }"));
    name(
        "notifyAll",
        add(WAIT, "synchronized (monitor) { BODY notified = true; monitor.notifyAll(); }"));
    add(
        WAIT,
        "synchronized (monitor) { while (!notified) monitor.wait(); }",
        "notify",
        "notifyAll");
    add(
        WAIT,
        "synchronized (monitor) { while (!notified) monitor.wait(); notified = false; }",
        "notify",
        "notifyAll");
    add(
        WAIT,
        "synchronized (monitor) { if (!notified) monitor.wait(1); see(@, notified); }",
        "notify",
        "notifyAll");
    name("unpark", add(PARK, OUTSIDE_TARGET, "unparked = true; LockSupport.unpark(t1);"));
    add(PARK, IN_TARGET, "while (!unparked) LockSupport.park();", "unpark");
    add(
        PARK,
        IN_TARGET,
        "if (!unparked) { BODY do LockSupport.park(); while (!unparked); }",
        "unpark");
    add(PARK, IN_TARGET, "LockSupport.parkNanos(1_000_000); see(@, unparked);", "unpark");
  }

  private static void locks() {
    name("lock", add(LOCK, "lock.lock(); try { BODY } finally { lock.unlock(); }"));
    add(LOCK, "lock.lock(); try { BODY } finally { lock.unlock(); }", "lock");
    add(LOCK, "lock.lockInterruptibly(); try { BODY } finally { lock.unlock(); }", "lock");
    add(LOCK, "if (see(@, lock.tryLock())) try { BODY } finally { lock.unlock(); }", "lock");
    add(
        LOCK,
        "if (see(@, lock.tryLock(1, MILLISECONDS))) try { BODY } finally { lock.unlock(); }",
        "lock");
    add(LOCK, "see(@, lock.isLocked());", "lock");
    name("fair", add(FAIR_LOCK, "fairLock.lock(); try { BODY } finally { fairLock.unlock(); }"));
    add(
        FAIR_LOCK,
        "if (see(@, fairLock.tryLock(0, MILLISECONDS))) try { BODY } finally {"
            + " fairLock.unlock(); }",
        "fair");
    add(FAIR_LOCK, "see(@, fairLock.hasQueuedThreads());", "fair");
    name(
        "signal",
        add(
            CONDITION,
            "lock.lock(); try { BODY signalled = true; condition.signal(); } finally {"
                + " lock.unlock(); }"));
    name(
        "signalAll",
        add(
            CONDITION,
            "lock.lock(); try { BODY signalled = true; condition.signalAll(); } finally {"
                + " lock.unlock(); }"));
    add(
        CONDITION,
        "lock.lock(); try { while (!signalled) condition.await(); } finally { lock.unlock(); }",
        "signal",
        "signalAll");
    add(
        CONDITION,
        "lock.lock(); try { while (!signalled) condition.awaitUninterruptibly(); } finally {"
            + " lock.unlock(); }",
        "signal",
        "signalAll");
    add(
        CONDITION,
        "lock.lock(); try { see(@, signalled || condition.await(1, MILLISECONDS));"
            + " see(@, signalled); } finally { lock.unlock(); }",
        "signal",
        "signalAll");
    name(
        "write",
        add(
            READ_WRITE_LOCK,
            "readWrite.writeLock().lock(); try { BODY } finally { readWrite.writeLock().unlock(); }"));
    name(
        "read",
        add(
            READ_WRITE_LOCK,
            "readWrite.readLock().lock(); try { BODY } finally { readWrite.readLock().unlock(); }",
            "write"));
    add(
        READ_WRITE_LOCK,
        "if (see(@, readWrite.writeLock().tryLock())) try { BODY } finally {"
            + " readWrite.writeLock().unlock(); }",
        "read",
        "write");
    add(
        READ_WRITE_LOCK,
        "if (see(@, readWrite.readLock().tryLock(1, MILLISECONDS))) try { BODY } finally {"
            + " readWrite.readLock().unlock(); }",
        "write");
    name(
        "stampWrite",
        add(
            STAMPED_LOCK,
            "long stamp# = stamped.writeLock(); try { BODY } finally {"
                + " stamped.unlockWrite(stamp#); }"));
    name(
        "stampRead",
        add(
            STAMPED_LOCK,
            "long stamp# = stamped.readLock(); try { BODY } finally { stamped.unlockRead(stamp#); }",
            "stampWrite"));
    add(
        STAMPED_LOCK,
        "long stamp# = stamped.tryOptimisticRead(); BODY see(@, stamped.validate(stamp#));",
        "stampWrite");
    add(
        STAMPED_LOCK,
        "long stamp# = stamped.tryWriteLock();"
            + " if (see(@, stamp# != 0)) stamped.unlockWrite(stamp#);",
        "stampRead",
        "stampWrite");
  }

  private static void synchronisers() {
    name("release", add(SEMAPHORE, "permits.release();"));
    name(
        "permit", add(SEMAPHORE, "permits.acquire(); try { BODY } finally { permits.release(); }"));
    add(SEMAPHORE, "permits.acquireUninterruptibly();", "release", "permit");
    add(SEMAPHORE, "permits.acquire(2);", "release");
    add(SEMAPHORE, "see(@, permits.tryAcquire());", "release", "permit");
    add(SEMAPHORE, "see(@, permits.tryAcquire(1, MILLISECONDS));", "release", "permit");
    add(SEMAPHORE, "see(@, permits.availablePermits());", "permit");
    name("countDown", add(LATCH, "latch.countDown();"));
    add(LATCH, "latch.await();", "countDown");
    add(LATCH, "see(@, latch.await(1, MILLISECONDS));", "countDown");
    name("exchange", add(EXCHANGER, "see(@, exchanger.exchange(#));"));
    add(EXCHANGER, "see(@, exchanger.exchange(#));", "exchange");
    add(EXCHANGER, "see(@, exchanger.exchange(#, 1, MILLISECONDS));", "exchange");
  }

  private static void futures() {
    name("runTask", add(FUTURE_TASK, "task.run();"));
    name("cancel", add(FUTURE_TASK, "see(@, task.cancel(false));", "runTask"));
    add(FUTURE_TASK, "see(@, task.get());", "runTask", "cancel");
    add(FUTURE_TASK, "see(@, task.get(1, MILLISECONDS));", "runTask", "cancel");
    add(FUTURE_TASK, "see(@, task.isDone());", "runTask");
    name("complete", add(COMPLETABLE_FUTURE, "see(@, future.complete(#));"));
    name(
        "fail",
        add(
            COMPLETABLE_FUTURE,
            "see(@, future.completeExceptionally(new IllegalStateException()));"));
    name("get", add(COMPLETABLE_FUTURE, "see(@, future.get());", "complete", "fail"));
    name("join", add(COMPLETABLE_FUTURE, "see(@, future.join());", "complete", "fail"));
    add(COMPLETABLE_FUTURE, "see(@, future.get(1, MILLISECONDS));", "complete");
    add(COMPLETABLE_FUTURE, "see(@, future.getNow(0));", "complete");
    add(
        CALLBACK,
        "future.whenComplete((value#, thrown#) -> run(@, () -> { BODY }));",
        "complete",
        "fail");
    add(
        CALLBACK,
        "future.thenRun(() -> run(@, () -> { BODY })); future.complete(#);",
        "get",
        "join");
    add(CALLBACK, "future.thenRun(() -> run(@, () -> { BODY })).join();", "complete");
    add(CALLBACK, "future.thenRun(() -> see(@, Thread.currentThread() == t1));", "complete");
  }

  private static void pools() {
    name("fixed", add(FIXED_POOL, "fixedPool.execute(() -> run(@, () -> { BODY }));"));
    add(FIXED_POOL, "fixedPool.submit(() -> run(@, () -> { BODY })).get();");
    add(FIXED_POOL, "fixedPool.shutdown();", "fixed");
    name("single", add(SINGLE_POOL, "singlePool.execute(() -> run(@, () -> { BODY }));"));
    add(SINGLE_POOL, "singlePool.submit(() -> run(@, () -> { BODY })).get();");
    add(SINGLE_POOL, "see(@, singlePool.submit(() -> run(@, () -> { BODY })).cancel(true));");
    add(SINGLE_POOL, "see(@, singlePool.shutdownNow().size());", "single");
    add(
        THROWING_TASK,
        "singlePool.execute(() -> { throw new IllegalStateException(); });",
        "single");
    add(
        THROWING_TASK,
        "singlePool.execute(() -> { throw new IllegalStateException(); });"
            + " singlePool.execute(() -> see(@, tickets.incrementAndGet()));"
            + " singlePool.execute(tickets::incrementAndGet);");
    add(THROWING_TASK, "singlePool.submit(() -> { throw new IllegalStateException(); }).get();");
    add(CACHED_POOL, "cachedPool.execute(() -> run(@, () -> { BODY }));");
    add(CACHED_POOL, "cachedPool.submit(() -> run(@, () -> { BODY })).get();");
    add(CACHED_POOL, "cachedPool.submit(() -> { see(@, local.get()); local.set(#); }).get();");
    add(COMMON_POOL, "ForkJoinPool.commonPool().execute(() -> run(@, () -> { BODY }));");
    add(COMMON_POOL, "CompletableFuture.runAsync(() -> run(@, () -> { BODY })).join();");
    name(
        "meet",
        add(
            COMMON_POOL,
            "ForkJoinPool.commonPool().execute(() -> run(@, () -> { three.countDown();"
                + " three.await(); }));"));
    add(
        COMMON_POOL,
        "for (int i# = 0; i# < 2;"
            + " i#++) ForkJoinPool.commonPool().execute(() -> run(@, () -> { three.countDown();"
            + " three.await(); }));",
        "meet");
    add(
        COMMON_POOL,
        "CompletableFuture.runAsync(() -> see(@,"
            + " lastWorker.getAndSet(Thread.currentThread()) == Thread.currentThread())).join();");
  }

  private static void forks() {
    add(FORK_JOIN, "part(() -> run(@, () -> { BODY })).fork().join();");
    add(
        FORK_JOIN,
        "ForkJoinTask.invokeAll(part(() -> see(@, tickets.incrementAndGet())),"
            + " part(() -> run(@, () -> { BODY })));");
    add(FORK_JOIN, "local.set(#); part(() -> see(@, local.get())).fork().get(); local.remove();");
    add(
        FORK_JOIN,
        "Thread joiner# = Thread.currentThread(); part(() -> part(() -> see(@,"
            + " Thread.currentThread() == joiner#)).fork().join()).fork().join();");
    add(FORK_JOIN, "see(@, part(() -> run(@, () -> { BODY })).fork().tryUnfork());");
    add(FORK_JOIN, "see(@, part(() -> see(@, 1)).fork().cancel(false));");
    add(
        FORK_JOIN,
        "try { part(() -> { throw new IllegalStateException(); }).fork().join(); }"
            + " catch (IllegalStateException e#) { see(@, e#.getCause() == null); }");
    name("one", add(OWN_FORK_JOIN_POOL, "onePool.execute(() -> run(@, () -> { BODY }));"));
    add(OWN_FORK_JOIN_POOL, "onePool.submit(() -> run(@, () -> { BODY })).get();");
    add(OWN_FORK_JOIN_POOL, "twoPool.invoke(part(() -> run(@, () -> { BODY })));");
    add(
        OWN_FORK_JOIN_POOL,
        "onePool.execute(() -> { part(() -> see(@, tickets.incrementAndGet())).fork();"
            + " part(() -> see(@, tickets.incrementAndGet())).fork(); });");
    add(OWN_FORK_JOIN_POOL, "onePool.shutdown(); see(@, onePool.isTerminated());", "one");
    add(OWN_FORK_JOIN_POOL, "onePool.shutdownNow();", "one");
    add(OWN_FORK_JOIN_POOL, "see(@, onePool.awaitQuiescence(1, MILLISECONDS));", "one");
    add(
        OWN_FORK_JOIN_POOL,
        "see(@, twoPool.invokeAny(List.<Callable<Integer>>of(() -> 1, () -> 2)));");
    add(PARALLEL_STREAM, "List.of(1, 2).parallelStream().forEach(n# -> run(@, () -> { BODY }));");
    add(PARALLEL_STREAM, "see(@, List.of(1, 2, 3).parallelStream().findAny().get());");
    add(
        PARALLEL_STREAM,
        "see(@, List.of(1, 2, 3).parallelStream().map(n# -> tickets.incrementAndGet())"
            + ".toList().toString());");
    add(
        PARALLEL_STREAM,
        "Thread caller# = Thread.currentThread(); see(@, List.of(1, 2).parallelStream()"
            + ".filter(n# -> Thread.currentThread() == caller#).count());");
  }

  private static void chains() {
    add(STAGE_CHAIN, "async(1).thenRun(() -> run(@, () -> { BODY })); see(@, tickets.get());");
    add(STAGE_CHAIN, "async(1).thenRunAsync(() -> run(@, () -> { BODY })).join();");
    add(
        STAGE_CHAIN,
        "async(1).runAfterBoth(async(2), () -> see(@, tickets.incrementAndGet()))"
            + ".thenRun(() -> run(@, () -> { BODY })); see(@, tickets.incrementAndGet());");
    add(
        STAGE_CHAIN,
        "see(@, async(1).thenCompose(n# -> async(tickets.incrementAndGet())).getNow(0));");
    add(
        STAGE_CHAIN,
        "see(@, CompletableFuture.allOf(async(1), async(0).thenApply(n# -> 1 / n#))"
            + ".isCompletedExceptionally());");
    add(
        STAGE_CHAIN,
        "var stage# = async(1); stage#.thenRun(() -> see(@, tickets.incrementAndGet()));"
            + " stage#.thenRun(() -> see(@, tickets.incrementAndGet()));");
    add(
        STAGE_CHAIN,
        "var stage# = async(1); stage#.thenRun(() -> see(@, tickets.incrementAndGet()));"
            + " stage#.join(); see(@, tickets.get());");
    add(
        STAGE_CHAIN,
        "Thread adder# = Thread.currentThread();"
            + " async(1).thenRun(() -> see(@, Thread.currentThread() == adder#));");
  }

  private static void queues() {
    name("arrayPut", add(BLOCKING_QUEUE, "arrayQueue.put(#);"));
    name("arrayTake", add(BLOCKING_QUEUE, "see(@, arrayQueue.take());", "arrayPut"));
    add(BLOCKING_QUEUE, "see(@, arrayQueue.offer(#));", "arrayTake");
    add(BLOCKING_QUEUE, "see(@, arrayQueue.poll(1, MILLISECONDS));", "arrayPut");
    name("linkedPut", add(BLOCKING_QUEUE, "linkedQueue.put(#);"));
    name("linkedTake", add(BLOCKING_QUEUE, "see(@, linkedQueue.take());", "linkedPut"));
    add(BLOCKING_QUEUE, "see(@, linkedQueue.offer(#));", "linkedTake");
    add(BLOCKING_QUEUE, "see(@, linkedQueue.poll(1, MILLISECONDS));", "linkedPut");
    name("handOffPut", add(HAND_OFF, "handOff.put(#);"));
    name("handOffTake", add(HAND_OFF, "see(@, handOff.take());", "handOffPut"));
    add(HAND_OFF, "see(@, handOff.offer(#));", "handOffTake");
    add(HAND_OFF, "see(@, handOff.poll(1, MILLISECONDS));", "handOffPut");
    add(BLOCKING_QUEUE, "see(@, linkedQueue.drainTo(new ArrayList<>()));", "linkedPut");
  }

  private static void collections() {
    name("putIfAbsent", add(CONCURRENT_COLLECTION, "see(@, concurrentMap.putIfAbsent(1, #));"));
    add(
        CONCURRENT_COLLECTION,
        "see(@, concurrentMap.computeIfAbsent(1, key# -> { run(@, () -> { BODY }); return #;"
            + " }));",
        "putIfAbsent");
    add(CONCURRENT_COLLECTION, "see(@, concurrentMap.remove(1));", "putIfAbsent");
    name("enqueue", add(CONCURRENT_COLLECTION, "concurrentQueue.add(#);"));
    add(CONCURRENT_COLLECTION, "see(@, concurrentQueue.poll());", "enqueue");
    name("addIfAbsent", add(CONCURRENT_COLLECTION, "see(@, copyOnWrite.addIfAbsent(1));"));
    add(CONCURRENT_COLLECTION, "see(@, copyOnWrite.toString());", "addIfAbsent");
    name("add", add(SYNCHRONIZED_COLLECTION, "syncList.add(#);"));
    name("size", add(SYNCHRONIZED_COLLECTION, "see(@, syncList.size());", "add"));
    add(
        SYNCHRONIZED_COLLECTION,
        "synchronized (syncList) { see(@, syncList.toString()); BODY }",
        "add");
    add(SYNCHRONIZED_COLLECTION, "syncList.forEach(element# -> run(@, () -> { BODY }));", "add");
    name("put", add(SYNCHRONIZED_COLLECTION, "see(@, syncMap.put(#, #));"));
    name("keys", add(SYNCHRONIZED_COLLECTION, "see(@, syncMap.keySet().size());", "put"));
    add(
        SYNCHRONIZED_COLLECTION,
        "see(@, syncMap.computeIfAbsent(1, key# -> { run(@, () -> { BODY }); return #; }));",
        "put");
    name("addElement", add(VECTOR, "vector.add(#);"));
    name("print", add(VECTOR, "see(@, vector.toString());", "addElement"));
    add(VECTOR, "see(@, vector.remove(0));", "addElement");
    add(VECTOR, "synchronized (vector) { BODY }", "addElement");
    name("append", add(STRING_BUFFER, "buffer.append(#);"));
    name("text", add(STRING_BUFFER, "see(@, buffer.toString());", "append"));
    add(STRING_BUFFER, "buffer.append(#).append(buffer.length());", "text");
    add(STRING_BUFFER, "buffer.insert(0, true);", "text");
    name("plainAdd", add(GUARDED_COLLECTION, "synchronized (monitor) { plainList.add(#); }"));
    add(
        GUARDED_COLLECTION,
        "synchronized (monitor) { see(@, new ArrayList<>(plainList).toString()); }",
        "plainAdd");
    add(
        GUARDED_COLLECTION,
        "lock.lock(); try { see(@, plainMap.merge(1, 1, Integer::sum)); } finally {"
            + " lock.unlock(); }");
    add(BULK, "Collections.addAll(syncList, #, -#);", "size");
    add(BULK, "syncList.addAll(List.of(#, -#));", "size");
    add(BULK, "syncMap.putAll(Map.of(#, 1, -#, 2));", "keys");
    name("fromVector", add(BULK, "syncList.addAll(vector);", "addElement"));
    add(BULK, "vector.addAll(syncList);", "fromVector", "print");
    add(BULK, "see(@, new ArrayList<>(syncList).toString());", "add");
    add(BULK, "concurrentQueue.addAll(List.of(#, -#)); see(@, concurrentQueue.size());", "enqueue");
    add(UNLOCKED_ITERATION, "see(@, new HashMap<>(syncMap).size());", "put");
    add(UNLOCKED_ITERATION, "for (int element# : syncList) { BODY }", "add");
  }

  private static void retries() {
    add(RETRY, "while (!flag) Thread.yield();", "raise");
    add(RETRY, "while (!flag) Thread.sleep(1);", "raise");
    add(
        RETRY,
        "int old#; do old# = tickets.get(); while (!tickets.compareAndSet(old#, old# + 1));"
            + " see(@, old#);",
        "ticket");
    add(
        RETRY,
        "while (!busy.compareAndSet(false, true)) Thread.yield(); try { BODY } finally {"
            + " busy.set(false); }");
    add(
        RETRY,
        "while (!lock.tryLock()) Thread.yield(); try { BODY } finally { lock.unlock(); }",
        "lock");
    add(
        RETRY,
        "while (true) { lock.lock(); try { if (signalled) break; } finally { lock.unlock(); } }",
        "signal");
    add(RETRY, "while (true) synchronized (monitor) { if (notified) break; }", "notify");
    add(RETRY, "while (concurrentQueue.poll() == null) Thread.yield();", "enqueue");
    add(RETRY, "while (arrayQueue.poll(1, MILLISECONDS) == null) Thread.yield();", "arrayPut");
    add(RETRY, OUTSIDE_TARGET, "while (t1.isAlive()) Thread.yield();");
    add(
        RETRY,
        IN_TARGET,
        "Claim claim# = new Claim(); try { claim#.await(); } finally { see(@, claim#.made); }",
        "interrupt");
    name("keepOffering", add(HAND_OFF, "while (!handOff.offer(#)) Thread.yield();", "handOffTake"));
    add(
        HAND_OFF,
        "while (handOff.poll(1, MILLISECONDS) == null) Thread.yield();",
        "keepOffering",
        "handOffPut");
  }

  private static void initialisers() {
    add(INIT, "see(@, Plain.value);");
    add(INIT, "see(@, Numbered.value);", "ticket");
    add(INIT, "see(@, Flagged.value);", "raise");
    add(INIT, "see(@, Locking.value);", "lock");
    name("failing", add(INIT, "see(@, Failing.value);"));
    add(INIT, "see(@, Failing.value);", "failing");
    name("left", add(INIT_CYCLE, "see(@, Left.value);"));
    add(INIT_CYCLE, "see(@, Right.value);", "left");
    name("circle", add(INIT_SUBCLASS, "new Circle();"));
    add(INIT_SUBCLASS, "see(@, Shape.empty != null);", "circle");
    name("registry", add(INIT_MONITOR, "see(@, Registry.value);"));
    add(INIT_MONITOR, "synchronized (Registry.class) { BODY see(@, Registry.value); }", "registry");
  }

  private static void orderedWaiters() {
    condition(
        SUBCLASSED_LOCK, "segment.lock();", "segment.unlock();", "segment.changed", "segmentTurn");
    String[] waits = {"segmentTurnAwait", "segmentTurnTimed"};
    for (String look :
        List.of(
            "see(@, segment.hasWaiters(segment.changed));",
            "see(@, segment.getWaitQueueLength(segment.changed)); see(@, segment.locks);",
            "see(@, segment.isMine()); segment.interruptWaiters();")) {
      add(
          SUBCLASSED_LOCK,
          "segment.lock(); try { " + look + " } finally { segment.unlock(); }",
          waits);
    }
    condition(
        FAIR_CONDITION, "fairLock.lock();", "fairLock.unlock();", "fairCondition", "fairTurn");
    name("fairPut", add(FAIR_CONDITION, "fairQueue.put(#);"));
    add(FAIR_CONDITION, "see(@, fairQueue.take());", "fairPut");
    condition(
        WRITE_CONDITION,
        "readWrite.writeLock().lock();",
        "readWrite.writeLock().unlock();",
        "writeCondition",
        "writeTurn");
    add(
        WRITE_CONDITION,
        "readWrite.readLock().lockInterruptibly(); try { see(@, writeTurn); BODY } finally {"
            + " readWrite.readLock().unlock(); }",
        "writeTurnSignal");
    name("fairRelease", add(FAIR_SEMAPHORE, "fairPermits.release();"));
    name(
        "fairTwo",
        add(FAIR_SEMAPHORE, "fairPermits.acquire(2); fairPermits.release(2);", "fairRelease"));
    name(
        "fairTimed",
        add(FAIR_SEMAPHORE, "see(@, fairPermits.tryAcquire(2, 1, MILLISECONDS));", "fairRelease"));
    add(
        FAIR_SEMAPHORE,
        "fairPermits.acquire(); try { BODY } finally { fairPermits.release(); }",
        "fairTwo",
        "fairTimed");
    add(FAIR_SEMAPHORE, "see(@, fairPermits.tryAcquire(1, MILLISECONDS));", "fairTwo", "fairTimed");
    add(FAIR_SEMAPHORE, "see(@, fairPermits.tryAcquire(0, MILLISECONDS));", "fairTwo", "fairTimed");
    add(FAIR_SEMAPHORE, "see(@, fairPermits.drainPermits());", "fairRelease");
    condition(
        OWN_SYNCHRONIZER, "mutex.acquire(1);", "mutex.release(1);", "mutex.changed", "mutexTurn");
    name(
        "mutex",
        add(
            OWN_SYNCHRONIZER,
            "mutex.acquireInterruptibly(2); try { BODY } finally { mutex.release(1); }"));
    add(OWN_SYNCHRONIZER, "mutex.acquire(1); mutex.release(0);", "mutex");
    add(
        OWN_SYNCHRONIZER,
        "if (see(@, mutex.tryAcquireNanos(2, 1_000_000))) mutex.release(1);",
        "mutex");
    name("open", add(OWN_SYNCHRONIZER, "gate.releaseShared(1);"));
    name("pass", add(OWN_SYNCHRONIZER, "gate.acquireShared(1);", "open"));
    add(OWN_SYNCHRONIZER, "see(@, gate.tryAcquireSharedNanos(2, 1_000_000));", "pass");
    name("arrive", add(BARRIER, "see(@, barrier.await());"));
    add(BARRIER, "see(@, barrier.await()); see(@, tickets.get());", "arrive");
    add(BARRIER, "see(@, barrier.await(1, MILLISECONDS));", "arrive");
    add(BARRIER, "barrier.reset();", "arrive");
  }

  /** The turn counts the holds, and so shows who has come first after a signal. */
  private static void condition(
      Feature feature, String lock, String unlock, String condition, String turn) {
    UnaryOperator<String> held = code -> lock + " try { " + code + " } finally { " + unlock + " }";
    String count = "see(@, ++" + turn + ");";
    String signal = held.apply(count + " " + condition + ".signal();");
    name(turn + "Signal", add(feature, signal + " " + held.apply(count)));
    name(
        turn + "All",
        add(feature, held.apply("BODY " + count + " " + condition + ".signalAll();")));
    String[] signals = {turn + "Signal", turn + "All"};
    String await = "while (%s == 0) %s.await(); ".formatted(turn, condition);
    name(turn + "Await", add(feature, held.apply(await + count), signals));
    String timed = "see(@, %s.await(1, MILLISECONDS)); ".formatted(condition);
    name(turn + "Timed", add(feature, held.apply(timed + count), signals));
  }

  private static void poolShapes() {
    name(
        "timer",
        add(SCHEDULED_POOL, "timers.schedule(() -> run(@, () -> { BODY }), 1, MILLISECONDS);"));
    add(
        SCHEDULED_POOL,
        "see(@, timers.schedule(tickets::incrementAndGet, 0, MILLISECONDS).get());");
    add(
        SCHEDULED_POOL,
        "see(@, timers.schedule(() -> see(@, true), 1, MILLISECONDS).cancel(false));");
    add(SCHEDULED_POOL, "timers.shutdown();", "timer");
    add(SCHEDULED_POOL, "see(@, timers.shutdownNow().size());", "timer");
    add(
        SCHEDULED_POOL,
        "timers.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);",
        "timer");
    add(
        SCHEDULED_POOL,
        "Future<?> late# = twoTimers.schedule(() -> see(@, tickets.incrementAndGet()), 2, MILLISECONDS);"
            + " twoTimers.schedule(() -> run(@, () -> { BODY }), 1, MILLISECONDS);"
            + " see(@, late#.cancel(false));");
    pool(GROWING_POOL, "growingPool");
    add(
        GROWING_POOL,
        "for (int i# = 0; i# < 3; i#++) growingPool.execute(tickets::incrementAndGet);");
    pool(SHRINKING_POOL, "shrinkingPool");
    pool(HAND_OFF_POOL, "handOffPool");
    pool(SUBCLASSED_POOL, "hookedPool");
    add(SUBCLASSED_POOL, "see(@, hookedPool.prestartAllCoreThreads());");
    add(SUBCLASSED_POOL, "see(@, hookedPool.isTerminated()); see(@, tickets.get());", "hookedPool");
  }

  private static void pool(Feature feature, String pool) {
    name(pool, add(feature, pool + ".execute(() -> run(@, () -> { BODY }));"));
    add(feature, pool + ".submit(() -> { see(@, local.get()); local.set(#); }).get();");
    add(feature, pool + ".shutdown();", pool);
    add(feature, "see(@, " + pool + ".shutdownNow().size());", pool);
  }

  /** Lets later templates have this one as a partner. */
  private static void name(String name, Template template) {
    BY_NAME.put(name, template);
  }

  private static Template add(Feature feature, String code, String... partners) {
    return add(feature, ANYWHERE, code, partners);
  }

  private static Template add(Feature feature, Place place, String code, String... partners) {
    var template =
        new Template(
            feature, code, place, List.copyOf(Stream.of(partners).map(BY_NAME::get).toList()));
    ALL.add(template);
    return template;
  }
}
