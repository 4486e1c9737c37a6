package dev.jmmcheck.internal.jpf.host;

import java.util.List;
import java.util.Set;

/**
 * The calls that a scenario may not make on JPF: they synchronise, reach memory unseen, are not
 * deterministic, or have state in JPF's peers that backtracking does not restore.
 */
public final class UnmodelledCalls {
  private static final List<String> PREFIXES =
      List.of(
          "java.util.concurrent.",
          "java.lang.invoke.",
          "java.lang.reflect.",
          "java.lang.ref.",
          "java.lang.management.",
          "java.lang.Process",
          "java.lang.Thread",
          "java.lang.InheritableThreadLocal",
          "java.io.File",
          "java.io.RandomAccessFile",
          "java.io.Piped",
          "java.io.Object",
          "java.net.",
          "java.nio.file.",
          "java.nio.channels.",
          "java.security.",
          "java.text.",
          "java.time.Clock",
          "java.util.logging.",
          "java.util.random.",
          "gov.nasa.jpf.",
          "jdk.",
          "sun.");
  private static final Set<String> CLASSES =
      Set.of(
          "java.lang.Runtime",
          "java.util.Timer",
          "java.util.Properties",
          "java.util.Calendar",
          "java.util.WeakHashMap",
          "java.util.regex.Matcher");
  private static final Set<String> METHODS =
      Set.of(
          "java.lang.System.exit",
          "java.lang.System.nanoTime",
          "java.lang.System.currentTimeMillis",
          "java.lang.System.getProperty",
          "java.lang.System.getProperties",
          "java.lang.System.setProperty",
          "java.lang.System.clearProperty",
          "java.lang.System.setIn",
          "java.lang.System.setOut",
          "java.lang.System.setErr",
          "java.lang.Boolean.getBoolean",
          "java.lang.Integer.getInteger",
          "java.lang.Long.getLong",
          "java.lang.Math.random",
          "java.lang.StrictMath.random",
          "java.util.UUID.randomUUID",
          "java.util.Locale.setDefault",
          "java.util.TimeZone.setDefault",
          "java.util.stream.Collectors.toConcurrentMap",
          "java.util.stream.Collectors.groupingByConcurrent",
          "java.util.Random.<init>()V",
          "java.util.SplittableRandom.<init>()V",
          "java.util.Date.<init>()V",
          "java.util.Collections.shuffle(Ljava/util/List;)V");
  private static final Set<String> MONITOR_METHODS =
      Set.of("wait()V", "wait(J)V", "wait(JI)V", "notify()V", "notifyAll()V");

  private UnmodelledCalls() {}

  /**
   * Whether a call is refused.
   *
   * @param throughInterface such a call is judged where its object was made
   */
  public static boolean includes(
      String className, String method, String descriptor, boolean throughInterface) {
    if (MONITOR_METHODS.contains(method + descriptor)) {
      return true;
    }
    if (Origin.of(className) != Origin.JDK || className.endsWith("Exception")) {
      return false;
    }
    if (method.equals("parallelStream") || method.equals("parallel")) {
      return true;
    }
    String name = className + "." + method;
    return !throughInterface
        && (CLASSES.contains(className)
            || METHODS.contains(name)
            || METHODS.contains(name + descriptor)
            || (className.startsWith("java.time.") && method.equals("now"))
            || PREFIXES.stream().anyMatch(className::startsWith));
  }
}
