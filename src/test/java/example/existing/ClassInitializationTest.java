package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static example.existing.Tasks.start;
import static example.existing.Tasks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.util.AbstractList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.ReentrantLock;

/** Statics start afresh in each execution, and an initialiser happens before every use. */
class ClassInitializationTest {
  static int runs;
  static volatile boolean begun;

  static final class Holder {
    static final int[] TABLE = {1};
    static int count;
  }

  static final class Counting {
    static {
      runs++;
    }

    static void use() {}
  }

  static final class Left {
    static final int VALUE = Right.value() + 1;

    static int value() {
      return VALUE;
    }
  }

  static final class Right {
    static final int VALUE = Left.value() + 1;

    static int value() {
      return VALUE;
    }
  }

  static final class Broken {
    static final int VALUE = Integer.parseInt("x");
  }

  static final class Joining {
    static int value;

    static {
      try {
        start(() -> value = 1).join();
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  static final class Owner {
    static final Thread THREAD = Thread.currentThread();
  }

  static final class Service {
    static final ExecutorService POOL = Executors.newSingleThreadExecutor();
    static final ReentrantLock LOCK = new ReentrantLock();
  }

  static class Shape {
    static final Shape EMPTY = new Circle();
  }

  static final class Circle extends Shape {}

  interface Codec {
    Codec PLAIN = new PlainCodec();

    default void encode() {}
  }

  static final class PlainCodec implements Codec {}

  static class Policy {
    static final Policy NONE = new Policy() {};
  }

  static final class Registry {
    static {
      register();
    }

    static synchronized void register() {}

    static void use() {}
  }

  static final class Guarded {
    static {
      synchronized (Holder.TABLE) {
        assertNotNull(Holder.TABLE);
      }
    }

    static void use() {}
  }

  /** It has only constants, so it is kept from one execution to the next. */
  enum Step {
    UP {
      @Override
      int from(int value) {
        return value + 1;
      }
    };

    abstract int from(int value);
  }

  @SuppressWarnings("ImmutableEnumChecker")
  enum Tally {
    ONLY {
      private int count;

      @Override
      synchronized int next() {
        return ++count;
      }
    };

    abstract int next();
  }

  static final class Defaults {
    static final List<Integer> NONE =
        new AbstractList<>() {
          @Override
          public boolean add(Integer element) {
            return modCount++ == 0;
          }

          @Override
          public Integer get(int index) {
            throw new IndexOutOfBoundsException();
          }

          @Override
          public int size() {
            return 0;
          }
        };
  }

  enum Counter {
    INSTANCE;
    int count;
  }

  @ModelCheck
  void anInitialiserPublishes() throws Exception {
    Tasks.Task use = () -> assertEquals(1, Holder.TABLE[0]);
    together(use, use);
  }

  @ModelCheck(expect = DATA_RACE)
  void butDoesNotProtectLaterWrites() throws Exception {
    together(() -> Holder.count++, () -> Holder.count++);
  }

  @ModelCheck
  void itRunsOnce() throws Exception {
    Tasks.Task use =
        () -> {
          Counting.use();
          assertEquals(1, runs);
        };
    together(use, use);
  }

  @ModelCheck(expect = DATA_RACE)
  void itRacesWithAThreadThatDoesNotUseTheClass() throws Exception {
    together(Counting::use, () -> begun = runs == 1);
  }

  @ModelCheck(expect = DEADLOCK)
  void aCycleCanDeadlock() throws Exception {
    together(Left::value, Right::value);
  }

  @ModelCheck(expect = DEADLOCK)
  void soCanAClassThatMakesItsSubclass() throws Exception {
    together(() -> assertNotNull(Shape.EMPTY), Circle::new);
  }

  @ModelCheck(expect = DEADLOCK)
  void whicheverThreadStartsFirst() throws Exception {
    together(Circle::new, () -> assertNotNull(Shape.EMPTY));
  }

  @ModelCheck(expect = DEADLOCK)
  void orAnInterfaceThatMakesItsImplementation() throws Exception {
    together(() -> assertNotNull(Codec.PLAIN), PlainCodec::new);
  }

  @ModelCheck
  void butNotIfBothThreadsBeginAtOneEnd() throws Exception {
    together(Circle::new, Circle::new);
  }

  @ModelCheck
  void orTheSubclassIsAnonymous() throws Exception {
    together(() -> assertNotNull(Policy.NONE), Policy::new);
  }

  @ModelCheck(expect = DEADLOCK)
  void anInitialiserCanWaitForItsClassesMonitor() throws Exception {
    together(Registry::use, () -> useWhileHolding(Registry.class, Registry::use));
  }

  @ModelCheck(expect = DEADLOCK)
  void orForOneThatTheFirstThreadHoldsAlready() throws Exception {
    Object monitor = Holder.TABLE;
    together(() -> useWhileHolding(monitor, Guarded::use), Guarded::use);
  }

  @ModelCheck
  void unlessNobodyUsesTheClassUnderIt() throws Exception {
    together(Registry::use, Registry::register);
  }

  @ModelCheck
  void aCycleOnOneThreadEnds() {
    assertEquals(2, Left.value());
  }

  @ModelCheck(expect = DEADLOCK)
  void joiningAThreadThatNeedsTheClass() {
    assertEquals(1, Joining.value);
  }

  @ModelCheck
  void aFailureIsRemembered() {
    assertThrows(ExceptionInInitializerError.class, () -> runs = Broken.VALUE);
    assertThrows(NoClassDefFoundError.class, () -> runs = Broken.VALUE);
  }

  @ModelCheck(outcomes = {"Thread-0", "Thread-1"})
  void eitherThreadMayRunIt() throws Exception {
    together(() -> assertNotNull(Owner.THREAD), () -> assertNotNull(Owner.THREAD));
    Outcomes.record(Owner.THREAD.getName());
  }

  @ModelCheck
  void staticLocksAndPoolsAreFresh() throws Exception {
    Runnable add =
        () -> {
          Service.LOCK.lock();
          runs++;
          Service.LOCK.unlock();
        };
    Future<?> added = Service.POOL.submit(add);
    add.run();
    added.get();
    Service.POOL.shutdown();
    assertEquals(2, runs);
  }

  @ModelCheck
  void anEnumIsFreshToo() throws Exception {
    Tasks.Task add =
        () -> {
          synchronized (Counter.class) {
            Counter.valueOf("INSTANCE").count++;
          }
        };
    together(add, add);
    assertEquals(2, Counter.INSTANCE.count);
  }

  @ModelCheck
  void whatAConstantsBodyOrItsJdkSuperclassHoldsIsFreshToo() throws Exception {
    assertEquals(true, Defaults.NONE.add(1));
    Tasks.Task add = () -> assertEquals(1, Step.UP.from(Tally.ONLY.next()) / 2);
    together(add, add);
    assertEquals(3, Tally.ONLY.next());
  }

  private static void useWhileHolding(Object monitor, Runnable use) {
    synchronized (monitor) {
      use.run();
    }
  }
}
