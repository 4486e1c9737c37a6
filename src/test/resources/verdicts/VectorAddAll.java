// Vector.addAll copies its argument before it locks, so crossing calls cannot deadlock.
import java.util.*;

public class VectorAddAll {
  public static void main(String[] args) throws Exception {
    Vector<String> a = new Vector<>(List.of("a"));
    Vector<String> b = new Vector<>(List.of("b"));
    Thread t = new Thread(() -> a.addAll(b));
    t.start();
    b.addAll(a);
    t.join();
    assert a.contains("b") && b.contains("a");
  }
}
