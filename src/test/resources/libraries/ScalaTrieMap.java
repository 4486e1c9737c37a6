import java.util.concurrent.atomic.AtomicInteger;
import scala.collection.concurrent.TrieMap;

/** One of two threads puts a key. The twin looks first and puts afterwards. */
public class ScalaTrieMap {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    TrieMap<String, Integer> map = new TrieMap<>();
    AtomicInteger winners = new AtomicInteger();
    Runnable task =
        () -> {
          if (ok
              ? map.putIfAbsent("key", 1).isEmpty()
              : !map.contains("key") && map.put("key", 1) != null) {
            winners.incrementAndGet();
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert winners.get() == 1 && map.size() == 1;
  }
}
