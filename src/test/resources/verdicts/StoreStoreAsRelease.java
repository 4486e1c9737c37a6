import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicBoolean;

// storeStoreFence does not keep an earlier load before the flag. releaseFence does.
public class StoreStoreAsRelease {
  static int slot = 1;

  public static void main(String[] args) throws Exception {
    AtomicBoolean free = new AtomicBoolean();
    Thread producer = new Thread(() -> { if (free.getAcquire()) slot = 2; });
    producer.start();
    int taken = slot;
    if (args.length == 0) VarHandle.storeStoreFence();
    else if (args[0].equals("release")) VarHandle.releaseFence();
    free.setOpaque(true);
    producer.join();
    assert taken == 1;
  }
}
