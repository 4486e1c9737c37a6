package example.existing;

/** Starts tasks that may throw anything, on ordinary threads. */
final class Tasks {
  interface Task {
    void run() throws Exception;
  }

  private Tasks() {}

  static Thread start(Task task) {
    var thread = new Thread(unchecked(task));
    thread.start();
    return thread;
  }

  static Runnable unchecked(Task task) {
    return () -> {
      try {
        task.run();
      } catch (Exception e) {
        throw new AssertionError(e);
      }
    };
  }

  static void together(Task... tasks) throws InterruptedException {
    Thread[] threads = new Thread[tasks.length];
    for (int i = 0; i < tasks.length; i++) {
      threads[i] = start(tasks[i]);
    }
    for (Thread thread : threads) {
      thread.join();
    }
  }
}
