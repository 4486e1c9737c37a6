package libraries;

import org.apache.commons.pool2.BasePooledObjectFactory;
import org.apache.commons.pool2.PooledObject;
import org.apache.commons.pool2.impl.DefaultPooledObject;
import org.apache.commons.pool2.impl.GenericObjectPool;
import org.apache.commons.pool2.impl.GenericObjectPoolConfig;

/** All threads borrow from a pool of one object, which has one user at a time. */
final class CommonsPool implements Library {
  private final GenericObjectPool<int[]> pool;

  private static final class UserCounts extends BasePooledObjectFactory<int[]> {
    @Override
    public int[] create() {
      return new int[1];
    }

    @Override
    public PooledObject<int[]> wrap(int[] users) {
      return new DefaultPooledObject<>(users);
    }
  }

  CommonsPool() {
    var config = new GenericObjectPoolConfig<int[]>();
    config.setJmxEnabled(false);
    config.setMaxTotal(1);
    pool = new GenericObjectPool<>(new UserCounts(), config);
  }

  @Override
  public boolean use() {
    try {
      int[] users = pool.borrowObject();
      boolean alone = ++users[0] == 1;
      users[0]--;
      pool.returnObject(users);
      return alone;
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
