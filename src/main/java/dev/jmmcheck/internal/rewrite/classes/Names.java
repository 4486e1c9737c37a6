package dev.jmmcheck.internal.rewrite.classes;

import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.Remapper;

/**
 * Decides what becomes of each class that a scenario names.
 *
 * <ul>
 *   <li>The scenario's classes are rewritten under their own names. One in a package that means
 *       something to the engine is renamed, so that a name here does tell whose a class is.
 *   <li>A JDK class that synchronises in Java is copied and rewritten under a prefix, since no
 *       loader but the JDK's may define {@code java.*}.
 *   <li>A JDK class that synchronises inside the JVM is replaced by a stand-in.
 *   <li>The rest of the JDK and the assertion libraries are foreign: their classes are the real
 *       ones, and the engine interprets their bytecode.
 * </ul>
 */
public final class Names {
  /** The synthetic field in which an object keeps the engine's record of it. */
  public static final String SHADOW_FIELD = "jmm$shadow";

  /** The synthetic field in which one of the JDK's synchronisers or pools keeps its shortcut. */
  public static final String SHORTCUT_FIELD = "jmm$shortcut";

  /** The static method that a class initialiser becomes, so that it can run in each execution. */
  public static final String INITIALIZER = "jmm$initialize";

  /** Starts the name of a method that the rewriter adds, which reports leave out. */
  public static final String ADDED_METHOD = "lambda$reference$";

  public static final String OBJECT = "java/lang/Object";
  public static final String HOOKS = "dev/jmmcheck/internal/runtime/hooks/Hooks";
  public static final String CALL_HOOKS = "dev/jmmcheck/internal/runtime/hooks/CallHooks";
  public static final String LOADING_HOOKS = "dev/jmmcheck/internal/runtime/hooks/LoadingHooks";
  public static final String HANDLE_HOOKS = "dev/jmmcheck/internal/runtime/hooks/HandleHooks";
  public static final String FEATURE_HOOKS = "dev/jmmcheck/internal/runtime/hooks/FeatureHooks";
  private static final String BYTE_HOOKS = "dev/jmmcheck/internal/runtime/hooks/ByteHooks";
  private static final String POOL_COPY_HOOKS = "dev/jmmcheck/internal/runtime/hooks/PoolCopyHooks";
  public static final String GUARD_HOOKS = "dev/jmmcheck/internal/runtime/hooks/GuardHooks";
  public static final String LOGGING_HOOKS = "dev/jmmcheck/internal/runtime/hooks/LoggingHooks";
  public static final String PROBE = "dev/jmmcheck/internal/probe/Probe";
  public static final String PROBE_HOOKS = "dev/jmmcheck/internal/runtime/hooks/ProbeHooks";
  public static final String ASSUMPTION_HOOKS =
      "dev/jmmcheck/internal/runtime/hooks/AssumptionHooks";
  public static final String MEMORY = "dev/jmmcheck/memory/";
  public static final String STAND_INS = "dev/jmmcheck/internal/standin/";
  public static final String UNSAFE = STAND_INS + "platform/StandInUnsafe";
  public static final String COPY_PREFIX = "jmm/";
  public static final String ATOMICS = "jmm/java/util/concurrent/atomic/";

  /** Starts the name of a class that {@code Trampolines} has written. */
  public static final String TRAMPOLINE = "jmm$Trampoline";

  /** Starts the name of the class of a method's resumable copy. */
  public static final String RESUMABLE_PREFIX = "jmm$resumable/";

  private static final String RENAMED_PREFIX = "jmm$user/";
  private static final String INTRINSICS = "dev/jmmcheck/internal/runtime/hooks/Intrinsics";
  private static final String SPEC = "dev/jmmcheck/spec/";

  private static final Set<String> ASSERTION_LIBRARIES =
      Set.of("org/junit/", "org/opentest4j/", "org/assertj/", "org/hamcrest/");

  public static final Remapper REMAPPER =
      new Remapper(Opcodes.ASM9) {
        @Override
        public String map(String name) {
          if (isUsersInReservedPackage(name)) {
            return renamed(name);
          }
          String replacement = Substitutes.standInFor(name);
          if (replacement != null) {
            return replacement;
          }
          return Substitutes.isCopied(name) ? COPY_PREFIX + name : name;
        }
      };

  private Names() {}

