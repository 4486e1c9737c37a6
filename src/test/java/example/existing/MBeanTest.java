package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static example.existing.Tasks.together;
import static java.lang.management.ManagementFactory.getPlatformMBeanServer;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Set;
import javax.management.Attribute;
import javax.management.AttributeNotFoundException;
import javax.management.InstanceAlreadyExistsException;
import javax.management.InstanceNotFoundException;
import javax.management.JMX;
import javax.management.MBeanServer;
import javax.management.NotCompliantMBeanException;
import javax.management.Notification;
import javax.management.NotificationBroadcasterSupport;
import javax.management.ObjectName;
import javax.management.RuntimeMBeanException;
import javax.management.StandardMBean;
import org.junit.jupiter.api.Test;

/** Each execution has an MBean server of its own, which hides nothing that a bean does. */
class MBeanTest {
  final MBeanServer server = getPlatformMBeanServer();
  final Pool pool = new Pool();

  public interface PoolMBean {
    int getSize();

    void setSize(int size);

    long grow();
  }

  public interface NamesMXBean {
    int getCount();

    List<String> getNames();
  }

  static final class Pool implements PoolMBean {
    int size;
    volatile long grown;

    @Override
    public int getSize() {
      return size;
    }

    @Override
    public void setSize(int size) {
      if (size < 0) {
        throw new IllegalArgumentException();
      }
      this.size = size;
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate")
    public long grow() {
      return ++grown;
    }
  }

  static final class Names implements NamesMXBean {
    @Override
    public int getCount() {
      return 1;
    }

    @Override
    public List<String> getNames() {
      return List.of("a");
    }
  }

  @ModelCheck(expect = DATA_RACE)
  void anAttributeRacesWithItsBean() throws Exception {
    ObjectName name = register();
    together(() -> server.getAttribute(name, "Size"), () -> pool.size++);
  }

  @ModelCheck(outcomes = {"1", "2"})
  void anOperationLosesAnUpdate() throws Exception {
    ObjectName name = register();
    PoolMBean proxy = JMX.newMBeanProxy(server, name, PoolMBean.class);
    together(() -> server.invoke(name, "grow", null, null), proxy::grow);
    Outcomes.record(pool.grown);
  }

  @ModelCheck(outcomes = {"absent", "7"})
  void aRegistrationPublishesItsBean() throws Exception {
    together(
        () -> {
          pool.size = 7;
          register();
        },
        () ->
            Outcomes.record(
                server.isRegistered(name()) ? server.getAttribute(name(), "Size") : "absent"));
  }

  @ModelCheck(outcomes = "taken")
  void oneOfTwoRegistrationsFails() throws Exception {
    Tasks.Task register =
        () -> {
          try {
            register();
          } catch (InstanceAlreadyExistsException e) {
            Outcomes.record("taken");
          }
        };
    together(register, register);
  }

  @ModelCheck(expect = DATA_RACE)
  void aListenerRunsOnEachSender() throws Exception {
    var broadcaster = new NotificationBroadcasterSupport();
    broadcaster.addNotificationListener((notification, handback) -> pool.size++, null, null);
    Tasks.Task send = () -> broadcaster.sendNotification(new Notification("grown", pool, 1, 0));
    together(send, send);
  }

  @ModelCheck(failOnNotes = true)
  void threadsProbeThePlatform() throws Exception {
    Tasks.Task probe =
        () -> {
          assertTrue(ManagementFactory.getRuntimeMXBean().getName().contains("@"));
          assertFalse(ManagementFactory.getRuntimeMXBean().getInputArguments().contains(""));
          assertTrue(ManagementFactory.getRuntimeMXBean().getPid() > 0);
          assertNotNull(ManagementFactory.getOperatingSystemMXBean().getArch());
          assertNotNull(ManagementFactory.getGarbageCollectorMXBeans().get(0).getName());
          assertNotNull(
              ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                  .getVMOption("MaxHeapSize")
                  .getValue());
        };
    together(probe, probe);
  }

  @Test
  void theJvmsServerAnswersSo() throws Exception {
    theCheckersServerAnswersSo();
  }

  @ModelCheck
  void theCheckersServerAnswersSo() throws Exception {
    ObjectName name = register();
    assertEquals(Pool.class.getName(), server.getObjectInstance(name).getClassName());
    assertTrue(server.isInstanceOf(name, PoolMBean.class.getName()));
    server.setAttribute(name, new Attribute("Size", 3));
    assertEquals(3, server.getAttribute(name, "Size"));
    assertEquals(1, server.getAttributes(name, new String[] {"Size", "Other"}).size());
    assertThrows(AttributeNotFoundException.class, () -> server.getAttribute(name, "Other"));
    assertInstanceOf(
        IllegalArgumentException.class,
        assertThrows(
                RuntimeMBeanException.class,
                () -> server.setAttribute(name, new Attribute("Size", -1)))
            .getCause());
    assertEquals(Set.of(name), server.queryNames(new ObjectName("example:*"), null));
    assertEquals(1, server.queryMBeans(new ObjectName("example:*"), null).size());
    server.unregisterMBean(name);
    assertThrows(InstanceNotFoundException.class, () -> server.unregisterMBean(name));
    assertThrows(NotCompliantMBeanException.class, () -> server.registerMBean(this, name));
    for (Object bean :
        List.of(new Names(), new StandardMBean(new Names(), NamesMXBean.class, true))) {
      server.registerMBean(bean, name);
      assertEquals(1, server.getAttribute(name, "Count"));
      server.unregisterMBean(name);
    }
    assertNotNull(server.getAttribute(new ObjectName("java.lang:type=Runtime"), "VmName"));
  }

  private ObjectName register() throws Exception {
    return server.registerMBean(pool, name()).getObjectName();
  }

  private static ObjectName name() throws Exception {
    return new ObjectName("example:type=Pool");
  }
}
