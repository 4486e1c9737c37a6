// Collections.addAll on a synchronized list adds one at a time, so a reader can see half.
import java.util.*;

public class SyncListAddAll {
  public static void main(String[] args) throws Exception {
    List<String> pairs = Collections.synchronizedList(new ArrayList<>());
    Thread writer = new Thread(() -> Collections.addAll(pairs, "key", "value"));
    writer.start();
    int size = pairs.size();
    writer.join();
    assert size % 2 == 0 : "half a pair";
  }
}
