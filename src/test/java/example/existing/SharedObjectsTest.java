package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static dev.jmmcheck.ViolationKind.DEADLOCK;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static example.existing.Tasks.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.io.ByteArrayOutputStream;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.text.BreakIterator;
import java.text.DateFormat;
import java.text.SimpleDateFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.Vector;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.logging.ConsoleHandler;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;

/** Objects of the JDK, whose code is interpreted, and the ways round an ordinary access. */
class SharedObjectsTest {
  static final Map<String, Integer> CACHE = new HashMap<>();
  int data;
  volatile boolean flag;

  static final class Point implements Cloneable {
    int x;

    @Override
    public Point clone() {
      try {
        return (Point) super.clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }

    @Override
    public String toString() {
      return "x=" + x;
    }
  }

  static final class Talkative {
    static {
      System.out.print("");
    }

    static String name() {
      return "";
    }
  }

  static final class Configured {
    static final String MODE = System.getProperty("example.mode");
  }

  record Holder(List<String> names) {}

  interface Sink {
    boolean add(Object element);
  }

  static final class ListSink extends ArrayList<Object> implements Sink {}

  @ModelCheck(expect = DATA_RACE)
  void anArrayList() throws Exception {
    var list = new ArrayList<String>();
    together(() -> list.add("a"), list::size);
  }

  @ModelCheck(expect = DATA_RACE)
  void aStaticHashMap() throws Exception {
    together(() -> CACHE.put("a", 1), () -> CACHE.get("b"));
  }

  @ModelCheck(expect = DATA_RACE)
  void aStringBuilder() throws Exception {
    var text = new StringBuilder();
    together(() -> text.append('a'), () -> data = ("" + text).length());
  }

  @ModelCheck(expect = DATA_RACE)
  void aBitSet() throws Exception {
    var bits = new BitSet();
    together(() -> bits.set(1), () -> bits.set(2));
  }

  @ModelCheck(expect = DATA_RACE)
  void aDateFormat() throws Exception {
    var format = new SimpleDateFormat("y");
    together(() -> format.format(new Date(0)), () -> format.format(new Date(1)));
  }

  @ModelCheck(expect = DATA_RACE)
  void anArrayByReflection() throws Exception {
    int[] array = new int[1];
    together(() -> Array.setInt(array, 0, 1), () -> array[0]++);
  }

  @ModelCheck(expect = DATA_RACE)
  void anEntryOfAViewOfATree() throws Exception {
    var map = new TreeMap<>(Map.of("a", 1));
    together(
        () -> map.headMap("b").entrySet().forEach(entry -> entry.setValue(2)), () -> map.get("a"));
  }

  @ModelCheck(outcomes = {"[1, 2]", "[2, 1]"})
  void aStreamThatLocksInside() throws Exception {
    var out = new ByteArrayOutputStream();
    together(() -> out.write(1), () -> out.write(2));
    Outcomes.record((Object) out.toByteArray());
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"{1}", "{2}", "{1, 2}"})
  void anAllowedRaceInsideTheJdkIsExplored() throws Exception {
    var bits = new BitSet();
    together(() -> bits.set(1), () -> bits.set(2));
    Outcomes.record(bits);
  }

  @ModelCheck(outcomes = {"false", "true"})
  void aReferenceIsEnqueuedByHand() throws Exception {
    var queue = new ReferenceQueue<Object>();
    var reference = new WeakReference<Object>(this, queue);
    together(reference::enqueue, () -> Outcomes.record(queue.poll() != null));
  }

  @ModelCheck(outcomes = {"1, null", "2, null"})
  void aSystemPropertyIsPutBackForTheNextExecution() throws Exception {
    var last = new AtomicInteger();
    together(() -> last.set(1), () -> last.set(2));
    Outcomes.record(last, System.setProperty("example.leaked", "set"));
  }

