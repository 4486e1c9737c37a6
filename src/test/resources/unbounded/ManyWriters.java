/** One preemption shows the bug, but it lies behind the orders of n identical writers. */
public class ManyWriters {
  static final Object first = new Object(), second = new Object();
  static boolean announced, delivered;

  public static void main(String[] args) throws InterruptedException {
    int n = Integer.parseInt(args[0]);
    Thread[] all = new Thread[n + 1];
    for (int i = 0; i < n; i++) {
      all[i] =
          new Thread(
              () -> {
                synchronized (first) {
                  announced = true;
                }
                synchronized (second) {
                  delivered = true;
                }
              });
    }
    all[n] =
        new Thread(
            () -> {
              synchronized (first) {
                if (!announced) return;
              }
              synchronized (second) {
                assert delivered;
              }
            });
    for (Thread t : all) t.start();
    for (Thread t : all) t.join();
  }
}
