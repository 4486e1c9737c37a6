import java.util.Collections;
import java.util.Map;
import org.apache.commons.collections4.map.LRUMap;

/** Reading an LRUMap reorders it, so even readers need the lock that the twin leaves out. */
public class CollectionsLru {

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    Map<String, Integer> plain = new LRUMap<>(2);
    Map<String, Integer> map = ok ? Collections.synchronizedMap(plain) : plain;
    map.put("a", 1);
    map.put("b", 2);
    Runnable task =
        () -> {
          assert map.get("a") == 1;
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
  }
}
