package example.notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Model;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Threads;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.locks.StampedLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sun.misc.Unsafe;

/** The note appears where a fence has to order more than its name says, and nowhere else. */
class WeakFenceNoteTest {
  private static final Checker CHECKER = Checker.create().withoutTraces();

  private final IntCell flag = new IntCell();
  private final IntCell other = new IntCell();
  private final IntCell cell = new IntCell();
  private final ByteBuffer bytes = ByteBuffer.allocate(8);
  int data;
  int seen;

  /** One thread takes its steps and sets a flag. The other takes its own if it sees the flag. */
  @ParameterizedTest
  @CsvSource({
    "store storeStore, loadLoad load, false",
    "load storeStore, acquire store, true",
    "load release, acquire store, false",
    "load storeFence, loadFence store, false",
    "load storeStoreByReference, acquire store, true",
    "load storeStoreByHandle, acquire store, true",
    "load storeStoreByReflection, acquire store, true",
    "load storeStore, acquire load, false",
    "load store storeStore, acquire store, false",
    "store load storeStore, acquire store, true",
    "load acquire storeStore, acquire store, false",
    "load storeStore acquire, acquire store, false",
    "load loadLoad storeStore, acquire store, true",
    "load release storeStore, acquire store, false",
    "load setRelease storeStore, acquire store, false",
    "load storeStore setRelease, acquire store, true",
    "store release, loadLoad store, true",
    "load release, loadLoad store, true",
    "store release, loadLoad storeStore store, true",
    "store release, loadLoad load store, false",
    "store release, loadLoad acquire store, false",
    "store release, loadLoad release store, false",
    "store release, loadLoad getAcquire store, false",
    "store release, loadLoad storeInChild, false",
    "opaqueLoad storeStore, acquire opaqueStore, true",
    "acquireLoad storeStore, acquire opaqueStore, false",
    "opaqueLoad opaqueStore storeStore, acquire opaqueStore, false",
    "opaqueStore release, loadLoad opaqueStore, true",
    "opaqueStore release, loadLoad releaseStore, false",
    "opaqueStore release, loadLoad update, false",
    "opaqueStore storeStore, loadLoad opaqueLoad, false",
    "opaqueLoad storeStore, storeStore opaqueStore, true",
    "opaqueLoad loadLoad, release opaqueStore, true",
    "opaqueLoad release, release opaqueStore, false",
    "acquireLoad storeStore, release opaqueStore, false",
    "opaqueLoad opaqueStore storeStore, release opaqueStore, false",
    "loadLong storeStore, acquire storeByte, true",
    "loadLong release, acquire storeByte, false"
  })
  void aHandOverIsNotedIfItNeedsMoreThanTheFencePromises(
      String gives, String takes, boolean noted) {
    assertThat(notes(CHECKER, "handOver", gives, takes)).isEqualTo(weakFenceIf(noted));
  }

  @Test
  void allowedRacesAndWorkersChangeNothing() {
    for (Checker checker : List.of(CHECKER.allowRaces(), CHECKER.workers(3))) {
      assertThat(notes(checker, "handOver", "load storeStore", "acquire store"))
          .containsExactly("weak-fence");
    }
  }

  @Test
  void underTsoNoFenceIsWeaker() {
    assertThat(notes(CHECKER.model(Model.TSO), "handOver", "load storeStore", "acquire store"))
        .isEmpty();
  }

  void handOver(String gives, String takes) throws Exception {
    Unsafe unsafe = TearingNoteTest.unsafe();
    String[] first = gives.split(" ", -1);
    String[] second = takes.split(" ", -1);
    Threads.run(
        () -> {
          take(first, unsafe);
          flag.setOpaque(1);
        },
        () -> {
          if (flag.getOpaque() == 1) {
            take(second, unsafe);
          }
        });
  }

  private void take(String[] steps, Unsafe unsafe) {
    try {
      for (String step : steps) {
        take(step, unsafe);
      }
    } catch (Throwable e) {
      throw new AssertionError(e);
    }
  }

  private int take(String step, Unsafe unsafe) throws Throwable {
    int value = 0;
    switch (step) {
      case "load" -> value = data;
      case "store" -> data = 1;
      case "storeInChild" -> Threads.run(() -> data = 2);
      case "opaqueLoad" -> value = cell.getOpaque();
      case "acquireLoad" -> value = cell.getAcquire();
      case "opaqueStore" -> cell.setOpaque(1);
      case "releaseStore" -> cell.setRelease(1);
      case "update" -> value = cell.getAndAdd(1);
      case "loadLong" -> value = (int) bytes.getLong(0);
      case "storeByte" -> bytes.put(3, (byte) 1);
      case "setRelease" -> other.setRelease(1);
      case "getAcquire" -> value = other.getAcquire();
      case "storeStore" -> VarHandle.storeStoreFence();
      case "loadLoad" -> VarHandle.loadLoadFence();
      case "release" -> VarHandle.releaseFence();
      case "acquire" -> VarHandle.acquireFence();
      case "storeFence" -> unsafe.storeFence();
      case "loadFence" -> unsafe.loadFence();
      case "storeStoreByReference" -> List.<Runnable>of(VarHandle::storeStoreFence).get(0).run();
      case "storeStoreByReflection" -> VarHandle.class.getMethod("storeStoreFence").invoke(null);
      case "storeStoreByHandle" ->
          MethodHandles.lookup()
              .findStatic(VarHandle.class, "storeStoreFence", MethodType.methodType(void.class))
              .invoke();
      default -> throw new IllegalArgumentException(step);
    }
    return value;
  }

