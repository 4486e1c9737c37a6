// Each thread fills an object of its own through Field.set and reads it through Field.get, as a
// JSON binder does; nothing is shared.
import java.lang.reflect.Field;

public class OwnFieldSet {
  static class Point {
    int x;
  }

  public static void main(String[] args) throws Exception {
    Field x = Point.class.getDeclaredField("x");
    Runnable bind =
        () -> {
          try {
            Point p = new Point();
            x.set(p, 7);
            assert p.x == 7 && x.get(p).equals(7);
          } catch (IllegalAccessException e) {
            throw new AssertionError(e);
          }
        };
    Thread other = new Thread(bind);
    other.start();
    bind.run();
    other.join();
  }
}
