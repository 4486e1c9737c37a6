package example.existing;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.ViolationKind;
import dev.jmmcheck.memory.Threads;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.AssertionFailedError;
import sun.misc.Unsafe;

/** Threads that share buffers and raw memory. Each failure that is reported has been replayed. */
@SuppressWarnings({"deprecation", "removal"})
class BytesTest {
  private static final VarHandle INTS =
      MethodHandles.byteBufferViewVarHandle(int[].class, BIG_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteBufferViewVarHandle(long[].class, BIG_ENDIAN);
  private static final Checker CHECKER = Checker.create().withoutTraces();

  private final ByteBuffer buffer = ByteBuffer.allocateDirect(32);
  private final Unsafe unsafe = AtomicsTest.unsafe();

  BytesTest() throws ReflectiveOperationException {}

  @ParameterizedTest
  @CsvSource({
    "publish, DATA_RACE, buffer[10..11]",
    "reuseAtAnotherSize, DATA_RACE, buffer[4..7]",
    "slices, DATA_RACE, .aligned[10..11]",
    "neighbours, DATA_RACE, buffer[3]",
    "elementAndView, DATA_RACE, bytes[2]",
    "halvesOfAnElement, DATA_RACE, longs[bytes 4..7]",
    "count, ASSERTION, buffer[0..7] ->",
    "storeBuffering, ASSERTION, buffer[8..15]",
    "freeAfterUse, DATA_RACE, offHeap.freed",
    "overrun, ASSERTION, bytes 5..8 are outside a block off the heap of 8 bytes",
    "overrunOfArray, ASSERTION, bytes 8..15 are outside an array of 12 bytes",
    "useAfterFree, ASSERTION, used after it was freed",
    "useAfterCleaning, ASSERTION, used after it was freed",
    "freeTwice, ASSERTION, freed twice",
    "readNewMemory, ASSERTION, AssertionError",
    "staticMemory, ASSERTION, offHeap[0..7]"
  })
  void passesAndItsBrokenTwinFails(String scenario, ViolationKind kind, String shown) {
    CHECKER.check(BytesTest.class, scenario, "false").assertVerified();

    Result broken = CHECKER.check(BytesTest.class, scenario, "true");

    assertThat(broken.violation()).contains(kind);
    assertThat(broken.toString()).contains(shown);
  }

  @Test
  void aSeqlockCopiesWhatIsBeingWritten() {
    Checker racy = CHECKER.allowRace("BytesTest.buffer");

    racy.check(BytesTest.class, "seqlock", "false").assertVerified();
    assertThat(racy.check(BytesTest.class, "seqlock", "true").violation())
        .contains(ViolationKind.ASSERTION);
    assertThat(CHECKER.check(BytesTest.class, "seqlock", "false").violation())
        .contains(ViolationKind.DATA_RACE);
  }

  @Test
  void anAllowedRaceOfDifferentSizesGivesEveryMixture() {
    Result result = CHECKER.allowRaces().check(BytesTest.class, "readWhileHalvesAreWritten");

    assertThat(result.assertVerified().outcomes())
        .containsOnlyKeys("0", "2", "100000000", "100000002");
  }

  @ParameterizedTest
  @ValueSource(strings = {"atomicsOfTwoSizes", "byteOfAnAtomic", "halfOfAnElement"})
  void aRaceWithinAnIndivisibleAccessIsRefused(String scenario) {
    assertThatThrownBy(() -> CHECKER.allowRaces().check(BytesTest.class, scenario))
        .isInstanceOf(CannotCheckException.class)
        .hasMessageContaining("accesses of different sizes")
        .hasMessageFindingMatch("BytesTest\\.java:\\d+");
  }

  @Test
  void addressesAreTheSameInEveryExecution() {
    Result result = CHECKER.workers(2).check(BytesTest.class, "allocateInAnyOrder");

    assertThat(result.assertVerified().executions()).isGreaterThan(1);
    assertThat(result.outcomes()).hasSize(1);
  }

  @Test
  void aHeapBuffersRaceIsAllowedByEitherName() {
    assertThat(CHECKER.check(BytesTest.class, "raceOnTheHeap").toString())
        .containsPattern("--allow-race HeapByteBuffer\\R");
    CHECKER.allowRace("HeapByteBuffer").check(BytesTest.class, "raceOnTheHeap").assertVerified();
    CHECKER.allowRace("HeapByteBuffer.hb").check(BytesTest.class, "raceOnTheHeap").assertVerified();
  }

  @Test
  void theJvmNeverFollowsTheAddressOfABufferThatHasGotOut() {
    Throwable carrier =
        catchThrowable(() -> CHECKER.check(BytesTest.class, "throwBuffer").assertVerified());
    var failure = (AssertionFailedError) carrier.getCause();
    var escaped = (ByteBuffer) failure.getActual().getEphemeralValue();

    assertThatThrownBy(() -> escaped.getLong(0)).hasMessageContaining("NoSegment");
    assertThatThrownBy(() -> escaped.asIntBuffer().put(new int[4]))
        .hasMessageContaining("NoSegment");
  }

  void throwBuffer() {
    throw new AssertionFailedError("it carries a buffer", null, buffer.slice(8, 16));
  }

  void raceOnTheHeap() {
    ByteBuffer heap = ByteBuffer.allocate(4);
    Threads.run(() -> heap.putInt(0, 1), () -> heap.putShort(2, (short) 1));
  }

  void publish(String broken) {
    Threads.run(
        () -> {
          buffer.putLong(8, 0x0102030405060708L);
          if (Boolean.parseBoolean(broken)) {
            INTS.setOpaque(buffer, 0, 1);
          } else {
            INTS.setRelease(buffer, 0, 1);
          }
        },
        () -> {
          if ((int) INTS.getAcquire(buffer, 0) == 1) {
            assert buffer.getShort(10) == 0x0304;
          }
        });
  }

  void reuseAtAnotherSize(String broken) {
    var handedOver = new AtomicBoolean();
    Threads.run(
        () -> {
          INTS.setVolatile(buffer, 4, 5);
          handedOver.setRelease(true);
        },
        () -> {
          if (Boolean.parseBoolean(broken)) {
            buffer.putLong(0, 0);
          } else if (handedOver.getAcquire()) {
            assert (long) LONGS.getAndAdd(buffer, 0, 1L << 32) == 5;
            assert (int) INTS.getVolatile(buffer, 0) == 1 && (int) INTS.getVolatile(buffer, 4) == 5;
          }
        });
  }

  void slices(String broken) {
    var whole = new Memory();
    int at = Boolean.parseBoolean(broken) ? 2 : 4;
    Threads.run(
        () -> whole.aligned.slice(8, 8).putInt(1),
        () -> whole.aligned.slice(8, 8).asShortBuffer().put(at / 2, (short) 1));
  }

  private static final class Memory {
    final ByteBuffer aligned = ByteBuffer.allocateDirect(32).alignedSlice(8);
  }

  void neighbours(String broken) {
    int at = Boolean.parseBoolean(broken) ? 3 : 4;
    Threads.run(() -> buffer.putInt(0, 1), () -> buffer.put(at, new byte[] {2, 3, 4}));
    assert buffer.getLong(0) == 0x102030400L;
  }

  void elementAndView(String broken) {
    VarHandle shorts = MethodHandles.byteArrayViewVarHandle(short[].class, BIG_ENDIAN);
    byte[] bytes = new byte[8];
    int at = Boolean.parseBoolean(broken) ? 2 : 0;
    Threads.run(
        () -> {
          shorts.set(bytes, 6, (short) 3);
          bytes[2] = 1;
          bytes[4] = 1;
        },
        () -> shorts.set(bytes, at, (short) 2));
    assert bytes[1] == 2 && bytes[2] == 1;
  }

  void halvesOfAnElement(String broken) {
    long[] longs = new long[1];
    long base = Unsafe.ARRAY_LONG_BASE_OFFSET;
    long other = Boolean.parseBoolean(broken) ? base + 4 : base;
    Threads.run(() -> unsafe.putInt(longs, base + 4, -1), () -> unsafe.putInt(longs, other, -1));
    assert longs[0] == -1;
  }

  void count(String broken) {
    buffer.putInt(0, 255);
    Threads.copies(
        2,
        () -> {
          if (Boolean.parseBoolean(broken)) {
            INTS.setVolatile(buffer, 0, (int) INTS.getVolatile(buffer, 0) + 1);
          } else {
            INTS.getAndAdd(buffer, 0, 1);
          }
        });
    assert buffer.getLong(0) == 257L << 32;
  }

  void storeBuffering(String broken) {
    long[] seen = new long[2];
    Threads.run(() -> seen[0] = raiseAndLook(0, broken), () -> seen[1] = raiseAndLook(8, broken));
    assert seen[0] + seen[1] > 0;
  }

  private long raiseAndLook(int mine, String broken) {
    if (Boolean.parseBoolean(broken)) {
      LONGS.setRelease(buffer, mine, 1L);
    } else {
      LONGS.setVolatile(buffer, mine, 1L);
    }
    return (long) LONGS.getVolatile(buffer, 8 - mine);
  }

  void freeAfterUse(String broken) {
    long address = unsafe.allocateMemory(8);
    var done = new AtomicBoolean();
    Threads.run(
        () -> {
          unsafe.putLongVolatile(null, address, 1);
          done.set(true);
        },
        () -> {
          if (Boolean.parseBoolean(broken) || done.get()) {
            unsafe.freeMemory(address);
          }
        });
  }

  void overrun(String broken) {
    try {
      unsafe.putInt(unsafe.allocateMemory(8) + (Boolean.parseBoolean(broken) ? 5 : 4), 1);
    } catch (Throwable hidden) {
      // A real JVM would throw nothing, so catching must not help.
    }
  }

  void overrunOfArray(String broken) {
    byte[] bytes = new byte[Boolean.parseBoolean(broken) ? 12 : 16];
    Threads.run(() -> unsafe.putLong(bytes, Unsafe.ARRAY_BYTE_BASE_OFFSET + 8L, 1));
  }

  void useAfterFree(String broken) {
    long address = unsafe.allocateMemory(8);
    long moved = unsafe.reallocateMemory(address, 16);
    Threads.run(() -> unsafe.putByte(Boolean.parseBoolean(broken) ? address : moved, (byte) 1));
  }

  void useAfterCleaning(String broken) {
    ByteBuffer slice = buffer.slice(8, 8);
    unsafe.invokeCleaner(Boolean.parseBoolean(broken) ? buffer : ByteBuffer.allocateDirect(8));
    assert slice.get(0) == 0;
  }

  void freeTwice(String broken) {
    long address = unsafe.allocateMemory(8);
    unsafe.freeMemory(address);
    unsafe.freeMemory(Boolean.parseBoolean(broken) ? address : 0);
  }

  void readNewMemory(String broken) {
    long address = unsafe.allocateMemory(8);
    unsafe.setMemory(address, Boolean.parseBoolean(broken) ? 7 : 8, (byte) 0);
    assert unsafe.getLong(address) == 0;
  }

  /** Its statics are all final, yet each execution needs its own memory. */
  private static final class Counter {
    static final long ADDRESS = zeroed();

    private static long zeroed() {
      try {
        long address = AtomicsTest.unsafe().allocateMemory(8);
        AtomicsTest.unsafe().putLong(address, 0);
        return address;
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("no Unsafe", e);
      }
    }
  }

  void staticMemory(String broken) {
    Runnable add =
        () -> {
          long seen;
          do {
            seen = unsafe.getLongVolatile(null, Counter.ADDRESS);
          } while (!unsafe.compareAndSwapLong(null, Counter.ADDRESS, seen, seen + 1)
              && !Boolean.parseBoolean(broken));
        };
    Threads.run(add, add);
    assert unsafe.getLong(Counter.ADDRESS) == 2;
  }

  void seqlock(String broken) {
    Threads.run(
        () -> {
          INTS.setOpaque(buffer, 0, 1);
          VarHandle.storeStoreFence();
          buffer.putInt(8, 7).putInt(12, 7);
          INTS.setRelease(buffer, 0, 2);
        },
        () -> {
          int before = (int) INTS.getAcquire(buffer, 0);
          ByteBuffer copy = ByteBuffer.allocate(8).put(0, buffer, 8, 8);
          if (!Boolean.parseBoolean(broken)) {
            VarHandle.acquireFence();
          }
          if (before != 1 && before == (int) INTS.getOpaque(buffer, 0)) {
            assert copy.getInt(0) == copy.getInt(4);
          }
        });
  }

  void readWhileHalvesAreWritten() {
    Threads.run(
        () -> buffer.putInt(0, 1).putInt(4, 2),
        () -> Outcomes.record(Long.toHexString(buffer.getLong(0))));
  }

  void atomicsOfTwoSizes() {
    Threads.run(() -> LONGS.setVolatile(buffer, 0, 1L), () -> INTS.getVolatile(buffer, 4));
  }

  void byteOfAnAtomic() {
    Threads.run(() -> buffer.get(3), () -> INTS.getAndAdd(buffer, 0, 1));
  }

  void halfOfAnElement() {
    long[] longs = new long[1];
    Threads.run(
        () -> longs[0] = 1, () -> unsafe.getInt(longs, (long) Unsafe.ARRAY_LONG_BASE_OFFSET));
  }

  void allocateInAnyOrder() {
    var first = new AtomicBoolean();
    Runnable allocate =
        () -> {
          first.getAndSet(true);
          Outcomes.record(unsafe.allocateMemory(8));
        };
    Threads.run(allocate, allocate, allocate);
  }
}
