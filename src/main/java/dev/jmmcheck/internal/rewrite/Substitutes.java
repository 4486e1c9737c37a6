package dev.jmmcheck.internal.rewrite;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tables of what is copied, and of what is replaced by which stand-in. Names are internal. */
final class Substitutes {
  static final String CONCURRENT = "java/util/concurrent/";

  /** Types of that package that have no state to model, or that foreign signatures need. */
  private static final Set<String> NOT_COPIED =
      Set.of("TimeUnit", "TimeUnit$1", "Callable", "Executor", "ConcurrentMap", "Future$State");

  /** Each class with its stand-in. Reports call a stand-in by the first class that it replaces. */
  private static final Map<String, String> CLASSES =
      table(
          "java/lang/Thread StandInThread",
          "java/lang/Thread$UncaughtExceptionHandler StandInThread$UncaughtExceptionHandler",
          "java/lang/Thread$Builder ThreadBuilder",
          "java/lang/Thread$Builder$OfPlatform ThreadBuilder$OfPlatform",
          "java/lang/Thread$Builder$OfVirtual ThreadBuilder$OfVirtual",
          "java/lang/ThreadGroup StandInThreadGroup",
          "java/lang/ThreadLocal StandInThreadLocal",
          "java/lang/InheritableThreadLocal StandInThreadLocal$Inheritable",
          "java/lang/ref/Cleaner JdkInternals$Cleaner",
          "java/util/concurrent/ForkJoinPool StandInForkJoinPool",
          "java/util/concurrent/ThreadLocalRandom StandInThreadLocalRandom",
          "java/util/concurrent/locks/LockSupport StandInLockSupport",
          "sun/misc/Unsafe StandInUnsafe",
          "jdk/internal/misc/Unsafe StandInUnsafe",
          "jdk/internal/access/SharedSecrets JdkInternals",
          "jdk/internal/access/JavaLangAccess JdkInternals$Secrets",
          "jdk/internal/access/JavaUtilConcurrentTLRAccess JdkInternals$Secrets",
          "jdk/internal/invoke/MhUtil JdkInternals",
          "jdk/internal/ref/CleanerFactory JdkInternals",
          "jdk/internal/util/ArraysSupport JdkInternals",
          "jdk/internal/vm/ThreadContainer JdkInternals$ThreadContainer",
          "jdk/internal/vm/SharedThreadContainer JdkInternals$ThreadContainer",
          "jdk/internal/vm/ThreadContainers JdkInternals");

  /**
   * Classes some of whose methods are replaced by static ones of the same name, which take the
   * receiver, if there is one, first.
   */
  private static final Map<String, String> METHODS =
      table(
          "dev/jmmcheck/memory/Spin SpinCalls",
          "java/lang/Class ClassCalls",
          "java/lang/ClassLoader ClassCalls",
          "java/lang/Object ObjectCalls",
          "java/lang/Runtime JdkInternals",
          "java/lang/System SystemCalls",
          "java/lang/invoke/MethodHandles HandleCalls",
          "java/lang/invoke/MethodHandles$Lookup HandleCalls",
          "java/lang/invoke/VarHandle HandleCalls",
          "java/time/Clock StandInClock",
          "java/util/concurrent/ForkJoinWorkerThread JdkInternals",
          "java/util/concurrent/TimeUnit TimeUnitCalls",
          "java/util/concurrent/atomic/AtomicIntegerFieldUpdater FieldUpdaters$OfInt",
          "java/util/concurrent/atomic/AtomicLongFieldUpdater FieldUpdaters$OfLong",
          "java/util/concurrent/atomic/AtomicReferenceFieldUpdater FieldUpdaters");

  /** The same, where the user's calls are treated otherwise than the JDK's. */
  private static final Map<String, String> METHODS_FOR_USERS =
      table(
          "java/lang/Runtime SystemCalls",
          "java/util/concurrent/locks/Condition WakeUpCalls",
          "java/util/concurrent/locks/LockSupport WakeUpCalls");

  /**
   * The classes whose instances {@link ShortcutRewriter} swaps, with the subclass that it takes.
   */
  private static final List<String> SHORTCUTS =
      List.of(
          "java/util/concurrent/CountDownLatch ShortcutLatch",
          "java/util/concurrent/Exchanger ShortcutExchanger",
          "java/util/concurrent/Semaphore ShortcutSemaphore",
          "java/util/concurrent/ThreadPoolExecutor ShortcutPool",
          "java/util/concurrent/ThreadPoolExecutor ShortcutFixedPool",
          "java/util/concurrent/ThreadPoolExecutor ShortcutCachedPool",
          "java/util/concurrent/locks/AbstractQueuedSynchronizer$ConditionObject ShortcutCondition",
          "java/util/concurrent/locks/StampedLock ShortcutStampedLock",
          "java/util/concurrent/locks/ReentrantLock ShortcutLock",
          "java/util/concurrent/locks/ReentrantReadWriteLock ShortcutReadWriteLock",
          "java/util/concurrent/locks/ReentrantReadWriteLock$ReadLock ShortcutReadWriteLock$Reading",
          "java/util/concurrent/locks/ReentrantReadWriteLock$WriteLock ShortcutReadWriteLock$Writing");

  private static final Map<String, String> ORIGINALS = new HashMap<>();

  static {
    for (Map.Entry<String, String> row : CLASSES.entrySet()) {
      ORIGINALS.putIfAbsent(row.getValue(), row.getKey());
    }
    for (String row : SHORTCUTS) {
      int space = row.indexOf(' ');
      ORIGINALS.put(Names.STAND_INS + row.substring(space + 1), row.substring(0, space));
    }
    ORIGINALS.put(Names.PLAIN_OBJECT, Names.OBJECT);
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

  /** The stand-in that holds the replacements for some methods of a class, if there is one. */
  static @Nullable String methodsOf(String original, Origin caller) {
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
