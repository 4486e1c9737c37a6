import java.util.concurrent.locks.LockSupport;

// unpark and park alone are not promised to hand plain data over. A volatile flag is.
public class ParkPublishes {
  static int data;
  static volatile boolean ready;

  public static void main(String[] args) throws Exception {
    Thread t = new Thread(() -> {
      if (args.length == 0) LockSupport.park();
      else while (!ready) LockSupport.park();
      assert data == 42;
    });
    t.start();
    boolean late = args.length > 0 && args[0].equals("late");
    if (!late) data = 42;
    ready = true;
    if (late) data = 42;
    LockSupport.unpark(t);
    t.join();
  }
}