  @ParameterizedTest
  @CsvSource({
    "passesOnWhatItRead, true",
    "passesOnWhatItAcquired, false",
    "fencedConstructor, false",
    "seqlock, false",
    "stampedLock, false"
  })
  void idiomsAreNotedOnlyIfTheyNeedMore(String idiom, boolean noted) {
    assertThat(notes(CHECKER.allowRaces(), idiom)).isEqualTo(weakFenceIf(noted));
  }

  void passesOnWhatItRead() {
    passOn(false);
  }

  void passesOnWhatItAcquired() {
    passOn(true);
  }

  private void passOn(boolean acquires) {
    Threads.run(
        () -> cell.setRelease(1),
        () -> {
          if ((acquires ? cell.getAcquire() : cell.getOpaque()) == 1) {
            VarHandle.storeStoreFence();
            flag.setOpaque(1);
          }
        },
        () -> {
          assert flag.getAcquire() == 0 || cell.getOpaque() == 1;
        });
  }

  void fencedConstructor() {
    var instance = new RefCell<int[]>();
    data = 42;
    Runnable use =
        () -> {
          int[] known = instance.getPlain();
          VarHandle.loadLoadFence();
          if (known == null) {
            known = new int[] {data};
            VarHandle.storeStoreFence();
            instance.setPlain(known);
          }
          assert known[0] == 42;
        };
    Threads.run(use, use);
  }

  void seqlock() {
    Threads.run(
        () -> {
          flag.setOpaque(flag.getOpaque() + 1);
          VarHandle.storeStoreFence();
          data = 1;
          seen = 1;
          VarHandle.storeStoreFence();
          flag.setOpaque(2);
        },
        () -> {
          int before = flag.getOpaque();
          VarHandle.loadLoadFence();
          boolean same = data == seen;
          VarHandle.loadLoadFence();
          assert same || before == 1 || before != flag.getOpaque();
        });
  }

  void stampedLock() {
    var lock = new StampedLock();
    Runnable write =
        () -> {
          long stamp = lock.writeLock();
          seen = ++data;
          lock.unlockWrite(stamp);
        };
    Threads.run(
        write,
        write,
        () -> {
          long stamp = lock.tryOptimisticRead();
          boolean same = data == seen;
          assert same || !lock.validate(stamp);
        });
  }

  @ParameterizedTest
  @CsvSource({"storeStore, true", "loadLoad, true", "release, false"})
  void oneNarrowFenceLeavesLoadBufferingOpen(String fence, boolean noted) {
    assertThat(notes(CHECKER, "loadThenStore", fence)).isEqualTo(weakFenceIf(noted));
  }

  void loadThenStore(String fence) throws Exception {
    Unsafe unsafe = TearingNoteTest.unsafe();
    Threads.run(
        () -> {
          data = cell.getOpaque();
          VarHandle.releaseFence();
          flag.setOpaque(1);
        },
        () -> {
          seen = flag.getOpaque();
          take(new String[] {fence}, unsafe);
          cell.setOpaque(1);
        });
    assert data + seen < 2;
  }

  @ParameterizedTest
  @CsvSource({"storeStore, true", "release, false"})
  void freeingMemoryIsAStore(String fence, boolean noted) {
    assertThat(notes(CHECKER, "readAndFree", fence)).isEqualTo(weakFenceIf(noted));
  }

  void readAndFree(String fence) throws Exception {
    Unsafe unsafe = TearingNoteTest.unsafe();
    long address = unsafe.allocateMemory(4);
    unsafe.putInt(address, 1);
    Threads.run(
        () -> {
          seen = unsafe.getInt(address);
          take(new String[] {fence}, unsafe);
          flag.setOpaque(1);
        },
        () -> {
          if (flag.getAcquire() == 1) {
            unsafe.freeMemory(address);
          }
        });
  }

  private static List<String> weakFenceIf(boolean noted) {
    return noted ? List.of("weak-fence") : List.of();
  }

  private static List<String> notes(Checker checker, String method, String... arguments) {
    return checker.check(WeakFenceNoteTest.class, method, arguments).assertVerified().notes();
  }
}
