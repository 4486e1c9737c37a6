package dev.jmmcheck.internal.rewrite;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The foreign calls that synchronise, share memory or vary between runs behind the engine's back.
 */
final class Unmodelled {
  private static final String SYNCHRONIZES = "it synchronises in a way that is not modelled";
  private static final String THREADS = "it runs code on threads that the checker does not control";
  private static final String MEMORY = "it reaches memory in a way that is not modelled";
  private static final String VARIES = "it gives another value in every run";

  private static final List<String> SYNCHRONIZING_TYPES =
      List.of(
          "java/util/concurrent/",
          "java/lang/Thread",
          "java/lang/InheritableThreadLocal",
          "java/lang/ScopedValue",
          "java/io/Piped",
          "java/lang/ref/ReferenceQueue");
  private static final List<String> THREAD_STARTING_TYPES =
      List.of("java/util/Timer", "java/lang/ref/Cleaner", "java/awt/", "javax/swing/");
  private static final List<String> MEMORY_TYPES =
      List.of(
          "sun/misc/Unsafe",
          "jdk/internal/misc/Unsafe",
          "java/lang/foreign/",
          "java/nio/MappedByteBuffer",
          "java/io/ObjectInputStream",
          "java/io/ObjectOutputStream");
  private static final Set<String> HARMLESS =
      Set.of("java/lang/Thread.onSpinWait", "java/lang/Thread.yield");
  private static final Set<String> VARYING =
      Set.of(
          "java/lang/System.nanoTime",
          "java/lang/System.currentTimeMillis",
          "java/lang/Math.random",
          "java/lang/StrictMath.random",
          "java/util/UUID.randomUUID");

  private Unmodelled() {}

  /** Why a call is refused, or null if it may run. */
  static @Nullable String reason(ForeignCall call, ClassInfo owner) {
    String method = call.owner() + "." + call.name();
    if (HARMLESS.contains(method) || owner.isSubtypeOf("java/lang/Throwable")) {
      return null;
    }
    if (synchronizes(call)) {
      return SYNCHRONIZES;
    }
    if (startsThreads(call)) {
      return THREADS;
    }
    if (reachesMemory(call)) {
      return MEMORY;
    }
    if (VARYING.contains(method) || varies(call)) {
      return VARIES;
    }
    if (method.matches("java/lang/(System|Runtime)\\.(exit|halt)")) {
      return "it would end the checker's own JVM";
    }
    if (Names.mentionsSubstitute(call.descriptor())) {
      return "it takes or gives a class that the checker replaces with its own";
    }
    return null;
  }

  private static boolean synchronizes(ForeignCall call) {
    if (call.owner().equals("java/util/concurrent/TimeUnit")) {
      return call.name().equals("sleep") || call.name().startsWith("timed");
    }
    boolean monitorMethod =
        call.name().equals("wait")
            || call.name().equals("notify")
            || call.name().equals("notifyAll");
    return (monitorMethod && !call.isStatic())
        || (isIn(call, SYNCHRONIZING_TYPES)
            && !call.owner().equals("java/util/concurrent/Callable"));
  }

  private static boolean startsThreads(ForeignCall call) {
    boolean parallelSpliterator =
        call.owner().equals("java/util/stream/StreamSupport") && call.descriptor().contains("Z)");
    return isIn(call, THREAD_STARTING_TYPES)
        || parallelSpliterator
        || call.name().startsWith("parallel")
        || call.name().equals("assertTimeoutPreemptively")
        || call.name().equals("addShutdownHook");
  }

  private static boolean reachesMemory(ForeignCall call) {
    String name = call.name();
    return switch (call.owner()) {
      case "java/lang/reflect/Field", "java/lang/reflect/Array" ->
          name.matches("[gs]et(Boolean|Byte|Short|Char|Int|Long|Float|Double)?");
      case "java/lang/invoke/MethodHandle" -> name.startsWith("invoke");
      case "java/lang/invoke/VarHandle" -> name.equals("toMethodHandle");
      case "java/nio/ByteBuffer" -> name.equals("allocateDirect") || name.equals("array");
      default -> isIn(call, MEMORY_TYPES);
    };
  }

  private static boolean varies(ForeignCall call) {
    boolean noArguments = call.descriptor().startsWith("()");
    if (call.name().equals("<init>")) {
      return call.owner().equals("java/security/SecureRandom")
          || (noArguments && call.owner().matches("java/util/(Random|SplittableRandom|Date)"));
    }
    return (call.owner().startsWith("java/time/") && call.name().equals("now"))
        || (call.descriptor().equals("(Ljava/util/List;)V") && call.name().equals("shuffle"));
  }

  private static boolean isIn(ForeignCall call, List<String> types) {
    return types.stream().anyMatch(call.owner()::startsWith);
  }
}
