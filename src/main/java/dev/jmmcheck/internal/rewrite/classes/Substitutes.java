package dev.jmmcheck.internal.rewrite.classes;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tables of what is copied, and of what is replaced by which stand-in. Names are internal. */
public final class Substitutes {
  public static final String CONCURRENT = "java/util/concurrent/";

  /** Types of that package that have no state to model, or that foreign signatures need. */
  private static final Set<String> NOT_COPIED =
      Set.of("TimeUnit", "TimeUnit$1", "Callable", "Executor", "ConcurrentMap", "Future$State");

  /** Each class with its stand-in. Reports call a stand-in by the first class that it replaces. */
  private static final Map<String, String> CLASSES =
      table(
          "java/lang/Thread thread/StandInThread",
          "java/lang/Thread$UncaughtExceptionHandler thread/StandInThread$UncaughtExceptionHandler",
          "java/lang/Thread$Builder thread/ThreadBuilder",
          "java/lang/Thread$Builder$OfPlatform thread/ThreadBuilder$OfPlatform",
          "java/lang/Thread$Builder$OfVirtual thread/ThreadBuilder$OfVirtual",
          "java/lang/ThreadGroup thread/StandInThreadGroup",
          "java/lang/ThreadLocal thread/StandInThreadLocal",
          "java/lang/InheritableThreadLocal thread/StandInThreadLocal$Inheritable",
          "java/lang/ClassValue platform/StandInClassValue",
          "java/lang/ref/Cleaner platform/JdkInternals$Cleaner",
          "java/util/ServiceLoader platform/StandInServiceLoader",
          "java/util/concurrent/ForkJoinPool shortcut/StandInForkJoinPool",
          "java/util/concurrent/ForkJoinWorkerThread thread/StandInWorkerThread",
          "java/util/concurrent/ThreadLocalRandom thread/StandInThreadLocalRandom",
          "java/util/concurrent/locks/LockSupport thread/StandInLockSupport",
          "sun/misc/Unsafe platform/StandInUnsafe",
          "jdk/internal/misc/Unsafe platform/StandInUnsafe",
          "jdk/internal/access/SharedSecrets platform/JdkInternals",
          "jdk/internal/access/JavaLangAccess platform/JdkInternals$Secrets",
          "jdk/internal/access/JavaUtilConcurrentTLRAccess platform/JdkInternals$Secrets",
          "jdk/internal/invoke/MhUtil platform/JdkInternals",
          "jdk/internal/ref/CleanerFactory platform/JdkInternals",
          "jdk/internal/util/ArraysSupport platform/JdkInternals",
          "jdk/internal/vm/ThreadContainer platform/JdkInternals$ThreadContainer",
          "jdk/internal/vm/SharedThreadContainer platform/JdkInternals$ThreadContainer",
          "jdk/internal/vm/ThreadContainers platform/JdkInternals");

  /**
   * Classes some of whose methods are replaced by static ones of the same name, which take the
   * receiver, if there is one, first.
   */
  private static final Map<String, String> METHODS =
      table(
          "dev/jmmcheck/memory/Spin thread/SpinCalls",
          "java/lang/Class platform/ClassCalls",
          "java/lang/ClassLoader platform/ClassCalls",
          "java/lang/Object thread/ObjectCalls",
          "java/lang/Runtime platform/JdkInternals",
          "java/lang/System time/SystemCalls",
          "java/lang/Math platform/RandomCalls",
          "java/lang/StackWalker platform/StackWalkerCalls",
          "java/lang/StrictMath platform/RandomCalls",
          "java/lang/invoke/LambdaMetafactory platform/HandleCalls",
          "java/lang/invoke/MethodHandle platform/HandleCalls",
          "java/lang/invoke/MethodHandles platform/HandleCalls",
          "java/lang/invoke/MethodHandles$Lookup platform/HandleCalls",
          "java/lang/invoke/VarHandle platform/HandleCalls",
          "java/lang/management/ManagementFactory platform/ManagementCalls",
          "java/lang/management/OperatingSystemMXBean platform/ManagementCalls",
          "java/lang/management/RuntimeMXBean platform/ManagementCalls",
          "java/lang/reflect/InvocationHandler platform/ProxyCalls",
          "java/lang/reflect/Proxy platform/ProxyCalls",
          "java/net/URLClassLoader platform/ClassCalls",
          "java/security/SecureRandom platform/StandInSecureRandom",
          "java/time/Clock time/StandInClock",
          "java/time/InstantSource time/StandInClock",
          "java/util/Calendar time/CalendarCalls",
          "java/util/Collections platform/RandomCalls",
          "java/util/GregorianCalendar time/CalendarCalls",
          "java/util/Random platform/RandomCalls",
          "java/util/UUID platform/RandomCalls",
          "java/util/random/RandomGenerator platform/RandomCalls",
          "javax/management/MBeanServerFactory platform/ManagementCalls",
          "java/util/concurrent/CountedCompleter shortcut/ForkJoinTaskCalls",
          "java/util/concurrent/ForkJoinTask shortcut/ForkJoinTaskCalls",
          "java/util/concurrent/TimeUnit thread/TimeUnitCalls",
          "java/util/concurrent/atomic/AtomicIntegerFieldUpdater platform/FieldUpdaters$OfInt",
          "java/util/concurrent/atomic/AtomicLongFieldUpdater platform/FieldUpdaters$OfLong",
          "java/util/concurrent/atomic/AtomicReferenceFieldUpdater platform/FieldUpdaters");

