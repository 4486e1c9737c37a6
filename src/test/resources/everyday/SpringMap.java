import org.springframework.util.ConcurrentReferenceHashMap;

/** Two threads claim one key. With "check", they look first and then put. */
public class SpringMap {
  public static void main(String[] args) throws Exception {
    var map = new ConcurrentReferenceHashMap<String, Integer>();
    boolean[] won = new boolean[2];
    java.util.function.IntConsumer claim = i -> {
      if (!args[0].equals("check")) won[i] = map.putIfAbsent("key", i) == null;
      else if (!map.containsKey("key")) { map.put("key", i); won[i] = true; }
    };
    Thread other = new Thread(() -> claim.accept(1));
    other.start();
    claim.accept(0);
    other.join();
    assert won[0] != won[1];
  }
}
