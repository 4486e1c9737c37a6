import org.apache.commons.pool2.BasePooledObjectFactory;
import org.apache.commons.pool2.PooledObject;
import org.apache.commons.pool2.impl.DefaultPooledObject;
import org.apache.commons.pool2.impl.GenericObjectPool;
import org.apache.commons.pool2.impl.GenericObjectPoolConfig;

/** A borrowed object has one user. The twin goes on using it after giving it back. */
public class PoolBorrow {
  static class Counters extends BasePooledObjectFactory<int[]> {
    @Override
    public int[] create() {
      return new int[1];
    }

    @Override
    public PooledObject<int[]> wrap(int[] counter) {
      return new DefaultPooledObject<>(counter);
    }
  }

  public static void main(String[] args) throws Exception {
    boolean ok = args[0].equals("ok");

    GenericObjectPoolConfig<int[]> config = new GenericObjectPoolConfig<>();
    config.setMaxTotal(1);
    GenericObjectPool<int[]> pool = new GenericObjectPool<>(new Counters(), config);
    pool.addObject();
    Runnable task =
        () -> {
          try {
            int[] counter = pool.borrowObject();
            counter[0]++;
            pool.returnObject(counter);
            if (!ok) {
              counter[0]++;
            }
          } catch (Exception e) {
            throw new IllegalStateException(e);
          }
        };
    Thread other = new Thread(task);
    other.start();
    task.run();
    other.join();
    assert pool.borrowObject()[0] == 2;
    pool.close();
  }
}
