// Time passes in the sleeps of a polling loop.
public class SleepLoopElapsed {
  static volatile boolean ready;

  public static void main(String[] args) throws Exception {
    Thread slow =
        new Thread(
            () -> {
              ready = true;
            });
    long leaseEnd = System.nanoTime() + 50_000_000L;
    slow.start();
    while (!ready) Thread.sleep(100);
    assert System.nanoTime() < leaseEnd : "the lease ran out while waiting";
    slow.join();
  }
}
