// Locks that are ordered by their identity hashes cannot deadlock.
import java.util.*;

public class HashOrderJdkLocks {
  static void move(List<String> from, List<String> to) {
    boolean fromFirst = System.identityHashCode(from) < System.identityHashCode(to);
    synchronized (fromFirst ? from : to) {
      synchronized (fromFirst ? to : from) {
        to.add(from.remove(0));
      }
    }
  }

  public static void main(String[] args) throws Exception {
    List<String> a = new ArrayList<>(List.of("a")), b = new ArrayList<>(List.of("b"));
    Thread t = new Thread(() -> move(a, b));
    t.start();
    move(b, a);
    t.join();
  }
}
