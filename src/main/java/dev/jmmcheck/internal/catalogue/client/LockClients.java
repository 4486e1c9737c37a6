package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.internal.catalogue.faulty.PrintedGlibcLock;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.lock.GlibcRwLock;
import dev.jmmcheck.structures.lock.RwSpinLock;

/**
 * Readers and writers share a plain counter under a lock, so any two that are not kept apart race.
 * Arguments: readers, writers.
 */
public final class LockClients {
  private LockClients() {}

  /** The first writer downgrades, and reads what it wrote. */
  public static void spinLock(String[] arguments) {
    RwSpinLock lock = new RwSpinLock();
    Payload data = new Payload(0);
    Runnable downgrading =
        () -> {
          lock.lock();
          int written = ++data.value;
          lock.downgrade();
          Expect.equal("the value after a downgrade", written, data.value);
          lock.unlockShared();
        };
    run(
        arguments,
        data,
        reader(data, lock::lockShared, lock::unlockShared),
        downgrading,
        writer(data, lock::lock, lock::unlock));
  }

  public static void glibc(String[] arguments) {
    GlibcRwLock lock = new GlibcRwLock();
    Payload data = new Payload(0);
    Runnable writer = writer(data, lock::writeLock, lock::writeUnlock);
    run(arguments, data, reader(data, lock::readLock, lock::readUnlock), writer, writer);
  }

  public static void glibcInvertedWait(String[] arguments) {
    printed(arguments, new PrintedGlibcLock(/* invertedWait= */ true, /* noHandover= */ false));
  }

  public static void glibcNoHandover(String[] arguments) {
    printed(arguments, new PrintedGlibcLock(/* invertedWait= */ false, /* noHandover= */ true));
  }

  static void printed(String[] arguments, PrintedGlibcLock lock) {
    Payload data = new Payload(0);
    Runnable writer = writer(data, lock::writeLock, lock::writeUnlock);
    run(arguments, data, reader(data, lock::readLock, lock::readUnlock), writer, writer);
  }

  private static Runnable reader(Payload data, Runnable lock, Runnable unlock) {
    return () -> {
      lock.run();
      int seen = data.value;
      Expect.equal("the value under a read lock", seen, data.value);
      unlock.run();
    };
  }

  private static Runnable writer(Payload data, Runnable lock, Runnable unlock) {
    return () -> {
      lock.run();
      data.value++;
      unlock.run();
    };
  }

  private static void run(
      String[] arguments, Payload data, Runnable reader, Runnable firstWriter, Runnable writer) {
    int readers = Integer.parseInt(arguments[0]);
    int writers = Integer.parseInt(arguments[1]);
    Runnable[] threads = new Runnable[readers + writers];
    for (int i = 0; i < threads.length; i++) {
      threads[i] = i < readers ? reader : writer;
    }
    threads[readers] = firstWriter;
    Threads.run(threads);
    Expect.equal("writes", writers, data.value);
  }
}
