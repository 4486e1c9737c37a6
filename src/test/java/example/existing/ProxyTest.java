package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static example.existing.Tasks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;

/** A proxy passes calls on in full sight, and an annotation has this execution's values. */
class ProxyTest {
  int data;
  volatile int count;

  interface Counter {
    void add();

    default void addByDefault() {
      add();
    }
  }

  @SuppressWarnings("ImmutableEnumChecker") // Its state is what makes each execution renew it.
  enum Level {
    LOW;

    int uses;
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Marked {
    Level value();

    Level[] others() default Level.LOW;
  }

  @Marked(Level.LOW)
  static final class Subject {}

  @ModelCheck(expect = DATA_RACE)
  void theCallerWritesTheArrayOfArguments() throws Exception {
    publishArguments(AtomicReference::setOpaque);
  }

  @ModelCheck
  void theArrayOfArgumentsCanBeReleased() throws Exception {
    publishArguments(AtomicReference::setRelease);
  }

  private static void publishArguments(BiConsumer<AtomicReference<Object[]>, Object[]> store)
      throws Exception {
    var latest = new AtomicReference<Object[]>();
    InvocationHandler handler =
        (self, method, arguments) -> {
          store.accept(latest, arguments);
          return null;
        };
    IntConsumer recorder = proxy(IntConsumer.class, handler);
    assertSame(handler, Proxy.getInvocationHandler(recorder));
    together(
        () -> recorder.accept(1),
        () -> {
          Object[] seen = latest.getAcquire();
          if (seen != null) {
            assertEquals(1, seen[0]);
          }
        });
  }

  @ModelCheck(expect = DATA_RACE)
  void aProxyOfAListOrdersNothing() throws Exception {
    List<?> list = forwarding(List.class, new ArrayList<>(List.of("a")));
    together(list::clear, list::size);
  }

  @ModelCheck(outcomes = {"1", "2"})
  @SuppressWarnings("NonAtomicVolatileUpdate")
  void aDefaultMethodLosesAnUpdate() throws Exception {
    Counter counter =
        proxy(
            Counter.class,
            (self, method, arguments) ->
                method.isDefault()
                    ? InvocationHandler.invokeDefault(self, method, arguments)
                    : count++);
    together(counter::addByDefault, counter::add);
    Outcomes.record(count);
  }

  @ModelCheck
  void aProxyOfALockExcludes() throws Exception {
    Lock lock = forwarding(Lock.class, new ReentrantLock());
    Tasks.Task add =
        () -> {
          lock.lock();
          try {
            data++;
          } finally {
            lock.unlock();
          }
        };
    together(add, add);
    assertEquals(2, data);
  }

  @ModelCheck(expect = DATA_RACE)
  void aMethodOfAProxysOwnClass() throws Exception {
    Runnable task = forwarding(Runnable.class, (Runnable) () -> data++);
    together(() -> task.getClass().getMethod("run").invoke(task), task::run);
  }

  @ModelCheck(expect = DATA_RACE)
  void aDefaultMethodOfTheJdksIsSeenInto() throws Exception {
    List<String> list = new ArrayList<>(List.of("a"));
    var iterator = list.iterator();
    Iterable<?> view =
        proxy(
            Iterable.class,
            (self, method, arguments) ->
                method.isDefault()
                    ? InvocationHandler.invokeDefault(self, method, arguments)
                    : iterator);
    together(() -> view.forEach(element -> {}), () -> list.set(0, "b"));
  }

  @ModelCheck(outcomes = {"1", "2"})
  void anAnnotationGivesThisExecutionsConstants() throws Exception {
    Tasks.Task read =
        () -> {
          Marked marked = Subject.class.getAnnotation(Marked.class);
          assertSame(Level.LOW, marked.value());
          assertSame(Level.LOW, marked.others()[0]);
          assertSame(Level.LOW, Marked.class.getMethod("value").invoke(marked));
          count = count + 1;
        };
    together(read, read);
    Outcomes.record(count);
  }

  @ModelCheck(expect = DATA_RACE)
  void anAnnotationsConstantIsShared() throws Exception {
    together(
        () -> Subject.class.getAnnotation(Marked.class).value().uses++, () -> Level.LOW.uses++);
  }

  private static <T> T forwarding(Class<T> type, Object target) {
    return proxy(type, (self, method, arguments) -> method.invoke(target, arguments));
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