  @ModelCheck(outcomes = {"1, 0, null", "2, 0, null"})
  void andSoAreTheSettingsOfALogger() throws Exception {
    var log = Logger.getLogger("example.named");
    var last = new AtomicInteger();
    together(() -> last.set(1), () -> last.set(2));
    Outcomes.record(last, log.getHandlers().length, log.getLevel());
    log.addHandler(new ConsoleHandler());
    log.setLevel(Level.OFF);
  }

  @ModelCheck(expect = DATA_RACE)
  void aBreakIterator() throws Exception {
    var words = BreakIterator.getWordInstance();
    words.setText("a b");
    together(words::next, words::next);
  }

  @ModelCheck(expect = DATA_RACE)
  void aDateFormatFromAFactory() throws Exception {
    var format = DateFormat.getDateInstance();
    together(() -> format.format(new Date(0)), () -> format.format(new Date(1)));
  }

  @ModelCheck(allowRaces = true, expect = ASSERTION)
  void whatASuperclassConstructsCanBePublishedUnsafely() throws Exception {
    List<?>[] published = new List<?>[1];
    together(
        () -> published[0] = new ArrayList<>(List.of(1)) {},
        () -> {
          List<?> seen = published[0];
          assertEquals(1, seen == null ? 1 : seen.size());
        });
  }

  @ModelCheck
  void aSuperclassCopiesASharedMap() throws Exception {
    CACHE.put("a", 1);
    together(() -> new HashMap<>(CACHE) {}, () -> new HashMap<>(CACHE) {});
  }

  @ModelCheck
  void twoThreadsAddAllToAVector() throws Exception {
    var vector = new Vector<Integer>();
    together(() -> vector.addAll(List.of(1)), () -> vector.addAll(List.of(2)));
    assertEquals(2, vector.size());
  }

  @ModelCheck
  void softAssertionsPass() {
    SoftAssertions.assertSoftly(softly -> softly.assertThat(data).isZero());
  }

  @ModelCheck(expect = ASSERTION)
  void andFail() {
    SoftAssertions.assertSoftly(softly -> softly.assertThat(data).isOne());
  }

  @ModelCheck(expect = DEADLOCK)
  void formattingHoldsTheStreamsMonitor() throws Exception {
    var account =
        new Object() {
          @Override
          public synchronized String toString() {
            return "";
          }
        };
    together(
        () -> System.out.printf("%s", account),
        () -> {
          synchronized (account) {
            System.out.print("");
          }
        });
  }

  @ModelCheck(expect = DEADLOCK)
  void formattingMayWaitForAnInitializerThatPrints() throws Exception {
    var named =
        new Object() {
          @Override
          public String toString() {
            return Talkative.name();
          }
        };
    together(Talkative::name, () -> System.out.printf("%s", named));
  }

  @ModelCheck
  void butNotIfItsTextIsMadeBefore() throws Exception {
    together(Talkative::name, () -> System.out.printf("%s", Talkative.name()));
  }

  @ModelCheck(outcomes = {"null", "on"})
  void anInitializerReadsAPropertyBeforeOrAfterItIsSet() throws Exception {
    together(
        () -> {
          synchronized (this) {
            Outcomes.record(Configured.MODE);
          }
        },
        () -> {
          synchronized (this) {
            System.setProperty("example.mode", "on");
          }
        });
  }

  @ModelCheck
  void clearingAnEmptyBatchIsAWait() throws Exception {
    var queue = new LinkedBlockingQueue<String>();
    together(() -> queue.add("a"), () -> awaitBatch(queue));
  }

  @ModelCheck(expect = LIVELOCK)
  void whichNeverEndsIfNothingComes() throws Exception {
    var queue = new LinkedBlockingQueue<String>();
    together(queue::peek, () -> awaitBatch(queue));
  }

  private static void awaitBatch(LinkedBlockingQueue<String> queue) {
    List<String> batch = new ArrayList<>();
    do {
      batch.clear();
    } while (queue.drainTo(batch) == 0);
  }

