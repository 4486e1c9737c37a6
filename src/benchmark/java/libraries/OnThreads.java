package libraries;

/** The scenario for jmmcheck. The arguments are the library's name and the number of threads. */
public final class OnThreads {
  private OnThreads() {}

  public static void main(String[] arguments) throws InterruptedException {
    Library library = Library.named(arguments[0]);
    for (int i = 0; i < Library.usesBefore(arguments[0]); i++) {
      library.use();
    }
    Thread[] threads = new Thread[Integer.parseInt(arguments[1])];
    for (int i = 0; i < threads.length; i++) {
      threads[i] =
          new Thread(
              () -> {
                if (!library.use()) {
                  throw new AssertionError("the library has broken its promise");
                }
              });
    }
    for (Thread thread : threads) {
      thread.start();
    }
    for (Thread thread : threads) {
      thread.join();
    }
  }
}