  /** The binary name that the user knows a class by. */
  public static String original(String binaryName) {
    String name = binaryName.replace('.', '/');
    String replaced = Substitutes.originalOf(name);
    if (replaced == null && name.startsWith(STAND_INS)) {
      // Traces name these classes, so the name must not depend on how the stand-ins are packaged.
      replaced = STAND_INS + name.substring(name.lastIndexOf('/') + 1);
    }
    return Objects.requireNonNullElse(replaced, resource(name)).replace('/', '.');
  }

  /** The binary name of the class that rewritten code uses in place of this one. */
  public static String substitute(String binaryName) {
    return REMAPPER.map(binaryName.replace('.', '/')).replace('/', '.');
  }

  /** Whether this binary or internal name is that of a stand-in. */
  public static boolean isStandIn(String className) {
    return className.replace('.', '/').startsWith(STAND_INS);
  }

  /** Whether this binary name is that of the stand-in of ReentrantLock, or of its monitor. */
  public static boolean isShortcutLock(String binaryName) {
    return binaryName.replace('.', '/').startsWith(STAND_INS + "shortcut/ShortcutLock");
  }

  /** Whose code the class with this binary or internal name is, if it is rewritten. */
  public static Origin origin(String className) {
    String name = className.replace('.', '/');
    if (name.startsWith(MEMORY)
        || name.startsWith(SPEC)
        || name.startsWith(STAND_INS)
        || name.startsWith(ATOMICS + "Atomic")) {
      return Origin.WRAPPER;
    }
    return isCopy(name) ? Origin.JDK : Origin.USER;
  }

  /** Whether an object of this class is a single location, which reports name after its holder. */
  public static boolean isCell(ClassInfo type) {
    return Cells.isCell(type.name);
  }

  /** Whether this internal name is that of a rewritten copy of a JDK class. */
  public static boolean isCopy(String name) {
    return name.startsWith(COPY_PREFIX + "java/");
  }

  /** The name under which a user's class is not taken for one of the engine's. */
  public static String renamed(String name) {
    return RENAMED_PREFIX + name;
  }

  public static boolean isRenamed(String name) {
    return name.startsWith(RENAMED_PREFIX);
  }

  /** The class whose bytes a rewritten class is made from, or the file behind a resource's name. */
  public static String resource(String name) {
    if (isRenamed(name)) {
      return name.substring(RENAMED_PREFIX.length());
    }
    return isCopy(name) ? name.substring(COPY_PREFIX.length()) : name;
  }

  public static boolean isEngineClass(String name) {
    return name.equals(HOOKS)
        || name.equals(CALL_HOOKS)
        || name.equals(BYTE_HOOKS)
        || name.equals(LOADING_HOOKS)
        || name.equals(HANDLE_HOOKS)
        || name.equals(FEATURE_HOOKS)
        || name.equals(POOL_COPY_HOOKS)
        || name.equals(GUARD_HOOKS)
        || name.equals(LOGGING_HOOKS)
        || name.equals(PROBE_HOOKS)
        || name.equals(ASSUMPTION_HOOKS)
        || name.equals(INTRINSICS);
  }

  /**
   * Whether a class that is not rewritten belongs to JUnit or a library like it. Of any other class
   * the name says nothing.
   */
  public static boolean isAssertionLibrary(String name) {
    return ASSERTION_LIBRARIES.stream().anyMatch(name::startsWith);
  }

  /** Whether a descriptor names a copy or a stand-in, which foreign code has never heard of. */
  public static boolean mentionsSubstitute(String descriptor) {
    return descriptor.contains("L" + COPY_PREFIX + "java/") || descriptor.contains("L" + STAND_INS);
  }

  /** Whether a message of the JVM's names a class that only rewriting has brought in. */
  public static boolean isSubstituteNamedIn(String message) {
    String text = message.replace('.', '/');
    return text.contains(COPY_PREFIX + "java/")
        || text.contains(RENAMED_PREFIX)
        || text.contains(RESUMABLE_PREFIX)
        || text.contains(STAND_INS)
        || text.contains(HOOKS.substring(0, HOOKS.lastIndexOf('/')));
  }

  /** The name of a type, free of anything that differs between runs or JDKs. */
  public static String typeName(Class<?> type) {
    if (type.isArray()) {
      return typeName(type.getComponentType()) + "[]";
    }
    if (Proxy.isProxyClass(type)) {
      return "proxy";
    }
    return type.isHidden() ? "lambda" : original(type.getName());
  }

  private static boolean isUsersInReservedPackage(String name) {
    boolean ours = name.startsWith(MEMORY) || name.startsWith(SPEC) || name.startsWith(STAND_INS);
    return ours ? !ShippedClasses.has(name) : isCopy(name) || isRenamed(name);
  }
}
