package example.notes;

import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Scenarios that do and do not depend on identity hashes and thread ids. */
class Hashes {
  static final class Key {
    final Object owner = new Object();

    @Override
    public boolean equals(Object other) {
      return other instanceof Key key && key.owner.equals(owner);
    }

    @Override
    public int hashCode() {
      return 31 * owner.hashCode();
    }
  }

  record Point(int x, String name) {}

  long sum;

  @Notes("identity-hash")
  void askingAnObject() {
    sum = new Object().hashCode();
  }

  @Notes("identity-hash")
  void askingTheSystem() {
    sum = System.identityHashCode("text");
  }

  @Notes("identity-hash")
  void askingThroughTheJdk() {
    sum = Objects.hash(1, this);
  }

  @Notes("identity-hash")
  void askingThroughAHashCodeMethod() {
    sum = new Key().hashCode();
  }

  @Notes({})
  void askingAValue() {
    Object point = new Point(1, "a");
    sum = point.hashCode() + Objects.hash(1, "b") + System.identityHashCode(null);
  }

  @Notes({})
  void beingAKey() {
    Map<Object, Integer> plain = new HashMap<>(Map.of(1, 1));
    Map<Object, Integer> concurrent = new ConcurrentHashMap<>();
    for (Object key : List.of(new Object(), new Key())) {
      plain.put(key, 1);
      concurrent.put(key, plain.get(key));
    }
  }

  @Notes("identity-hash")
  void iteratingOverASet() {
    iterate(Collections.unmodifiableSet(new HashSet<>(List.of(new Object(), new Object()))));
  }

  @Notes("identity-hash")
  void iteratingOverAConcurrentSet() {
    Set<Object> set = ConcurrentHashMap.newKeySet();
    set.addAll(List.of(new Object(), new Object()));
    iterate(set);
  }

  @Notes("identity-hash")
  void iteratingOverValues() {
    Map<Object, Integer> map = new IdentityHashMap<>();
    map.put(new Key(), 1);
    map.put(new Key(), 2);
    map.values().forEach(value -> sum = 10 * sum + value);
  }

  @Notes({})
  void iteratingInAFixedOrder() {
    List<Object> objects = List.of(new Object(), new Object());
    iterate(new LinkedHashSet<>(objects));
    iterate(new ArrayList<>(objects));
    iterate(new HashSet<>(objects.subList(0, 1)));
    iterate(new HashSet<>(List.of("a", "b")));
    iterate(new HashMap<>(Map.of(1, this, 2, this)).entrySet());
  }

  @Notes("identity-hash")
  void keysThatPassAnIdentityHashOn() {
    iterate(new HashSet<>(List.of(new Key(), new Key())));
  }

  @Notes("identity-hash")
  void keysThatHoldSuchKeys() {
    Set<Object> set = ConcurrentHashMap.newKeySet();
    set.addAll(List.of(List.of(new Object()), Map.entry(this, 1)));
    iterate(set);
  }

  @Notes("identity-hash")
  void aCopyKeepsTheOrder() {
    sum = new ArrayList<>(new HashSet<>(List.of(new Object(), this))).indexOf(this);
  }

  @Notes("identity-hash")
  void aTableThatHasGrownSince() {
    Set<Object> set = new HashSet<>(List.of(new Object()));
    for (int i = 0; i < 40; i++) {
      set.add(i);
    }
    set.removeIf(element -> sum++ == 0);
  }

  @Notes("identity-hash")
  void anyKindOfTable() {
    Map<Object, Integer> map = new Hashtable<>();
    map.put(new Object(), 1);
    map.put(new Object(), 2);
    iterate(map.keySet());
  }

  @Notes("identity-hash")
  void anyWayThroughAConcurrentMap() {
    var map = new ConcurrentHashMap<Object, Integer>();
    map.put(new Object(), 1);
    map.put(new Object(), 2);
    sum = map.elements().nextElement();
  }

  @Notes({})
  void growingLookingUpAndClearing() {
    List<Object> keys = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      keys.add(new Object());
    }
    List<Map<Object, Integer>> maps =
        List.of(
            new HashMap<>(), new ConcurrentHashMap<>(), new IdentityHashMap<>(), new Hashtable<>());
    for (Map<Object, Integer> map : maps) {
      keys.forEach(key -> map.merge(key, 1, Integer::sum));
      keys.forEach(key -> sum += map.computeIfAbsent(key, unused -> 2));
      keys.subList(0, 40).forEach(map::remove);
      map.clear();
    }
    keys.removeAll(new HashSet<>(keys.subList(0, 5)));
    iterate(keys);
  }

  @Notes("identity-hash")
  void computingOneKeyInsideAnother() {
    Map<Object, Integer> map = new ConcurrentHashMap<>(64);
    map.computeIfAbsent(new Object(), key -> map.computeIfAbsent(new Object(), inner -> 1));
  }

  @Notes("identity-hash")
  void lockingUnderTheLockOfABin() {
    computeInTwoThreads(
        () -> {
          synchronized (this) {
            sum++;
          }
        });
  }

  @Notes({})
  void countingUnderTheLockOfABin() {
    var count = new AtomicInteger();
    computeInTwoThreads(count::incrementAndGet);
  }

  @Notes("identity-hash")
  void askingForTheDefaultText() {
    sum = new Object().toString().length();
  }

  @Notes({})
  void puttingItInAMessage() {
    sum = ("at " + this + new Point(1, "a").toString()).length();
  }

  @Notes("identity-hash")
  void iteratingOverAnImmutableSet() {
    iterate(Set.of("a", "b"));
  }

  @Notes({})
  void aPoolsOwnTableOfWorkers() {
    var pool =
        new ThreadPoolExecutor(
            2, 2, 1, TimeUnit.SECONDS, new SynchronousQueue<>(), task -> new Thread()) {};
    sum = pool.prestartAllCoreThreads() + pool.getActiveCount();
  }

  @Notes("thread-id")
  @SuppressWarnings("deprecation")
  void aThreadsId() {
    sum = Thread.currentThread().getId();
  }

  @Notes({})
  void anIdThatOnlyTheJdkUses() {
    var lock = new ReentrantReadWriteLock() {};
    lock.readLock().lock();
    lock.readLock().unlock();
  }

  private static void computeInTwoThreads(Runnable work) {
    Map<Object, Object> map = new ConcurrentHashMap<>();
    map.put(new Object(), 1);
    Runnable compute =
        () ->
            map.computeIfAbsent(
                new Object(),
                key -> {
                  work.run();
                  return key;
                });
    Threads.run(compute, compute);
  }

  private void iterate(Collection<?> collection) {
    for (Object element : collection) {
      sum += element == this ? 2 : 1;
    }
  }
}