  @ModelCheck
  void readersShareAMap() throws Exception {
    CACHE.put("a", 1);
    Tasks.Task read =
        () -> {
          assertEquals(1, CACHE.get("a"));
          for (var entry : CACHE.entrySet()) {
            assertEquals("a", entry.getKey());
          }
          assertEquals(1, CACHE.values().stream().mapToInt(n -> n).sum());
        };
    together(read, read);
  }

  @ModelCheck(expect = DATA_RACE)
  void butNotOneInAccessOrder() throws Exception {
    var map = new LinkedHashMap<String, Integer>(4, 1, true);
    map.put("a", 1);
    map.put("b", 2);
    together(() -> map.get("a"), () -> map.get("a"));
  }

  @ModelCheck(expect = DATA_RACE)
  void aViewSharesItsMap() throws Exception {
    Set<String> keys = Collections.unmodifiableMap(CACHE).keySet();
    together(() -> CACHE.put("a", 1), keys::size);
  }

  @ModelCheck(expect = DATA_RACE)
  void anEntrySharesItsMap() throws Exception {
    CACHE.put("a", 1);
    var entry = CACHE.entrySet().iterator().next();
    together(() -> entry.setValue(2), () -> CACHE.get("a"));
  }

  @ModelCheck
  void aKeyIsFoundWhileItsValueChanges() throws Exception {
    Map<String, List<String>> map = new HashMap<>(Map.of("a", new ArrayList<>()));
    together(
        () -> map.get("a").add("b"),
        () -> assertEquals("[a] true", map.keySet() + " " + map.containsKey("a")));
  }

  @ModelCheck
  void aSynchronizedListIsPrintedUnderItsLock() throws Exception {
    List<String> list = Collections.synchronizedList(new ArrayList<>());
    together(() -> list.add("a"), () -> String.valueOf(List.of(list)), list::toString);
  }

  @ModelCheck
  void loggingIsNoRace() throws Exception {
    var log = Logger.getLogger("quiet");
    together(() -> log.finest("a"), () -> log.finest("b"));
  }

  @ModelCheck(expect = DATA_RACE)
  void aCopyReadsItsSource() throws Exception {
    together(() -> CACHE.put("a", 1), () -> new TreeMap<>(CACHE));
  }

  @ModelCheck(expect = DATA_RACE)
  void aListInARecordIsCompared() throws Exception {
    var holder = new Holder(new ArrayList<>());
    together(() -> holder.names().add("a"), () -> holder.equals(new Holder(List.of())));
  }

  @ModelCheck(expect = DATA_RACE)
  void aListInAListIsPrinted() throws Exception {
    List<String> inner = new ArrayList<>();
    List<List<String>> outer = new LinkedList<>(List.of(List.of(), inner));
    together(() -> inner.add("a"), outer::toString);
  }

  @ModelCheck(expect = DATA_RACE)
  void anInheritedMethodThroughAnInterface() throws Exception {
    Sink sink = new ListSink();
    together(() -> sink.add(1), () -> sink.add(2));
  }

  @ModelCheck(expect = DATA_RACE)
  void aCallbackWritesAField() throws Exception {
    together(() -> List.of(1).forEach(n -> data += n), () -> data++);
  }

  @ModelCheck(expect = DATA_RACE)
  void aCollectorFillsASharedList() throws Exception {
    List<Integer> list = new ArrayList<>();
    together(() -> Stream.of(1).collect(Collectors.toCollection(() -> list)), list::size);
  }

  @ModelCheck
  void aListUnderALock() throws Exception {
    List<String> list = new ArrayList<>();
    Tasks.Task add =
        () -> {
          synchronized (list) {
            list.add("a");
          }
        };
    together(add, add);
    assertThat(list).hasSize(2);
  }

  @ModelCheck
  void aListHandedOver() throws Exception {
    List<String> list = new ArrayList<>();
    together(
        () -> {
          list.add("a");
          flag = true;
        },
        () -> {
          if (flag) {
            assertEquals(List.of("a"), list);
          }
        });
  }

