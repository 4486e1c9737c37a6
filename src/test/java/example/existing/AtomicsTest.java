package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static example.existing.Tasks.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.invoke.WrongMethodTypeException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.atomic.AtomicStampedReference;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntSupplier;
import sun.misc.Unsafe;

/** VarHandle, java.util.concurrent.atomic and Unsafe. */
class AtomicsTest {
  static final VarHandle FLAG = handle("flag", int.class);
  static final VarHandle INTS = MethodHandles.arrayElementVarHandle(int[].class);
  static final AtomicIntegerFieldUpdater<AtomicsTest> STATE =
      AtomicIntegerFieldUpdater.newUpdater(AtomicsTest.class, "state");
  static long total;

  int data;
  int flag;
  volatile int state;
  volatile long ticket;
  volatile String owner;
  boolean bool;
  byte small;
  short medium;
  char letter;
  long large;
  float single;
  double precise;
  Object reference;

  @ModelCheck
  void releaseAndAcquirePublish() throws Exception {
    publish(() -> FLAG.setRelease(this, 1), () -> (int) FLAG.getAcquire(this));
  }

  @ModelCheck(expect = DATA_RACE)
  void opaqueDoesNotPublish() throws Exception {
    publish(() -> FLAG.setOpaque(this, 1), () -> (int) FLAG.getAcquire(this));
  }

  @ModelCheck(expect = DATA_RACE)
  void theBareSetOfAHandleIsPlain() throws Exception {
    together(() -> FLAG.set(this, 1), () -> FLAG.getVolatile(this));
  }

  @ModelCheck(expect = DATA_RACE)
  void anAcquiringUpdateDoesNotRelease() throws Exception {
    publish(() -> FLAG.getAndBitwiseOrAcquire(this, 1), () -> (int) FLAG.getAcquire(this));
  }

  @ModelCheck
  void aReleasingUpdateDoes() throws Exception {
    publish(
        () -> FLAG.compareAndExchangeRelease(this, 0, 1),
        () -> (int) FLAG.getAndAddAcquire(this, 0));
  }

  @ModelCheck
  void fencesPublish() throws Exception {
    publish(
        () -> {
          VarHandle.releaseFence();
          FLAG.setOpaque(this, 1);
        },
        () -> {
          int seen = (int) FLAG.getOpaque(this);
          VarHandle.acquireFence();
          return seen;
        });
  }

  @ModelCheck(expect = DATA_RACE)
  void weakCompareAndSetIsPlain() throws Exception {
    var ready = new AtomicInteger();
    publish(() -> ready.weakCompareAndSet(0, 1), ready::get);
  }

