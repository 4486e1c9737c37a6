package example.advise;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Threads;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import sun.misc.Unsafe;

/** Small scenarios for advice. Most hand plain data over by a flag, each in another API. */
public class HandOffs {
  private int data;
  private int plainFlag;
  private volatile int flag;

  private void handOver(Runnable raise, BooleanSupplier raised) {
    Threads.run(
        () -> {
          data = 1;
          raise.run();
        },
        () -> require(!raised.getAsBoolean() || data == 1));
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new AssertionError("forbidden");
    }
  }

  private static VarHandle handle() throws ReflectiveOperationException {
    return MethodHandles.lookup().findVarHandle(HandOffs.class, "plainFlag", int.class);
  }

  private static Unsafe theUnsafe() throws ReflectiveOperationException {
    Field field = Unsafe.class.getDeclaredField("theUnsafe");
    field.setAccessible(true);
    return (Unsafe) field.get(null);
  }

  public void varHandle() throws ReflectiveOperationException {
    VarHandle handle = handle();
    handOver(() -> handle.setVolatile(this, 1), () -> (int) handle.getVolatile(this) == 1);
  }

  public void plainVarHandle() throws ReflectiveOperationException {
    VarHandle handle = handle();
    handOver(() -> handle.set(this, 1), () -> (int) handle.get(this) == 1);
  }

  public void atomic() {
    var atomic = new AtomicInteger();
    handOver(() -> atomic.compareAndSet(0, 1), () -> atomic.get() == 1);
  }

  public void atomicIncrement() {
    var atomic = new AtomicInteger();
    handOver(atomic::incrementAndGet, () -> atomic.getAcquire() == 1);
  }

  public void atomicArray() {
    var array = new AtomicLongArray(2);
    handOver(() -> require(array.compareAndSet(1, 0, 1)), () -> array.get(1) == 1);
  }

  public void failingSwapInAnArray() {
    var array = new AtomicReferenceArray<String>(1);
    Threads.run(() -> require(!array.compareAndSet(0, "absent", "new")), () -> {});
  }

  public void opaqueAtomicArray() {
    var array = new AtomicReferenceArray<String>(1);
    handOver(() -> array.setOpaque(0, "set"), () -> array.getAcquire(0) != null);
  }

  public void updater() {
    var updater = AtomicIntegerFieldUpdater.newUpdater(HandOffs.class, "flag");
    handOver(() -> updater.set(this, 1), () -> updater.get(this) == 1);
  }

  /** The one direct read of the field could be plain, but an updater needs it volatile. */
  public void updaterAndRead() {
    var updater = AtomicIntegerFieldUpdater.newUpdater(HandOffs.class, "flag");
    Threads.run(() -> require(updater.incrementAndGet(this) == flag), () -> {});
  }

  public void unsafe() throws ReflectiveOperationException {
    Unsafe unsafe = theUnsafe();
    long offset = unsafe.objectFieldOffset(HandOffs.class.getDeclaredField("plainFlag"));
    handOver(
        () -> unsafe.putIntVolatile(this, offset, 1),
        () -> unsafe.getIntVolatile(this, offset) == 1);
  }

  public void volatileField() {
    handOver(() -> flag = 1, () -> flag == 1);
  }

  public void needlessVolatile() {
    Threads.run(() -> flag = 1, () -> {});
    require(flag == 1);
  }

  public void plainField() {
    handOver(() -> plainFlag = 1, () -> plainFlag == 1);
  }

  public void plainElement() {
    int[] flags = new int[1];
    handOver(() -> flags[0] = 1, () -> flags[0] == 1);
  }

  public void fences() {
    var cell = new IntCell();
    handOver(
        () -> {
          Fence.full();
          cell.setOpaque(1);
          VarHandle.releaseFence();
        },
        () -> {
          int seen = cell.getOpaque();
          VarHandle.fullFence();
          return seen == 1;
        });
  }

  /** Either the fence or the release would do. */
  public void beltAndBraces() {
    var cell = new IntCell();
    handOver(
        () -> {
          Fence.release();
          cell.setRelease(1);
        },
        () -> cell.getAcquire() == 1);
  }

  public void recordedStoreBuffering() {
    var x = new IntCell();
    var y = new IntCell();
    Threads.run(() -> Outcomes.record(setAndGet(x, y)), () -> Outcomes.record(setAndGet(y, x)));
  }

  private static int setAndGet(IntCell own, IntCell other) {
    own.setVolatile(1);
    return other.getVolatile();
  }

  public void storeBufferingWithWeakFences() {
    var x = new IntCell();
    var y = new IntCell();
    Threads.run(() -> data = fencedSetAndGet(x, y), () -> plainFlag = fencedSetAndGet(y, x));
    require(data + plainFlag > 0);
  }

  private static int fencedSetAndGet(IntCell own, IntCell other) {
    own.setOpaque(1);
    VarHandle.releaseFence();
    return other.getOpaque();
  }

  /** Each write depends on the read before it, so no cycle passes. */
  public void loadBuffering() {
    var a = new IntCell();
    var b = new IntCell();
    var x = new IntCell();
    var y = new IntCell();
    Threads.run(() -> b.setOpaque(a.getOpaque() + 1), () -> a.setOpaque(b.getOpaque() + 1));
    Threads.run(() -> y.setVolatile(x.getAcquire() + 1), () -> x.setRelease(y.getAcquire() + 1));
  }

  public void handBack() {
    var slot = new IntCell();
    var free = new IntCell();
    Threads.run(
        () -> {
          data = slot.getOpaque();
          free.setRelease(1);
        },
        () -> {
          if (free.getAcquire() == 1) {
            slot.setOpaque(1);
          }
        });
    require(data == 0);
  }

  public void handBackTooSoon() {
    var slot = new IntCell();
    var free = new IntCell();
    Threads.run(
        () -> {
          data = slot.getOpaque();
          free.setOpaque(1);
        },
        () -> {
          if (free.getOpaque() == 1) {
            slot.setOpaque(1);
          }
        });
    require(data == 0);
  }

  public void handBackALambda() {
    var slot = new RefCell<Runnable>();
    var free = new IntCell();
    Threads.run(
        () -> {
          slot.getOpaque();
          free.setRelease(1);
        },
        () -> {
          if (free.getOpaque() == 1) {
            slot.setOpaque(() -> data++);
          }
        });
  }

  public void lostUpdate() {
    Threads.copies(2, () -> data++);
    require(data == 2);
  }

  public void racyIfPlain() {
    var cell = new IntCell();
    Threads.run(() -> cell.setOpaque(1), cell::getOpaque);
  }

  public void parksOnAFlag() throws InterruptedException {
    var ready = new IntCell();
    var sleeper =
        new Thread(
            () -> {
              while (ready.getVolatile() == 0) {
                LockSupport.park();
              }
            });
    sleeper.start();
    ready.setVolatile(1);
    LockSupport.unpark(sleeper);
    sleeper.join();
  }

  public void twoOnALine() {
    var cell = new IntCell();
    var other = new IntCell();
    handOver(() -> cell.setRelease(1), () -> other.getAcquire() + cell.getAcquire() == 1);
  }

  /** It never ends if both reads are stale. */
  public void endlessWhenWeakened() {
    var x = new IntCell();
    var y = new IntCell();
    Threads.run(() -> data = setAndGet(x, y), () -> plainFlag = setAndGet(y, x));
    while (data + plainFlag == 0) {
      Threads.run(() -> x.getAndAdd(1));
    }
  }
}
