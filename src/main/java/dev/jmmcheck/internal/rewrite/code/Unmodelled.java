package dev.jmmcheck.internal.rewrite.code;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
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

  private static final String GET_OR_SET = "[gs]et(Boolean|Byte|Short|Char|Int|Long|Float|Double)?";

  private static final List<String> SYNCHRONIZING_TYPES =
      List.of(
          "java/util/concurrent/StructuredTaskScope",
          "java/lang/ScopedValue",
          "java/io/Piped",
          "java/lang/ref/ReferenceQueue");
  private static final List<String> THREAD_STARTING_TYPES =
      List.of("java/util/Timer", "java/awt/", "javax/swing/");
  private static final List<String> MEMORY_TYPES =
      List.of(
          "jdk/incubator/foreign/",
          "java/lang/foreign/",
          "java/nio/MappedByteBuffer",
          "java/io/ObjectInputStream",
          "java/io/ObjectOutputStream");

  private static final Set<String> VARYING =
      Set.of(
          "java/lang/Math.random",
          "java/lang/StrictMath.random",
          "java/time/InstantSource.system",
          "java/util/Calendar.getInstance",
          "java/util/UUID.randomUUID");

  private static final Set<String> EXITS =
      Set.of("java/lang/System.exit", "java/lang/Runtime.exit", "java/lang/Runtime.halt");

  private Unmodelled() {}

  /** Why a call is refused, or null if it may run. */
  static @Nullable String reason(ForeignCall call, ClassInfo owner) {
    String method = call.owner() + "." + call.name();
    if (owner.isSubtypeOf("java/lang/Throwable")) {
      return null;
    }
    if (isIn(call, SYNCHRONIZING_TYPES)) {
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
    if (EXITS.contains(method)) {
      return "it would end the checker's own JVM";
    }
    if (definesClasses(call, owner)) {
      return "the classes that it defines would not be rewritten";
    }
    if (Names.mentionsSubstitute(call.descriptor())) {
      return "it takes or gives a class that the checker replaces with its own";
    }
    return null;
  }

  /** Whether a call uses a field or a method by reflection. */
  static boolean isReflectiveAccess(ForeignCall call) {
    return call.owner().equals("java/lang/reflect/Field")
        ? call.name().matches(GET_OR_SET)
        : call.owner().equals("java/lang/reflect/Method") && call.name().equals("invoke");
  }

  private static boolean definesClasses(ForeignCall call, ClassInfo owner) {
    if (call.owner().equals("java/net/URLClassLoader")) {
      return call.name().equals("<init>") || call.name().equals("newInstance");
    }
    return call.name().startsWith("define")
        && (call.owner().equals("java/lang/invoke/MethodHandles$Lookup")
            || owner.isSubtypeOf("java/lang/ClassLoader"));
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
      case "java/lang/reflect/Array" -> name.matches(GET_OR_SET);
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
          || (noArguments
              && call.owner().matches("java/util/(Random|SplittableRandom|GregorianCalendar)"));
    }
    return (call.owner().equals("java/time/Clock") && call.name().matches("tick[A-Z].*"))
        || (call.descriptor().equals("(Ljava/util/List;)V") && call.name().equals("shuffle"));
  }

  private static boolean isIn(ForeignCall call, List<String> types) {
    return types.stream().anyMatch(call.owner()::startsWith);
  }
}
