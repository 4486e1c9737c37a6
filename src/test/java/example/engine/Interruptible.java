package example.engine;

import dev.jmmcheck.memory.Threads;

/** A thread's code that may sleep or wait. */
interface Interruptible extends Runnable {
  static void runAll(Interruptible... tasks) {
    Threads.run(tasks);
  }

  void call() throws InterruptedException;

  @Override
  default void run() {
    try {
      call();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
