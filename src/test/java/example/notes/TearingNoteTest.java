package example.notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Model;
import dev.jmmcheck.memory.LongCell;
import dev.jmmcheck.memory.Threads;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.Date;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sun.misc.Unsafe;

/** The note appears where a race could mix the halves of two values, and nowhere else. */
class TearingNoteTest {
  private static final Checker RACY = Checker.create().allowRaces().withoutTraces();
  private static final VarHandle ELEMENT = MethodHandles.arrayElementVarHandle(long[].class);

  long number;
  double fraction;
  volatile boolean ready;

  private record Variable(LongSupplier get, LongConsumer set) {}

  @ParameterizedTest
  @ValueSource(
      strings = {
        "field",
        "double",
        "element",
        "copy",
        "handle",
        "unsafe",
        "offHeap",
        "cell",
        "atomic",
        "atomicArray",
        "buffer",
        "directBuffer",
        "longBuffer",
        "jdkField"
      })
  void everyPlainAccessMayTearIfBothHalvesDiffer(String way) {
    assertThat(notes(RACY, "race", way, "4294967297")).containsExactly("tearing");
    assertThat(notes(RACY, "race", way, "7")).isEmpty();
  }

  @Test
  void aChangeOfTheUpperHalfAloneCannotTear() {
    assertThat(notes(RACY, "race", "field", "4294967296")).isEmpty();
  }

  @Test
  void noOtherModelTears() {
    assertThat(notes(RACY.model(Model.TSO), "race", "field", "-1")).isEmpty();
  }

  void race(String way, String value) throws Exception {
    Variable variable = variable(way);
    long written = Long.parseLong(value);
    Threads.run(() -> variable.set.accept(written), variable.get::getAsLong);
  }

  @SuppressWarnings("JavaUtilDate") // Its plain long is the point.
  private Variable variable(String way) throws Exception {
    long[] array = new long[1];
    var cell = new LongCell();
    var atomic = new AtomicLong();
    var atomics = new AtomicLongArray(1);
    var date = new Date(0);
    ByteBuffer buffer =
        way.equals("directBuffer") ? ByteBuffer.allocateDirect(8) : ByteBuffer.allocate(8);
    return switch (way) {
      case "field" -> new Variable(() -> number, value -> number = value);
      case "double" ->
          new Variable(() -> (long) fraction, value -> fraction = Double.longBitsToDouble(value));
      case "element" -> new Variable(() -> array[0], value -> array[0] = value);
      case "copy" -> new Variable(() -> array.clone()[0], value -> array[0] = value);
      case "handle" ->
          new Variable(() -> (long) ELEMENT.get(array, 0), value -> ELEMENT.set(array, 0, value));
      case "unsafe" -> byUnsafe(array, Unsafe.ARRAY_LONG_BASE_OFFSET);
      case "offHeap" -> byUnsafe(null, unsafe().allocateMemory(8));
      case "cell" -> new Variable(cell::getPlain, cell::setPlain);
      case "atomic" -> new Variable(atomic::getPlain, atomic::setPlain);
      case "atomicArray" ->
          new Variable(() -> atomics.getPlain(0), value -> atomics.setPlain(0, value));
      case "longBuffer" ->
          new Variable(
              () -> buffer.asLongBuffer().get(0), value -> buffer.asLongBuffer().put(0, value));
      case "jdkField" -> new Variable(date::getTime, date::setTime);
      default -> new Variable(() -> buffer.getLong(0), value -> buffer.putLong(0, value));
    };
  }

  private static Variable byUnsafe(Object base, long offset) throws Exception {
    Unsafe unsafe = unsafe();
    unsafe.putLong(base, offset, 0);
    return new Variable(
        () -> unsafe.getLong(base, offset), value -> unsafe.putLong(base, offset, value));
  }

  static Unsafe unsafe() throws Exception {
    Field field = Unsafe.class.getDeclaredField("theUnsafe");
    field.setAccessible(true);
    return (Unsafe) field.get(null);
  }

  @ParameterizedTest
  @CsvSource({
    "plainRead, true",
    "plainWrite, true",
    "update, true",
    "twoWrites, true",
    "twoWritersOfAHalfEach, true",
    "opaque, false",
    "sameValue, false",
    "published, false",
    "overwrittenBeforeTheRace, false"
  })
  void itTakesARaceOfTwoValues(String shape, boolean noted) {
    assertThat(notes(RACY, "shape", shape)).isEqualTo(noted ? List.of("tearing") : List.of());
  }

  void shape(String shape) {
    var cell = new LongCell();
    switch (shape) {
      case "plainRead" -> Threads.run(cell::getPlain, () -> cell.setVolatile(-1));
      case "plainWrite" -> Threads.run(cell::getVolatile, () -> cell.setPlain(-1));
      case "update" -> Threads.run(() -> cell.getAndAdd(1), () -> cell.setPlain(-1));
      case "twoWrites" -> Threads.run(() -> number = 1, () -> number = -1);
      case "twoWritersOfAHalfEach" ->
          Threads.run(cell::getPlain, () -> cell.setOpaque(1), () -> cell.setOpaque(1L << 32));
      case "opaque" -> Threads.run(cell::getOpaque, () -> cell.setOpaque(-1));
      case "sameValue" -> Threads.run(() -> number = -1, () -> number = -1);
      default ->
          Threads.run(
              () -> {
                number = -1;
                ready = true;
                if (!shape.equals("published")) {
                  number = -2;
                }
              },
              () -> {
                assert !ready || number < 0;
              });
    }
  }

  private static List<String> notes(Checker checker, String method, String... arguments) {
    return checker.check(TearingNoteTest.class, method, arguments).assertVerified().notes();
  }
}
