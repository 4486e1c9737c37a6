package example.notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.memory.IntCell;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The note appears where only unpark and park order an access that is not volatile. */
class ParkOrderNoteTest {
  private static final Checker CHECKER = Checker.create().withoutTraces();
  private static final long DAY = 86_400_000;

  private final IntCell flag = new IntCell();
  int data;

  @ParameterizedTest
  @ValueSource(strings = {"park", "blocker", "nanos", "until", "unsafe", "interrupt", "list"})
  void everyParkThatHandsDataOverIsNoted(String form) {
    assertThat(notes("publish", form)).contains("park-order");
  }

  void publish(String form) throws Exception {
    var unsafe = TearingNoteTest.unsafe();
    List<Integer> list = new ArrayList<>();
    var sleeper =
        new Thread(
            () -> {
              switch (form) {
                case "blocker" -> LockSupport.park(this);
                case "nanos" -> LockSupport.parkNanos(Long.MAX_VALUE);
                case "until" -> LockSupport.parkUntil(System.currentTimeMillis() + DAY);
                case "unsafe" -> unsafe.park(false, 0);
                default -> LockSupport.park();
              }
              if (form.equals("until")) {
                // It may have timed out, so it asserts nothing.
                var unused = flag.getOpaque();
              } else {
                assert form.equals("list") ? list.size() == 1 : data == 42;
              }
            });
    sleeper.start();
    data = 42;
    list.add(1);
    flag.setOpaque(1);
    if (form.equals("interrupt")) {
      sleeper.interrupt();
    } else {
      LockSupport.unpark(sleeper);
    }
    sleeper.join();
  }

  @ParameterizedTest
  @CsvSource({
    "volatile, false",
    "queue, false",
    "monitor, false",
    "interrupted, false",
    "releaseAndAcquire, true",
    "release, true",
    "acquire, true"
  })
  void aWakeUpIsSureOnlyWithAVolatileFlag(String kind, boolean noted) {
    assertThat(notes("guard", kind)).isEqualTo(noted ? List.of("park-order") : List.of());
  }

  void guard(String kind) throws Exception {
    Queue<String> queue = new ConcurrentLinkedQueue<>();
    BooleanSupplier isSet =
        switch (kind) {
          case "queue" -> () -> !queue.isEmpty();
          case "monitor" -> () -> dataUnderLock(0) != 0;
          case "interrupted" -> () -> Thread.currentThread().isInterrupted();
          case "acquire", "releaseAndAcquire" -> () -> flag.getAcquire() == 1;
          default -> () -> flag.getVolatile() == 1;
        };
    int[] payload = new int[1];
    var sleeper =
        new Thread(
            () -> {
              while (!isSet.getAsBoolean()) {
                LockSupport.park();
              }
              assert payload[0] == 42;
            });
    sleeper.start();
    payload[0] = 42;
    switch (kind) {
      case "queue" -> queue.add("");
      case "monitor" -> dataUnderLock(1);
      case "interrupted" -> sleeper.interrupt();
      case "release", "releaseAndAcquire" -> flag.setRelease(1);
      default -> flag.setVolatile(1);
    }
    LockSupport.unpark(sleeper);
    sleeper.join();
  }

  private synchronized int dataUnderLock(int added) {
    if (added != 0) {
      data += added;
    }
    return data;
  }

  @ParameterizedTest
  @ValueSource(strings = {"phaser", "transfer"})
  void theJdksOwnParkingIsNotNoted(String kind) {
    assertThat(notes("waitInTheJdk", kind)).isEmpty();
  }

  void waitInTheJdk(String kind) throws Exception {
    var phaser = new Phaser(2);
    var queue = new LinkedTransferQueue<String>();
    var giver =
        new Thread(
            () -> {
              data = 42;
              if (kind.equals("phaser")) {
                phaser.arrive();
              } else {
                queue.put("");
              }
            });
    giver.start();
    if (kind.equals("phaser")) {
      phaser.arriveAndAwaitAdvance();
    } else {
      queue.take();
    }
    assert data == 42;
    giver.join();
  }

  @Test
  void aParkIsNotBlamedForAFence() {
    assertThat(notes("parkAndFence")).contains("weak-fence").doesNotContain("park-order");
  }

  void parkAndFence() throws Exception {
    var sleeper =
        new Thread(
            () -> {
              LockSupport.park();
              if (flag.getAcquire() == 1) {
                data = 1;
              }
            });
    sleeper.start();
    LockSupport.unpark(sleeper);
    int taken = data;
    VarHandle.storeStoreFence();
    flag.setOpaque(1);
    sleeper.join();
    assert taken == 0;
  }

  private static List<String> notes(String method, String... arguments) {
    return CHECKER.check(ParkOrderNoteTest.class, method, arguments).assertVerified().notes();
  }
}
