package dev.jmmcheck.internal.demo;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.SimpleRemapper;

/**
 * The process of {@link RealThreads}: repeats a lesson, and prints a count and an outcome a line.
 */
public final class RealThreadsMain {
  static final String HANG = "<hang>";

  private static final long POLL_MILLIS = 20;

  /** Processor time, so that a thread that is merely descheduled does not count as hung. */
  private static final long NANOS_TO_HANG = 300_000_000;

  /** The first trial also loads classes and links lambdas. */
  private static final long NANOS_TO_HANG_AT_FIRST = 10 * NANOS_TO_HANG;

  private final Map<String, AtomicLong> counts = new ConcurrentHashMap<>();
  private volatile long finished;
  private volatile boolean stopping;

  private RealThreadsMain() {}

  /** Takes the URL of the classes, the class, the method and the milliseconds to run for. */
  public static void main(String[] args)
      throws IOException, ReflectiveOperationException, InterruptedException {
    try (var lessons = new URLClassLoader(new URL[] {URI.create(args[0]).toURL()}, null)) {
      Method lesson =
          new RealThreadLoader(new ObservedClasses(lessons, false))
              .loadClass(args[1])
              .getDeclaredMethod(args[2]);
      lesson.setAccessible(true);
      new RealThreadsMain().run(lesson, Long.parseLong(args[3]), System.out);
    }
  }

  private void run(Method lesson, long millis, PrintStream out) throws InterruptedException {
    var leader = new Thread(() -> repeat(lesson));
    leader.setDaemon(true);
    leader.setUncaughtExceptionHandler(SpinningThreads::crash);
    leader.start();
    long start = System.nanoTime();
    long seen = -1;
    Map<Thread, Long> timesWhenSeen = new HashMap<>();
    for (leader.join(POLL_MILLIS); leader.isAlive(); leader.join(POLL_MILLIS)) {
      stopping = finished > 0 && (System.nanoTime() - start) / 1_000_000 >= millis;
      if (finished != seen) {
        seen = finished;
        timesWhenSeen.clear();
      } else if (hangs(timesWhenSeen, seen == 0 ? NANOS_TO_HANG_AT_FIRST : NANOS_TO_HANG)) {
        out.println("1\t" + HANG);
        break;
      }
    }
    counts.forEach((outcome, count) -> out.println(count + "\t" + outcome));
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes it.
  private void repeat(Method lesson) {
    try {
      while (!stopping) {
        lesson.invoke(null);
        counts
            .computeIfAbsent(SpinningThreads.takeOutcome(), unused -> new AtomicLong())
            .incrementAndGet();
        finished++;
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Whether every thread that is still in this trial has had plenty of time to finish it. */
  @SuppressWarnings("deprecation") // Thread.threadId is not in JDK 17.
  private static boolean hangs(Map<Thread, Long> timesWhenSeen, long nanos) {
    var unfinished = SpinningThreads.unfinished();
    boolean hangs = !unfinished.isEmpty();
    for (Thread thread : unfinished) {
      long time = ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId());
      // Where processor time is not measured, use wall-clock time.
      long now = time < 0 ? System.nanoTime() : time;
      hangs &= now - timesWhenSeen.computeIfAbsent(thread, unused -> now) >= nanos;
    }
    return hangs;
  }

  /** Loads a lesson with {@link SpinningThreads} in the place of Threads and Outcomes. */
  private static final class RealThreadLoader extends ClassLoader {
    private final ClassLoader files;

    RealThreadLoader(ClassLoader files) {
      super(RealThreadsMain.class.getClassLoader());
      this.files = files;
      setDefaultAssertionStatus(true);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      String replacement = Type.getInternalName(SpinningThreads.class);
      var names =
          Map.of(
              Type.getInternalName(Threads.class),
              replacement,
              Type.getInternalName(Outcomes.class),
              replacement);
      try (InputStream in = files.getResourceAsStream(name + ".class")) {
        var writer = new ClassWriter(0);
        new ClassReader(in)
            .accept(new ClassRemapper(writer, new SimpleRemapper(Opcodes.ASM9, names)), 0);
        byte[] bytes = writer.toByteArray();
        return defineClass(name, bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }
}
