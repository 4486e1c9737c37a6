package example.existing;

import static example.existing.Tasks.start;
import static example.existing.Tasks.together;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.Checker;
import dev.jmmcheck.memory.Threads;
import java.io.ByteArrayOutputStream;
import java.io.ObjectOutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Timer;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sun.misc.Unsafe;

/** What is not modelled is refused by name, with the line of the call and what to do. */
class RefusalsTest {
  int data;

  static Stream<String> scenarios() {
    return Stream.of(RefusalsTest.class.getDeclaredMethods())
        .filter(method -> method.isAnnotationPresent(Refused.class))
        .map(Method::getName)
        .sorted();
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void namesTheCallAndItsLine(String scenario) throws Exception {
    String words =
        RefusalsTest.class.getDeclaredMethod(scenario).getAnnotation(Refused.class).value();
    assertThatThrownBy(() -> Checker.create().withoutTraces().check(RefusalsTest.class, scenario))
        .isInstanceOf(CannotCheckException.class)
        .hasMessageContaining(words)
        .hasMessageFindingMatch("cannot be checked.*[;.] \\w")
        .hasMessageFindingMatch("RefusalsTest\\.java:\\d+");
  }

  @Refused("no memory that the scenario has allocated")
  void anAbsoluteAddress() throws Exception {
    AtomicsTest.unsafe().getIntVolatile(null, 1 << 20);
  }

  @Refused("its offset")
  void aWiderAccess() throws Exception {
    Unsafe unsafe = AtomicsTest.unsafe();
    unsafe.getLong(this, unsafe.objectFieldOffset(RefusalsTest.class.getDeclaredField("data")));
  }

  @Refused("not aligned")
  void aMisalignedAtomicAccess() throws Exception {
    AtomicsTest.unsafe().getIntVolatile(new long[2], Unsafe.ARRAY_LONG_BASE_OFFSET + 6);
  }

  @Refused("FileChannelImpl.map")
  void aMappedFile() throws Exception {
    try (var channel = FileChannel.open(Path.of("pom.xml"))) {
      channel.map(FileChannel.MapMode.READ_ONLY, 0, 1);
    }
  }

  @Refused("memory off the heap")
  void aDirectBufferInNativeCode() {
    new CRC32().update(ByteBuffer.allocateDirect(8));
  }

  @Refused("MutableCallSite.setTarget")
  void aCallSiteThatChanges() {
    new MutableCallSite(MethodHandles.zero(int.class)).setTarget(MethodHandles.zero(int.class));
  }

  @Refused("System.exit")
  void aMethodHandleOfWhatIsRefused() throws Throwable {
    MethodHandles.lookup().unreflect(System.class.getMethod("exit", int.class)).invoke(0);
  }

  @Refused("Lookup.defineClass")
  void aClassMadeAtRunTime() throws Exception {
    MethodHandles.lookup().defineClass(new byte[0]);
  }

  @Refused("nativeCall")
  void aNativeMethod() {
    nativeCall();
  }

  @Refused("java.util.Timer")
  void aTimer() {
    new Timer();
  }

  @Refused("ForkJoinPool.getStealCount")
  void theCountsOfAForkJoinPool() {
    data = (int) new ForkJoinPool(2).getStealCount();
  }

  @Refused("overrides run")
  void aWorkerWithItsOwnLoop() {
    ForkJoinPool.ForkJoinWorkerThreadFactory factory =
        pool ->
            new ForkJoinWorkerThread(pool) {
              @Override
              public void run() {
                data++;
              }
            };
    new ForkJoinPool(1, factory, null, false).execute(() -> {});
  }

  @Refused("Thread.getState")
  void theStateOfALiveThread() {
    start(LockSupport::park).getState();
  }

  @Refused("Thread.getAllStackTraces")
  void otherThreadsStacks() {
    Thread.getAllStackTraces();
  }

  @Refused("System.exit")
  void anExit() {
    System.exit(0);
  }

  @Refused("ObjectOutputStream")
  void serialisation() throws Exception {
    new ObjectOutputStream(new ByteArrayOutputStream()).close();
  }

  @Refused("Logger.setLevel")
  void aSettingOfTheJvmBesideAnotherThread() throws Exception {
    var log = Logger.getAnonymousLogger();
    together(() -> log.setLevel(Level.OFF), () -> log.finest("a"));
  }

  @Refused("the state outside the heap")
  void aSystemPropertyInARace() throws Exception {
    together(
        () -> System.clearProperty("example.absent"),
        () -> System.getProperties().getProperty("example.absent"));
  }

  @Refused("cannot be seen into")
  void anArrayThatANativeMethodUsesInARace() throws Exception {
    byte[] bytes = new byte[1];
    together(() -> bytes[0] = 1, () -> new CRC32().update(bytes));
  }

  @Refused("StreamHandler")
  void aLogHandlerOfTheJdksOnAStream() {
    Logger.getAnonymousLogger().addHandler(new StreamHandler());
  }

  @Refused("RandomGenerator.of")
  void anUnseededGenerator() {
    RandomGenerator.of("Random");
  }

  @Test
  void givesTheCallsBackToTheScenario() {
    assertThatThrownBy(
            () -> Checker.create().withoutTraces().check(RefusalsTest.class, "deepInside"))
        .hasMessageFindingMatch(
            "\n  in example.existing.RefusalsTest.descend\\(RefusalsTest.java:\\d+\\)\n")
        .hasMessageContaining("\n  ... 16 more\n")
        .hasMessageFindingMatch(
            "\n  called from example.existing.RefusalsTest.deepInside\\(.*\\)$");
  }

  void deepInside() {
    descend(30);
  }

  private static void descend(int levels) {
    if (levels == 0) {
      nativeCall();
    } else {
      descend(levels - 1);
    }
  }

  @Refused("the JDK converts the MXBean's Names")
  void aCollectionOfAnMxBean() throws Exception {
    MBeanServer server = MBeanServerFactory.newMBeanServer();
    var name = new ObjectName(":type=Names");
    server.registerMBean(new MBeanTest.Names(), name);
    server.getAttribute(name, "Names");
  }

  @Refused("findDeadlockedThreads")
  void theJvmsViewOfThreads() {
    ManagementFactory.getThreadMXBean().findDeadlockedThreads();
  }

  @Refused("Thread.activeCount")
  void aCountOfThreadsThatAreNotListed() {
    Threads.run(Thread::activeCount);
  }

  private static native void nativeCall();
}
