package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.audit.Audit;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import java.lang.reflect.Proxy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the engine needs to know of the class of an object. */
public final class Traits {
  public final Class<?> type;
  public final boolean hashesByIdentity;

  /** Whether it is a JDK class whose failed calls leave it as it was; see {@code Attempts}. */
  public final boolean makesAttempts;

  /** Whether it is a lock that {@code Locks} models, or the monitor that stands for one. */
  public final boolean isLock;

  /** Whether it is a thread, whose monitor the JVM uses too. */
  public final boolean isThread;

  /** Whether it is a pool's worker, which the pool keeps in a hash table of its own. */
  public final boolean isPoolWorker;

  /** Whether it is a foreign class whose instances never change, and hold nothing that does. */
  public final boolean isValue;

  /** Where instances keep their shadow, or -1 if their class is not rewritten. */
  public final long shadowOffset;

  /** The class itself, or the foreign superclass whose state a rewritten class inherits. */
  public final Class<?> foreignType;

  private final @Nullable LinkedField elements;

  /** Where a {@code ReentrantLock} keeps its shortcut, or -1 if this is none. */
  private final long lockShortcutOffset;

  Traits(Class<?> type, @Nullable LinkedField elements) {
    this.type = type;
    this.elements = elements;
    Class<?> root = null;
    Class<?> foreign = type;
    while (Program.hasDefined(foreign)) {
      root = foreign;
      foreign = Objects.requireNonNullElse(foreign.getSuperclass(), Object.class);
    }
    foreignType = foreign;
    boolean rewritten = root != null && !type.isHidden() && foreign != Proxy.class;
    shadowOffset =
        root != null && rewritten ? RawMemory.JVM.objectFieldOffset(root, Names.SHADOW_FIELD) : -1;
    isValue =
        root == null
            && (Enum.class.isAssignableFrom(type)
                || Audit.isValue(type.getName().replace('.', '/')));
    // What a queue of delayed elements gives depends on the time.
    makesAttempts =
        rewritten
            && Names.origin(Names.substitute(Names.original(type.getName()))) == Origin.JDK
            && !type.getName().contains("Delay");
    isThread = root != null && Names.original(root.getName()).equals("java.lang.Thread");
    isPoolWorker =
        Names.original(type.getName()).equals("java.util.concurrent.ThreadPoolExecutor$Worker");
    isLock = Names.isShortcutLock(type.getName());
    lockShortcutOffset =
        root != null && root.getName().equals("jmm.java.util.concurrent.locks.ReentrantLock")
            ? RawMemory.JVM.objectFieldOffset(root, Names.SHORTCUT_FIELD)
            : -1;
    hashesByIdentity = hashesByIdentity(type, rewritten);
  }

  /** Whether an object of this class is a lock that has passed its work on to {@code Locks}. */
  public boolean isShortcutLock(Object object) {
    return lockShortcutOffset >= 0
        && RawMemory.JVM.getReference(object, lockShortcutOffset) != null;
  }

  /** The kind of location of an array's elements. */
  public LinkedField elements() {
    return Objects.requireNonNull(elements);
  }

  private static boolean hashesByIdentity(Class<?> type, boolean rewritten) {
    if (rewritten) {
      // Every other rewritten class has been given a method of its own.
      return Enum.class.isAssignableFrom(type);
    }
    try {
      Class<?> declaring = type.getMethod("hashCode").getDeclaringClass();
      return declaring == Object.class || declaring == Enum.class;
    } catch (NoSuchMethodException e) {
      throw new LinkageError("every class has hashCode", e);
    }
  }
}
