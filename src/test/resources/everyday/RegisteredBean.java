// The scenario registers an MBean and leaves it there, as a pool does by default: under one name
// ("fixed") or the first free one ("numbered"); "none" is the control.
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicInteger;
import javax.management.*;

public class RegisteredBean {
  public interface PoolMBean {
    int getSize();
  }

  public static class Pool implements PoolMBean {
    public int getSize() {
      return 0;
    }
  }

  public static void main(String[] args) throws Exception {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    for (int i = 1; !args[0].equals("none"); i++) {
      try {
        server.registerMBean(new Pool(), new ObjectName("demo:name=pool" + i));
        break;
      } catch (InstanceAlreadyExistsException taken) {
        if (args[0].equals("fixed")) throw taken;
      }
    }
    AtomicInteger count = new AtomicInteger();
    Runnable work =
        () -> {
          for (int i = 0; i < 7; i++) count.incrementAndGet();
        };
    Thread other = new Thread(work);
    other.start();
    work.run();
    other.join();
    assert count.get() == 14;
  }
}