  @ModelCheck
  void weakCompareAndSetVolatileIsNot() throws Exception {
    var ready = new AtomicInteger();
    publish(() -> ready.weakCompareAndSetVolatile(0, 1), ready::get);
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aWeakCompareAndSetMayFailAlone() {
    Outcomes.record(FLAG.weakCompareAndSet(this, 0, 1));
  }

  @ModelCheck
  void everyTypeIsUpdatedAtomically() throws Exception {
    VarHandle bools = handle("bool", boolean.class);
    VarHandle bytes = handle("small", byte.class);
    VarHandle shorts = handle("medium", short.class);
    VarHandle chars = handle("letter", char.class);
    VarHandle longs = handle("large", long.class);
    VarHandle floats = handle("single", float.class);
    VarHandle doubles = handle("precise", double.class);
    Tasks.Task update =
        () -> {
          bools.getAndBitwiseXor(this, true);
          bytes.getAndAdd(this, (byte) 100);
          shorts.getAndAdd(this, (short) 20_000);
          chars.getAndAdd(this, (char) 40_000);
          longs.getAndAdd(this, 1L << 40);
          floats.getAndAdd(this, 0.25f);
          doubles.getAndAdd(this, 1.5);
        };
    together(update, update);
    assertEquals(
        List.of(false, (byte) 200, (short) 40_000, (char) 80_000, 1L << 41, 0.5f, 3.0),
        List.of(bool, small, medium, letter, large, single, precise));
  }

  @ModelCheck
  void floatsAreComparedByTheirBits() {
    VarHandle doubles = handle("precise", double.class);
    assertFalse(doubles.compareAndSet(this, -0.0, 1.0));
    precise = Double.NaN;
    assertTrue(doubles.compareAndSet(this, Double.NaN, 1.0));
  }

  @ModelCheck
  void aHandleThrowsWhatTheJvmThrows() {
    assertThrows(NullPointerException.class, () -> FLAG.setVolatile((AtomicsTest) null, 1));
    assertThrows(ArrayIndexOutOfBoundsException.class, () -> INTS.setVolatile(new int[1], 1, 1));
    assertThrows(WrongMethodTypeException.class, () -> FLAG.setVolatile(this, 1L));
    assertThrows(
        UnsupportedOperationException.class,
        () -> handle("reference", Object.class).getAndAdd(this, 1));
  }

  @ModelCheck(outcomes = {"1", "2"})
  void aStaticCanLoseAnUpdate() throws Exception {
    VarHandle handle =
        MethodHandles.lookup().findStaticVarHandle(AtomicsTest.class, "total", long.class);
    Tasks.Task add = () -> handle.setVolatile((long) handle.getVolatile() + 1);
    together(add, add);
    Outcomes.record(total);
  }

  @ModelCheck(outcomes = {"0, 0", "0, 1", "1, 0", "1, 1"})
  void elementsAreBuffered() throws Exception {
    int[] flags = new int[2];
    together(
        () -> {
          INTS.setRelease(flags, 0, 1);
          data = (int) INTS.getAcquire(flags, 1);
        },
        () -> {
          INTS.setRelease(flags, 1, 1);
          flag = (int) INTS.getAcquire(flags, 0);
        });
    Outcomes.record(data, flag);
  }

  @ModelCheck(outcomes = {"0, 1", "1, 0", "1, 1"})
  void anAtomicArrayIsNot() throws Exception {
    var flags = new AtomicLongArray(2);
    together(
        () -> {
          flags.set(0, 1);
          data = (int) flags.get(1);
        },
        () -> {
          flags.set(1, 1);
          flag = (int) flags.get(0);
        });
    Outcomes.record(data, flag);
  }

  @ModelCheck(expect = DATA_RACE)
  void aPlainElementOfAnAtomicArrayRaces() throws Exception {
    var slots = new AtomicReferenceArray<String>(1);
    together(() -> slots.setPlain(0, "a"), () -> slots.get(0));
  }

  @ModelCheck
  void functionsAreAppliedAtomically() throws Exception {
    var number = new AtomicInteger(1);
    var text = new AtomicReference<>("");
    together(
        () -> number.updateAndGet(n -> n * 2), () -> number.accumulateAndGet(3, (a, b) -> a * b));
    together(() -> text.updateAndGet(s -> s + "a"), () -> text.getAndUpdate(s -> s + "a"));
    assertEquals("6 aa", number + " " + text);
  }

  @ModelCheck
  void fieldUpdatersAreAtomic() throws Exception {
    var tickets = AtomicLongFieldUpdater.newUpdater(AtomicsTest.class, "ticket");
    var owners = AtomicReferenceFieldUpdater.newUpdater(AtomicsTest.class, String.class, "owner");
    Tasks.Task claim =
        () -> {
          tickets.incrementAndGet(this);
          if (owners.compareAndSet(this, null, "me")) {
            data++;
          }
        };
    together(claim, claim);
    assertEquals("2 1", ticket + " " + data);
  }

  @ModelCheck
  void anUpdaterPublishes() throws Exception {
    publish(() -> STATE.lazySet(this, 1), () -> state);
  }

  @ModelCheck(expect = DATA_RACE)
  void anUpdatersWeakCompareAndSetDoesNot() throws Exception {
    publish(() -> STATE.weakCompareAndSet(this, 0, 1), () -> state);
  }

  @ModelCheck(outcomes = {"true", "false"})
  void aStampCatchesAba() throws Exception {
    var top = new AtomicStampedReference<>("a", 0);
    together(
        () -> bool = top.compareAndSet("a", "c", 0, 1),
        () -> {
          if (top.compareAndSet("a", "b", 0, 1)) {
            top.set("a", 2);
          }
        });
    assertEquals(bool ? "c" : "a", top.getReference());
    Outcomes.record(bool);
  }

  @ModelCheck
  void addersLoseNothing() throws Exception {
    var adder = new LongAdder();
    var highest = new LongAccumulator(Math::max, 0);
    var sum = new DoubleAdder();
    together(adder::increment, () -> adder.add(2));
    together(() -> highest.accumulate(1), () -> highest.accumulate(2));
    sum.add(0.5);
    assertEquals("3 2 0.5", adder + " " + highest + " " + sum);
  }

  @ModelCheck(expect = ASSERTION)
  void anAdderCannotKeepALimit() throws Exception {
    var adder = new LongAdder();
    Tasks.Task admit =
        () -> {
          if (adder.sum() < 1) {
            adder.increment();
          }
        };
    together(admit, admit);
    assertEquals(1, adder.sum());
  }

  @ModelCheck
  void unsafePublishesInOrder() throws Exception {
    Unsafe unsafe = unsafe();
    long offset = unsafe.objectFieldOffset(AtomicsTest.class.getDeclaredField("flag"));
    publish(() -> unsafe.putOrderedInt(this, offset, 1), () -> unsafe.getIntVolatile(this, offset));
  }

  @ModelCheck(expect = DATA_RACE)
  void unsafeRacesWithAnOrdinaryAccess() throws Exception {
    Unsafe unsafe = unsafe();
    long[] array = new long[2];
    long second = Unsafe.ARRAY_LONG_BASE_OFFSET + Unsafe.ARRAY_LONG_INDEX_SCALE;
    together(() -> unsafe.getAndAddLong(array, second, 1), () -> large = array[1]);
  }

  @ModelCheck
  void unsafeReachesStatics() throws Exception {
    Unsafe unsafe = unsafe();
    Field field = AtomicsTest.class.getDeclaredField("total");
    Tasks.Task add =
        () ->
            unsafe.getAndAddLong(unsafe.staticFieldBase(field), unsafe.staticFieldOffset(field), 1);
    together(add, add);
    assertEquals(2, total);
  }

  @ModelCheck
  void aLibraryFindsUnsafesMethodsByReflection() throws Exception {
    long offset = unsafe().objectFieldOffset(AtomicsTest.class.getDeclaredField("large"));
    Method add = Unsafe.class.getMethod("getAndAddLong", Object.class, long.class, long.class);
    Unsafe unsafe = unsafe();
    together(() -> add.invoke(unsafe, this, offset, 1), () -> add.invoke(unsafe, this, offset, 2));
    assertEquals(3, large);
  }

  static Unsafe unsafe() throws ReflectiveOperationException {
    Field field = Unsafe.class.getDeclaredField("theUnsafe");
    field.setAccessible(true);
    return (Unsafe) field.get(null);
  }

  private void publish(Runnable raise, IntSupplier look) throws InterruptedException {
    together(
        () -> {
          data = 1;
          raise.run();
        },
        () -> {
          if (look.getAsInt() == 1) {
            assertEquals(1, data);
          }
        });
  }

  private static VarHandle handle(String name, Class<?> type) {
    try {
      return MethodHandles.lookup().findVarHandle(AtomicsTest.class, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }
}
