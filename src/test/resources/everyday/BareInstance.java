// Unsafe.allocateInstance makes an ordinary heap object with default fields, here before any thread
// exists.
import java.lang.reflect.Field;
import sun.misc.Unsafe;

public class BareInstance {
  static class Box {
    volatile int value = 5;
  }

  public static void main(String[] args) throws Exception {
    Field f = Unsafe.class.getDeclaredField("theUnsafe");
    f.setAccessible(true);
    Box box = (Box) ((Unsafe) f.get(null)).allocateInstance(Box.class);
    Thread other = new Thread(() -> box.value++);
    other.start();
    other.join();
    assert box.value == 1;
  }
}
