package example.notes;

import static dev.jmmcheck.Engine.EMBEDDED;
import static dev.jmmcheck.ViolationKind.LIVELOCK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.junit.ModelCheck;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No execution collects an object, and no verdict pretends otherwise. */
class WeakReferencesTest {
  static final class Entry extends WeakReference<String> {
    Entry(String text) {
      super(text);
    }
  }

  volatile boolean done;

  @ParameterizedTest
  @ValueSource(
      strings = {"spins", "waitsForAMapToEmpty", "asksAndSpins", "countsItsTries", "asksOnce"})
  void countingOnACollectionIsRefused(String scenario) {
    assertThatThrownBy(() -> NotesTest.CHECKER.check(WeakReferencesTest.class, scenario))
        .isInstanceOf(CannotCheckException.class)
        .hasMessageContaining("WeakReferencesTest.java:")
        .hasMessageContaining("garbage collection");
  }

  @Test
  void aRealCollectionClearsNothing() throws InterruptedException {
    var stop = new AtomicBoolean();
    var collector =
        new Thread(
            () -> {
              while (!stop.get()) {
                System.gc();
                LockSupport.parkNanos(20_000_000);
              }
            });
    collector.start();
    try {
      assertThat(
              NotesTest.CHECKER
                  .check(WeakReferencesTest.class, "readsOften")
                  .assertVerified()
                  .notes())
          .containsExactly("weak-reference");
    } finally {
      stop.set(true);
      collector.join();
    }
  }

  @ModelCheck(engine = EMBEDDED, expect = LIVELOCK)
  void anotherEndlessLoopIsStillALivelock() {
    assertNotNull(new WeakReference<>(this).get());
    while (!done) {
      Thread.onSpinWait();
    }
  }

  @Notes("weak-reference")
  void pollingAQueue() {
    var queue = new ReferenceQueue<Object>();
    var unused = new WeakReference<>(new Object(), queue);
    assertNull(queue.poll());
  }

  @Notes("weak-reference")
  void anObjectWithAFinaliser() {
    var unused =
        new Object() {
          @Override
          @SuppressWarnings({"deprecation", "removal"})
          protected void finalize() {
            throw new IllegalStateException();
          }
        };
  }

  @Notes("weak-reference")
  void readsAfterAskingForACollection() {
    Reference<Object> reference = new SoftReference<>(new Object());
    System.gc();
    assertNotNull(reference.get());
  }

  void readsOften() {
    var entry = new Entry("text".repeat(2));
    for (int i = 0; i < 30_000; i++) {
      assertNotNull(entry.get());
    }
  }

  void spins() {
    var reference = new WeakReference<>(new Object());
    while (reference.get() != null) {
      Thread.onSpinWait();
    }
  }

  void waitsForAMapToEmpty() throws InterruptedException {
    Map<Object, String> map = new WeakHashMap<>();
    map.put(new Object(), "value");
    while (!map.isEmpty()) {
      Thread.sleep(1);
    }
  }

  void asksAndSpins() {
    while (!done) {
      Runtime.getRuntime().gc();
    }
  }

  void countsItsTries() throws InterruptedException {
    var reference = new WeakReference<>(new Object());
    for (long pause = 1; reference.get() != null; pause++) {
      System.gc();
      Thread.sleep(pause);
    }
  }

  void asksOnce() {
    var reference = new WeakReference<>(new Object());
    System.gc();
    assertNull(reference.get());
  }
}
