// A leak test waits for a weak reference to be cleared, which is no livelock.
import java.lang.ref.*;

public class WeakUntilCleared {
  public static void main(String[] args) throws Exception {
    WeakReference<Object> ref = new WeakReference<>(new Object());
    while (ref.get() != null) {
      System.gc();
      Thread.sleep(10);
    }
  }
}
