package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.internal.catalogue.faulty.FlagSerialExecutor;
import dev.jmmcheck.internal.catalogue.faulty.NonblockingSerialExecutor;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.executor.SerialExecutor;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Several threads add tasks to a serial executor. Arguments: adders, tasks in all.
 *
 * <p>The tasks, the consumer's end of the queue and the reference to the parent are plain memory.
 * So overlapping tasks, two consumers at once and a use that is not before the free are all races.
 */
public final class SerialExecutorClients {
  private SerialExecutorClients() {}

  /** Each adder holds a reference and drops it when it has added, while tasks may still wait. */
  public static void addAndDrop(String[] arguments) {
    int adders = Integer.parseInt(arguments[0]);
    int tasks = Integer.parseInt(arguments[1]);
    ThreadPerJob parent = new ThreadPerJob(tasks);
    TaskLog log = new TaskLog(adders, tasks);
    SerialExecutor executor = new SerialExecutor(parent::submit);
    for (int i = 1; i < adders; i++) {
      executor.copy();
    }
    Payload frees = new Payload(0);
    parent.runWith(
        log.adders(
            executor::add,
            adder -> {
              if (executor.drop()) {
                frees.value++;
              }
            }));
    log.expectAllRan();
    Expect.equal("frees", 1, frees.value);
  }

  /** The parent starts no job until the last reference has been dropped. */
  public static void runAfterLastDrop(String[] arguments) {
    int tasks = Integer.parseInt(arguments[1]);
    ThreadPerJob parent = new ThreadPerJob(tasks);
    TaskLog log = new TaskLog(Integer.parseInt(arguments[0]), tasks);
    SerialExecutor executor = new SerialExecutor(parent::submit);
    Threads.run(log.adders(executor::add, adder -> {}));
    Expect.that(executor.drop(), "the only reference was not the last");
    parent.runWith(new Runnable[0]);
    log.expectAllRan();
  }

  /** Uses the variant whose dequeue does not wait. */
  public static void nonblockingDequeue(String[] arguments) {
    add(arguments, parent -> new NonblockingSerialExecutor(parent)::add);
  }

  /** Uses the variant with a flag. */
  public static void flag(String[] arguments) {
    add(arguments, parent -> new FlagSerialExecutor(parent)::add);
  }

  static void add(String[] arguments, Function<Consumer<Runnable>, Consumer<Runnable>> executorOn) {
    int tasks = Integer.parseInt(arguments[1]);
    ThreadPerJob parent = new ThreadPerJob(tasks);
    TaskLog log = new TaskLog(Integer.parseInt(arguments[0]), tasks);
    parent.runWith(log.adders(executorOn.apply(parent::submit), adder -> {}));
    log.expectAllRan();
  }
}
