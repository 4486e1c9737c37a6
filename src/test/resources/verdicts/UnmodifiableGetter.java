// Collections.unmodifiableList reads nothing, and every real access is under the lock.
import java.util.*;

public class UnmodifiableGetter {
  static final List<String> items = new ArrayList<>();

  public static void main(String[] args) throws Exception {
    Thread t =
        new Thread(
            () -> {
              synchronized (items) {
                items.add("a");
              }
            });
    t.start();
    List<String> view = Collections.unmodifiableList(items);
    synchronized (items) {
      assert view.size() <= 1;
    }
    t.join();
  }
}
