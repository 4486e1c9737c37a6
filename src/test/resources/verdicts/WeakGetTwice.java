// A weak reference may be cleared between the check and the use.
import java.lang.ref.*;

public class WeakGetTwice {
  static WeakReference<StringBuilder> cache = new WeakReference<>(new StringBuilder("x"));

  public static void main(String[] args) throws Exception {
    Thread t =
        new Thread(
            () -> {
              if (cache.get() != null) {
                try {
                  Thread.sleep(300);
                } catch (InterruptedException e) {
                  return;
                }
                cache.get().length();
              }
            });
    t.start();
    Thread.sleep(100);
    System.gc();
    t.join();
  }
}
