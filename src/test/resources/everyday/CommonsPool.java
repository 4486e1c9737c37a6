import java.util.concurrent.atomic.*;
import org.apache.commons.pool2.*;
import org.apache.commons.pool2.impl.*;

/** Two threads borrow from a pool of one object. With "shared", one returns it before using it. */
public class CommonsPool {
  public static void main(String[] args) throws Exception {
    var config = new GenericObjectPoolConfig<int[]>();
    config.setJmxEnabled(false);
    config.setMaxTotal(1);
    config.setFairness(args[0].equals("fair"));
    var pool = new GenericObjectPool<>(new BasePooledObjectFactory<int[]>() {
      public int[] create() { return new int[1]; }
      public PooledObject<int[]> wrap(int[] uses) { return new DefaultPooledObject<>(uses); }
    }, config);
    Runnable work = () -> {
      try {
        int[] uses = pool.borrowObject();
        if (args[0].equals("shared")) { pool.returnObject(uses); uses[0]++; }
        else { uses[0]++; pool.returnObject(uses); }
      } catch (Exception e) { throw new AssertionError(e); }
    };
    Thread other = new Thread(work);
    other.start();
    work.run();
    other.join();
    assert pool.borrowObject()[0] == 2;
  }
}
