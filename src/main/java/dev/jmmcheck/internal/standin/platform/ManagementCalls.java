package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.time.SystemCalls;
import java.lang.management.ManagementFactory;
import java.lang.management.OperatingSystemMXBean;
import java.lang.management.RuntimeMXBean;
import java.util.ArrayList;
import java.util.concurrent.TimeUnit;
import javax.management.MBeanServer;
import org.jspecify.annotations.Nullable;

/** Gives each execution MBean servers of its own, and the platform's beans the scenario's time. */
public final class ManagementCalls {
  private static final String DEFAULT_DOMAIN = "DefaultDomain";

  private static final class Platform {
    static final MBeanServer SERVER = StandInMBeanServer.create(DEFAULT_DOMAIN, true);

    private Platform() {}
  }

  private ManagementCalls() {}

  public static MBeanServer getPlatformMBeanServer() {
    return Platform.SERVER;
  }

  public static MBeanServer newMBeanServer() {
    return newMBeanServer(null);
  }

  public static MBeanServer newMBeanServer(@Nullable String domain) {
    return StandInMBeanServer.create(domain == null ? DEFAULT_DOMAIN : domain, false);
  }

  public static MBeanServer createMBeanServer() {
    return newMBeanServer();
  }

  public static MBeanServer createMBeanServer(@Nullable String domain) {
    return newMBeanServer(domain);
  }

  public static void releaseMBeanServer(MBeanServer server) {}

  /** It is as in a JVM whose platform server was made first, and it lists no later one. */
  @SuppressWarnings("NonApiType") // It is the JDK's signature.
  public static ArrayList<MBeanServer> findMBeanServer(@Nullable String agent) {
    var found = new ArrayList<MBeanServer>();
    if (agent == null) {
      found.add(Platform.SERVER);
    }
    return found;
  }

  public static long getStartTime(RuntimeMXBean bean) {
    return SystemCalls.START_MILLIS;
  }

  public static long getUptime(RuntimeMXBean bean) {
    Intrinsics.noteClock();
    return TimeUnit.NANOSECONDS.toMillis(SystemCalls.nanoTime());
  }

  public static int getAvailableProcessors(OperatingSystemMXBean bean) {
    return RuntimeCalls.availableProcessors(Runtime.getRuntime());
  }

  /** The JVM's own server, which is only read. Only this class's call reaches it. */
  static MBeanServer realServer() {
    return ManagementFactory.getPlatformMBeanServer();
  }
}
