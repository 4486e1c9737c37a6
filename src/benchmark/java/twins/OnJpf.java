package twins;

/** Runs a workload on threads, for stock JPF. The arguments are its name and its size. */
public final class OnJpf extends Thread {
  private final Subject subject;
  private final boolean increments;

  private OnJpf(Subject subject, boolean increments) {
    this.subject = subject;
    this.increments = increments;
  }

  public static void main(String[] arguments) throws InterruptedException {
    Subject subject = new Subject();
    Thread[] threads = new Thread[Integer.parseInt(arguments[1])];
    for (int i = 0; i < threads.length; i++) {
      threads[i] = new OnJpf(subject, arguments[0].equals("ainc"));
    }
    for (Thread thread : threads) {
      thread.start();
    }
    for (Thread thread : threads) {
      thread.join();
    }
  }

  @Override
  public void run() {
    if (increments) {
      subject.increment();
    } else if (!subject.pushThenPop()) {
      throw new AssertionError("the stack is empty after a push");
    }
  }
}
