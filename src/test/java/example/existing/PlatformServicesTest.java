package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static example.existing.Tasks.start;
import static example.existing.Tasks.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.junit.ModelCheck;
import java.lang.StackWalker.StackFrame;
import java.lang.ref.Cleaner;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What libraries ask of the JVM as they start: its threads, loaders, hooks and the like. */
class PlatformServicesTest {
  int data;

  final class Counting extends ClassValue<int[]> {
    final AtomicInteger computed = new AtomicInteger();

    @Override
    protected int[] computeValue(Class<?> type) {
      return new int[] {computed.incrementAndGet()};
    }
  }

  final class Empty extends ClassLoader {
    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      data++;
      throw new ClassNotFoundException(name);
    }
  }

  @ModelCheck(outcomes = {"1", "2", "3"})
  void aCountSeesAnyOfTheThreadsThatMayHaveEnded() throws Exception {
    Thread first = start(() -> {});
    Thread second = start(() -> {});
    Outcomes.record(Thread.activeCount());
    first.join();
    second.join();
    assertEquals(1, Thread.activeCount());
  }

  @ModelCheck
  void waitingForTheCountToDropIsAJoin() {
    start(() -> data++);
    while (Thread.activeCount() > 1) {
      Thread.yield();
    }
    assertEquals(1, data);
  }

  @ModelCheck(expect = DATA_RACE)
  void aCountAloneOrdersNothing() {
    start(() -> data++);
    data += Thread.activeCount();
  }

  @ModelCheck
  void aGroupListsItsOwnThreads() throws Exception {
    var group = new ThreadGroup("own");
    Runnable list =
        () -> {
          var threads = new Thread[2];
          assertEquals(1, Thread.enumerate(threads));
          assertSame(Thread.currentThread(), threads[0]);
          assertEquals(2, group.getParent().activeCount());
        };
    var thread = new Thread(group, list);
    thread.start();
    thread.join();
    assertEquals(0, group.activeCount());
  }

  @ModelCheck(outcomes = {"1", "2"})
  void threadsAgreeOnAClassValueThatBothMayCompute() throws Exception {
    var values = new Counting();
    int[] seen = new int[2];
    together(
        () -> seen[0] = values.get(String.class)[0], () -> seen[1] = values.get(String.class)[0]);
    assertEquals(seen[0], seen[1]);
    Outcomes.record(values.computed.get());
    values.remove(String.class);
    assertTrue(values.get(String.class)[0] > seen[0]);
  }

  @ModelCheck(expect = DATA_RACE)
  void aClassValueIsShared() throws Exception {
    var values = new Counting();
    together(() -> values.get(String.class)[0]++, () -> values.get(String.class)[0]++);
  }

  @ModelCheck(expect = DATA_RACE)
  void aClassThatALoaderDelegatesIsTheScenariosOwn() throws Exception {
    Class<?> type = new Empty().loadClass(PlatformServicesTest.class.getName());
    together(() -> type.getDeclaredField("data").setInt(this, 1), () -> data++);
  }

  @ModelCheck
  void aLoaderFindsClassesUnderItsLock() throws Exception {
    var loader = new Empty();
    Tasks.Task load =
        () -> assertThrows(ClassNotFoundException.class, () -> loader.loadClass("Absent"));
    together(load, load);
    assertEquals(2, data);
  }

  @ModelCheck(failOnNotes = true)
  void aLoaderWithNoUrlsDelegates() throws Exception {
    try (var loader = new URLClassLoader(new URL[0])) {
      assertSame(Tasks.class, Class.forName(Tasks.class.getName(), true, loader));
      assertFalse(ServiceLoader.load(Runnable.class, loader).iterator().hasNext());
    }
  }

  @ModelCheck(expect = DATA_RACE)
  void aSharedCalendar() throws Exception {
    Calendar calendar = Calendar.getInstance();
    together(() -> calendar.add(Calendar.DATE, 1), calendar::getTimeInMillis);
  }

  @ModelCheck(expect = DATA_RACE)
  void aCleaningActionRunsOnItsCaller() throws Exception {
    Cleaner.Cleanable cleanable = Cleaner.create().register(new Object(), () -> data++);
    together(cleanable::clean, () -> data++);
  }

  @ModelCheck
  void aStackWalkSeesOnlyItsOwnThread() throws Exception {
    Tasks.Task walk =
        () -> {
          List<String> classes =
              StackWalker.getInstance()
                  .walk(frames -> frames.map(StackFrame::getClassName).toList());
          assertEquals(
              List.of(getClass().getName(), Tasks.class.getName()),
              classes.subList(0, classes.size() - 1));
        };
    together(walk, walk);
  }

  @ModelCheck
  void aCallersClassIsTheOneThatTheJvmWouldGive() throws Exception {
    StackWalker walker =
        StackWalker.getInstance(
            Set.of(
                StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_HIDDEN_FRAMES));
    Tasks.Task ask = () -> assertSame(Tasks.class, walker.getCallerClass());
    together(ask, ask);
    var thread = new Thread(() -> assertSame(Thread.class, walker.getCallerClass()));
    thread.start();
    thread.join();
    assertThrows(
        UnsupportedOperationException.class, () -> StackWalker.getInstance().getCallerClass());
  }

  @ModelCheck(expect = DATA_RACE)
  void theActionOfAStackWalkIsSeenInto() throws Exception {
    List<StackFrame> frames = new ArrayList<>();
    together(() -> StackWalker.getInstance().forEach(frames::add), frames::size);
  }

  @ParameterizedTest
  @CsvSource({"calendars, clock", "shutdownHook, shutdown-hook", "cleaner, weak-reference"})
  void isVerifiedWithItsNote(String scenario, String note) {
    Result result = Checker.create().withoutTraces().check(PlatformServicesTest.class, scenario);
    assertThat(result.verdict()).isEqualTo(Verdict.VERIFIED);
    assertThat(result.notes()).containsExactly(note);
  }

  void calendars() throws Exception {
    TimeZone zone = TimeZone.getTimeZone("UTC");
    together(
        () -> assertEquals(2023, Calendar.getInstance(zone).get(Calendar.YEAR)),
        () -> assertEquals(2023, new GregorianCalendar().get(Calendar.YEAR)));
  }

  void shutdownHook() throws Exception {
    Runtime runtime = Runtime.getRuntime();
    var hook = new Thread(() -> data++);
    runtime.addShutdownHook(hook);
    assertThrows(IllegalArgumentException.class, () -> runtime.addShutdownHook(hook));
    var removals = new AtomicInteger();
    Tasks.Task remove = () -> removals.addAndGet(runtime.removeShutdownHook(hook) ? 1 : 0);
    together(remove, remove);
    assertEquals(1, removals.get());
  }

  void cleaner() throws Exception {
    Cleaner.Cleanable cleanable = Cleaner.create().register(new Object(), () -> data++);
    together(cleanable::clean, cleanable::clean);
    assertEquals(1, data);
  }
}
