package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static example.existing.Tasks.start;
import static example.existing.Tasks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.junit.ModelCheck;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collections;
import java.util.Date;
import java.util.Formatter;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** Objects that the JDK's code reaches through other objects. */
class IndirectSharingTest {
  static Runnable hook;
  static List<int[]> counters;
  final List<Integer> list = new ArrayList<>();

  static final class RunsHook {
    static {
      hook.run();
    }

    static void use() {}
  }

  static final class Counts {
    static {
      counters.forEach(counter -> counter[0]++);
    }

    static void use() {}
  }

  @ModelCheck(expect = DATA_RACE)
  void elementsAreCompared() throws Exception {
    List<Date> dates = List.of(new Date(1), new Date(2));
    Date first = dates.get(0);
    together(() -> first.setTime(3), () -> Collections.max(dates));
  }

  @ModelCheck(expect = DATA_RACE)
  void aCalendarWritesWhenRead() throws Exception {
    Calendar calendar = new GregorianCalendar(2020, Calendar.MAY, 1);
    together(() -> calendar.get(Calendar.DAY_OF_WEEK), () -> calendar.get(Calendar.DAY_OF_WEEK));
  }

  @ModelCheck(expect = DATA_RACE)
  void aKeyIsHashed() throws Exception {
    together(() -> list.add(1), () -> new HashSet<>().add(list));
  }

  @ModelCheck
  void butNotByAListOrAnIdentityMap() throws Exception {
    together(
        () -> list.add(1),
        () -> new ArrayList<>().add(list),
        () -> Collections.newSetFromMap(new IdentityHashMap<>()).add(list));
  }

  @ModelCheck(expect = DATA_RACE)
  void objectsHashHashes() throws Exception {
    together(() -> list.add(1), () -> Objects.hash(list, 1));
  }

  @ModelCheck(expect = DATA_RACE)
  void anOptionalPrintsItsValue() throws Exception {
    together(() -> list.add(1), () -> Optional.of(list).toString());
  }

  @ModelCheck(expect = DATA_RACE)
  void joiningReadsABuilder() throws Exception {
    var text = new StringBuilder();
    together(() -> text.append(1), () -> String.join(",", text, "a"));
  }

  @ModelCheck(expect = DATA_RACE)
  void aFormatterWritesItsBuilder() throws Exception {
    var text = new StringBuilder();
    var formatter = new Formatter(text);
    together(() -> formatter.format("a"), text::length);
  }

  @ModelCheck(expect = DATA_RACE)
  void joinedStreamsReadTheirSourcesLate() throws Exception {
    Stream<Integer> both = Stream.concat(Stream.of(1), list.stream());
    together(() -> list.add(1), both::toList);
  }

  @ModelCheck(expect = DATA_RACE)
  void aReadOnlyViewReordersItsMap() throws Exception {
    Map<Integer, Integer> recent = new LinkedHashMap<>(4, 0.75f, true);
    recent.putAll(Map.of(1, 1, 2, 2));
    Map<Integer, Integer> view = Collections.unmodifiableMap(recent);
    together(() -> view.get(1), () -> view.get(2));
  }

  @ModelCheck(expect = DATA_RACE)
  void aCopyOfTheEntriesIsNoSnapshot() throws Exception {
    var map = new HashMap<>(Map.of(1, 1));
    var entries = new ArrayList<>(map.entrySet());
    together(() -> map.put(1, 2), () -> entries.get(0).getValue());
  }

  @ModelCheck
  void butItsKeysStay() throws Exception {
    var map = new HashMap<>(Map.of(1, 1));
    var entries = new ArrayList<>(map.entrySet());
    together(() -> map.put(1, 2), () -> entries.get(0).getKey());
  }

  @ModelCheck(expect = DATA_RACE)
  void aCallGoesOnAfterItsCallbackHasReleased() throws Exception {
    var map = new HashMap<Integer, Integer>();
    var latch = new CountDownLatch(1);
    together(
        () ->
            map.computeIfAbsent(
                1,
                key -> {
                  latch.countDown();
                  return key;
                }),
        () -> {
          latch.await();
          map.get(1);
        });
  }

  @ModelCheck(expect = DATA_RACE)
  void anInputStreamReadsItsArrayLate() throws Exception {
    byte[] bytes = {1};
    var in = new ByteArrayInputStream(bytes);
    together(() -> bytes[0]++, in::read);
  }

  @ModelCheck(expect = ASSERTION)
  void collectingFailuresIsNoWait() {
    var done = new AtomicBoolean();
    var failures = new Exception();
    start(() -> done.set(true));
    while (!done.get()) {
      failures.addSuppressed(new Exception());
      assertEquals(1, failures.getSuppressed().length);
    }
  }

  @ModelCheck(expect = ASSERTION)
  void aThreadLocalLeaksInTheCommonPool() {
    var user = new ThreadLocal<String>();
    CompletableFuture.runAsync(() -> user.set("first")).join();
    assertEquals(null, CompletableFuture.supplyAsync(user::get).join());
  }

  @ModelCheck
  void unlessItIsRemoved() {
    var user = new ThreadLocal<String>();
    CompletableFuture.runAsync(
            () -> {
              user.set("first");
              user.remove();
            })
        .join();
    assertEquals(null, CompletableFuture.supplyAsync(user::get).join());
  }

  @ModelCheck
  void aWorkerThatIsUsedAgainSeesItsTask() {
    var user = new ThreadLocal<String>();
    CompletableFuture.runAsync(() -> user.set("first")).join();
    list.add(1);
    assertEquals(1, CompletableFuture.supplyAsync(list::size).join());
  }

  @ModelCheck
  void datesAreComparedWithoutARace() throws Exception {
    var date = new Date(2);
    together(() -> date.before(new Date(1)), () -> date.after(new Date(1)));
  }

  @ModelCheck(expect = DATA_RACE)
  void anInitializerRunsALambda() throws Exception {
    int[] counter = {0};
    hook = () -> counter[0]++;
    together(RunsHook::use, () -> counter[0]++);
  }

  @ModelCheck(expect = DATA_RACE)
  void anInitializerGoesThroughAList() throws Exception {
    int[] counter = {0};
    counters = List.of(counter);
    together(Counts::use, () -> counter[0]++);
  }
}