  /** The same, where the user's calls are treated otherwise than the JDK's. */
  private static final Map<String, String> METHODS_FOR_USERS =
      table(
          "java/lang/Runtime platform/RuntimeCalls",
          "java/lang/Thread thread/Workers",
          "java/util/concurrent/ForkJoinPool thread/Workers",
          "java/util/concurrent/ThreadLocalRandom thread/StandInThreadLocalRandom$OfUser",
          "java/util/concurrent/locks/Condition thread/WakeUpCalls",
          "java/util/concurrent/locks/LockSupport thread/WakeUpCalls");

  /** The classes that reports call the shortcuts by. */
  private static final List<String> SHORTCUTS =
      List.of(
          "java/util/concurrent/CountDownLatch shortcut/ShortcutLatch",
          "java/util/concurrent/Exchanger shortcut/ShortcutExchanger",
          "java/util/concurrent/Semaphore shortcut/ShortcutSemaphore",
          "java/util/concurrent/ThreadPoolExecutor shortcut/ShortcutPool",
          "java/util/concurrent/ThreadPoolExecutor shortcut/ShortcutQueuePool",
          "java/util/concurrent/ThreadPoolExecutor shortcut/ShortcutHandOffPool",
          "java/util/concurrent/ThreadPoolExecutor shortcut/ShortcutScheduledPool",
          "java/util/concurrent/locks/AbstractQueuedSynchronizer shortcut/ShortcutQueue",
          "java/util/concurrent/locks/AbstractQueuedSynchronizer$ConditionObject shortcut/QueuedCondition",
          "java/util/concurrent/locks/AbstractQueuedSynchronizer$ConditionObject shortcut/ShortcutCondition",
          "java/util/concurrent/locks/StampedLock shortcut/ShortcutStampedLock",
          "java/util/concurrent/locks/ReentrantLock shortcut/ShortcutLock",
          "java/util/concurrent/locks/ReentrantReadWriteLock shortcut/ShortcutReadWriteLock",
          "java/util/concurrent/locks/ReentrantReadWriteLock$ReadLock shortcut/ShortcutReadWriteLock$Reading",
          "java/util/concurrent/locks/ReentrantReadWriteLock$WriteLock shortcut/ShortcutReadWriteLock$Writing");

  private static final Map<String, String> ORIGINALS = new HashMap<>();

  /** By binary names, the copy whose place each shortcut takes. */
  private static final Map<String, String> REPLACED = new HashMap<>();

  static {
    for (Map.Entry<String, String> row : CLASSES.entrySet()) {
      ORIGINALS.putIfAbsent(row.getValue(), row.getKey());
    }
    ORIGINALS.put(Names.STAND_INS + "platform/UnseededRandom", "java/util/Random");
    ORIGINALS.put(Names.STAND_INS + "platform/StandInSecureRandom", "java/security/SecureRandom");
    for (String row : SHORTCUTS) {
      int space = row.indexOf(' ');
      String shortcut = Names.STAND_INS + row.substring(space + 1);
      String original = row.substring(0, space);
      ORIGINALS.put(shortcut, original);
      REPLACED.put(shortcut.replace('/', '.'), (Names.COPY_PREFIX + original).replace('/', '.'));
    }
  }

  private Substitutes() {}

  static boolean isCopied(String name) {
    return name.startsWith(CONCURRENT)
        && !NOT_COPIED.contains(name.substring(CONCURRENT.length()))
        && !name.startsWith(CONCURRENT + "StructuredTaskScope")
        && !(name.endsWith("Exception") && name.indexOf('$') < 0);
  }

  static @Nullable String standInFor(String name) {
    return CLASSES.get(name);
  }

  static @Nullable String originalOf(String standIn) {
    return ORIGINALS.get(standIn);
  }

  /** The binary name of the class whose place a shortcut takes, or null if this is none. */
  public static @Nullable String replacedByShortcut(String binaryName) {
    return REPLACED.get(binaryName);
  }

  /** The stand-in that holds the replacements for some methods of a class, if there is one. */
  public static @Nullable String methodsOf(String original, Origin caller) {
    String forUsers = caller == Origin.USER ? METHODS_FOR_USERS.get(original) : null;
    return forUsers != null ? forUsers : METHODS.get(original);
  }

  private static Map<String, String> table(String... rows) {
    Map<String, String> table = new LinkedHashMap<>();
    for (String row : rows) {
      int space = row.indexOf(' ');
      table.put(row.substring(0, space), Names.STAND_INS + row.substring(space + 1));
    }
    return table;
  }
}