  @ModelCheck(outcomes = {"[a, b] ab", "[a, b] ba", "[b, a] ab", "[b, a] ba"})
  void synchronizedObjectsLockThemselves() throws Exception {
    List<String> list = Collections.synchronizedList(new ArrayList<>());
    var text = new StringBuffer();
    together(
        () -> {
          list.add("a");
          text.append("a");
        },
        () -> {
          list.add("b");
          text.append("b");
        });
    Outcomes.record(list + " " + text);
  }

  @ModelCheck(expect = ASSERTION)
  void butOnlyForOneCall() throws Exception {
    var vector = new Vector<>(List.of("a"));
    Tasks.Task take =
        () -> {
          if (!vector.isEmpty()) {
            vector.remove(0);
          }
        };
    together(take, take);
  }

  @ModelCheck(expect = {DATA_RACE, ASSERTION})
  void andNotForAnIteration() throws Exception {
    List<String> list = Collections.synchronizedList(new ArrayList<>(List.of("a")));
    together(
        () -> list.add("b"),
        () -> {
          for (String element : list) {
            assertNotNull(element);
          }
        });
  }

  @ModelCheck
  void unlessTheCallerLocks() throws Exception {
    Map<String, Integer> map = Collections.synchronizedMap(CACHE);
    together(
        () -> map.put("a", 1),
        () -> {
          synchronized (map) {
            for (String key : map.keySet()) {
              assertEquals("a", key);
            }
          }
        });
  }

  @ModelCheck
  void aSetOverAConcurrentMap() throws Exception {
    Set<String> set = Collections.newSetFromMap(new ConcurrentHashMap<>());
    together(() -> set.add("a"), () -> set.add("a"));
    assertEquals(1, set.size());
  }

  @ModelCheck
  void aViewOfAConcurrentMap() throws Exception {
    var map = new ConcurrentHashMap<String, Integer>();
    Map<String, Integer> view = Collections.unmodifiableMap(map);
    together(() -> map.put("a", 1), () -> view.get("a"));
  }

  @ModelCheck
  void aSeededRandomIsShared() throws Exception {
    var random = new Random(1);
    together(random::nextInt, random::nextInt);
  }

  @ModelCheck
  void printingIsNoRace() throws Exception {
    together(() -> System.out.print(""), () -> System.out.printf("%s", ""));
  }

  @ModelCheck(expect = DATA_RACE)
  void norDoesItOrder() throws Exception {
    together(
        () -> {
          data++;
          System.out.print("");
        },
        () -> {
          System.out.print("");
          data++;
        });
  }

  @ModelCheck(expect = DATA_RACE)
  void aCloneReadsFields() throws Exception {
    var point = new Point();
    together(() -> point.x = 1, point::clone);
  }

  @ModelCheck(expect = DATA_RACE)
  void aCloneReadsElements() throws Exception {
    int[] array = new int[2];
    together(() -> array[1] = 1, array::clone);
  }

  @ModelCheck(expect = DATA_RACE)
  void formattingCallsToString() throws Exception {
    var point = new Point();
    together(() -> point.x = 1, () -> String.format("%s", point));
  }

  @ModelCheck(expect = DATA_RACE)
  void arraycopyWrites() throws Exception {
    int[] array = new int[2];
    together(() -> System.arraycopy(new int[1], 0, array, 1, 1), () -> data = array[1]);
  }

  @ModelCheck
  void onlyItsRange() throws Exception {
    int[] array = new int[2];
    together(() -> System.arraycopy(new int[1], 0, array, 1, 1), () -> data = array[0]);
  }

  @ModelCheck(expect = DATA_RACE)
  void fillWrites() throws Exception {
    long[] array = new long[2];
    together(() -> Arrays.fill(array, 1), () -> Arrays.copyOf(array, 1));
  }

  @ModelCheck(expect = DATA_RACE)
  void evenTheSameValueAgain() throws Exception {
    int[] array = new int[1];
    together(() -> Arrays.setAll(array, i -> 0), () -> data = array[0]);
  }

