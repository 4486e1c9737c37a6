package dev.jmmcheck.internal.cli;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;

/**
 * The check from which the launcher makes the JVM's class cache. It does a little of all that
 * everyday code does, so that the engine's classes for each are in that cache.
 */
final class StartUpScenario {
  private final Map<String, Integer> counts = new ConcurrentHashMap<>();
  private final Lock lock = new ReentrantLock();
  private final List<String> log = new ArrayList<>();
  private volatile int turns;

  private enum Key {
    ONLY
  }

  private StartUpScenario() {}

  public static void main(String[] arguments) throws Exception {
    var scenario = new StartUpScenario();
    VarHandle turns =
        MethodHandles.lookup().findVarHandle(StartUpScenario.class, "turns", int.class);
    var weak = new WeakReference<>(scenario);
    var other = new Thread(() -> scenario.count(turns));
    other.start();
    scenario.count(turns);
    other.join();
    ExecutorService pool = Executors.newFixedThreadPool(1);
    Future<String> text = pool.submit(() -> scenario.log.stream().collect(Collectors.joining(",")));
    boolean logged = !text.get(1, TimeUnit.MINUTES).isEmpty();
    pool.shutdown();
    Object size = List.class.getMethod("size").invoke(scenario.log);
    assert logged && Integer.valueOf(scenario.turns).equals(size) && weak.get() != null;
  }

  private void count(VarHandle turns) {
    long start = System.nanoTime();
    int count = counts.merge(Key.valueOf("ONLY").name(), 1, Integer::sum);
    var unused = (int) turns.getAndAdd(this, 1);
    lock.lock();
    try {
      var line = new StringBuilder("count ");
      line.append(count).append(System.nanoTime() - start);
      log.add(line.toString());
    } finally {
      lock.unlock();
    }
  }
}
