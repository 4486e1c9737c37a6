// Each thread sets its own slot of a list, which is safe.
import java.util.*;

public class ListSlots {
  public static void main(String[] args) throws Exception {
    List<String> results = Arrays.asList(new String[2]);
    Thread t = new Thread(() -> results.set(0, "a"));
    t.start();
    results.set(1, "b");
    t.join();
    assert results.equals(List.of("a", "b"));
  }
}