  @ModelCheck(expect = DATA_RACE)
  void theJdkMayNotRaceOnTheCallersArray() throws Exception {
    String[] array = {"a"};
    var queue = new ConcurrentLinkedQueue<>(List.of("b"));
    together(() -> queue.toArray(array), () -> assertNotNull(array[0]));
  }

  @ModelCheck
  void anEmptyIteratorIsShared() throws Exception {
    Tasks.Task look = () -> Collections.emptyList().iterator().hasNext();
    together(look, look);
  }

  @ModelCheck(expect = DATA_RACE)
  void aProxysHandlerIsChecked() throws Exception {
    var task =
        (Runnable)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Runnable.class},
                (proxy, method, arguments) -> data++);
    together(task::run, task::run);
  }

  @ModelCheck
  void copyOfReadsOnlyItsRange() throws Exception {
    long[] array = new long[2];
    together(() -> array[1] = 1, () -> Arrays.copyOf(array, 1));
  }

  @ModelCheck(expect = DATA_RACE)
  void aListWritesItsArray() throws Exception {
    String[] array = {"a"};
    List<String> list = Arrays.asList(array);
    together(() -> list.set(0, "b"), () -> assertNotNull(array[0]));
  }

  @ModelCheck(expect = DATA_RACE)
  void aBufferWritesItsArray() throws Exception {
    byte[] array = new byte[4];
    ByteBuffer buffer = ByteBuffer.wrap(array);
    together(() -> buffer.putInt(0, -1), () -> data = array[0]);
  }

  @ModelCheck(expect = DATA_RACE)
  void aStreamReadsItsArrayLate() throws Exception {
    int[] array = new int[1];
    IntStream stream = Arrays.stream(array);
    together(() -> array[0] = 1, stream::sum);
  }

  @ModelCheck(outcomes = {"1", "2"})
  void methodReferencesAreAccesses() throws Exception {
    var count = new AtomicInteger();
    IntSupplier read = count::get;
    IntConsumer write = count::set;
    Tasks.Task add = () -> write.accept(read.getAsInt() + 1);
    together(add, add);
    Outcomes.record(count);
  }

  @ModelCheck(expect = DATA_RACE)
  void aMethodCalledByReflectionIsChecked() throws Exception {
    Method method = SharedObjectsTest.class.getDeclaredMethod("add");
    together(() -> method.invoke(this), this::add);
  }

  @ModelCheck
  void assertionsKnowTheJdksClasses() throws Exception {
    var count = new AtomicInteger();
    var queue = new ConcurrentLinkedQueue<String>();
    var map = new ConcurrentHashMap<String, Integer>(Map.of("a", 1));
    together(count::incrementAndGet, () -> queue.add("a"));
    assertThat(count).hasValue(1);
    assertThat(queue).containsExactly("a");
    assertThat(map).containsEntry("a", 1);
    assertThat(CompletableFuture.completedFuture(1)).isCompletedWithValue(1);
    assertThatThrownBy(() -> queue.add(null)).isInstanceOf(NullPointerException.class);
    assertAll(
        () -> assertIterableEquals(List.of("a"), queue),
        () -> assertArrayEquals(new Object[] {"a"}, queue.toArray()));
  }

  @ModelCheck(expect = ASSERTION)
  void andStillFail() {
    assertThat(new AtomicInteger(2)).hasValue(1);
  }

  @ModelCheck
  void hashOrderIsTheSameInEveryExecution() throws Exception {
    Map<Object, String> map = new HashMap<>();
    for (Object key : List.of(new Object(), new Point(), Thread.currentThread())) {
      map.put(key, key.getClass().getName());
    }
    var sum = new AtomicInteger();
    Tasks.Task add = () -> sum.addAndGet((map.values() + " " + new Object()).hashCode());
    together(add, add);
  }

  void add() {
    data++;
  }
}
