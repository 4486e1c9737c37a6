// wait() under an if may return for no reason.
public class IfWait {
  static boolean ready;

  public static void main(String[] args) throws Exception {
    Object m = new Object();
    Thread t =
        new Thread(
            () -> {
              synchronized (m) {
                ready = true;
                m.notify();
              }
            });
    t.start();
    synchronized (m) {
      if (!ready) m.wait();
      assert ready;
    }
    t.join();
  }
}
