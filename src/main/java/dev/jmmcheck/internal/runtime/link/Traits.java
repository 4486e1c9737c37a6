package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.ForeignTypes;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Comparator;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Spliterator;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;

/** What the engine needs to know of the class of an object. */
public final class Traits {
  /** The state that foreign code can reach in an object without any hook seeing it. */
  public enum Hidden {
    NOTHING,
    ARRAY,
    COLLECTION,
    /** An iterator or a stream. */
    CURSOR,
    OTHER
  }

  public final Class<?> type;
  public final Hidden hidden;
  public final boolean hashesByIdentity;

  /** Whether it is a JDK class whose failed calls leave it as it was; see {@code Attempts}. */
  public final boolean makesAttempts;

  /** Whether it is a lock that {@code Locks} models, or the monitor that stands for one. */
  public final boolean isLock;

  /** Whether it is a thread, whose monitor the JVM uses too. */
  public final boolean isThread;

  /** Whether every call takes the object's own monitor. */
  public final boolean locksItself;

  /** Where a synchronized wrapper keeps the object whose monitor it takes, or -1. */
  public final long mutexOffset;

  /** Where instances keep their shadow, or -1 if their class is not rewritten. */
  public final long shadowOffset;

  /** The class itself, or the foreign superclass whose state a rewritten class inherits. */
  final Class<?> foreignType;

  /** The kind of location of the hidden state: an array's elements, or a foreign object. */
  public @Nullable LinkedField state;

  Traits(Class<?> type) {
    this.type = type;
    Class<?> root = null;
    Class<?> foreign = type;
    while (!foreign.isArray() && foreign.getClassLoader() instanceof Program) {
      root = foreign;
      foreign = Objects.requireNonNull(foreign.getSuperclass());
    }
    foreignType = foreign;
    boolean rewritten = root != null && !type.isHidden() && foreign != Proxy.class;
    shadowOffset =
        root != null && rewritten ? RawMemory.JVM.objectFieldOffset(root, Names.SHADOW_FIELD) : -1;
    hidden = Names.isStandIn(type.getName()) ? Hidden.NOTHING : hiddenStateOf(foreign);
    // What a queue of delayed elements gives depends on the time.
    makesAttempts =
        rewritten
            && Names.origin(Names.substitute(Names.original(type.getName()))) == Origin.JDK
            && !type.getName().contains("Delay");
    isThread = root != null && Names.original(root.getName()).equals("java.lang.Thread");
    isLock = Names.isShortcutLock(type.getName());
    locksItself = ForeignTypes.locksItself(type.getName().replace('.', '/'));
    mutexOffset = mutexOffsetOf(type);
    hashesByIdentity = hashesByIdentity(type, rewritten);
  }

  public LinkedField state() {
    return Objects.requireNonNull(state);
  }

  private static long mutexOffsetOf(Class<?> type) {
    if (!type.getName().startsWith("java.util.Collections$Synchronized")) {
      return -1;
    }
    Class<?> parent = Objects.requireNonNull(type.getSuperclass());
    return parent == Object.class
        ? RawMemory.JVM.objectFieldOffset(type, "mutex")
        : mutexOffsetOf(parent);
  }

  private static Hidden hiddenStateOf(Class<?> type) {
    String name = type.getName().replace('.', '/');
    if (type.isArray()) {
      return Hidden.ARRAY;
    }
    if (isAny(type, Iterator.class, Spliterator.class, BaseStream.class, Enumeration.class)
        && !name.startsWith("java/util/Collections$Empty")) {
      return Hidden.CURSOR;
    }
    if (ForeignTypes.isStateless(name)
        || ForeignTypes.isImmutable(name)
        || Names.isAssertionLibrary(name)
        || type.isHidden()
        || isAny(type, Throwable.class, Enum.class, ClassLoader.class, Comparator.class)) {
      return Hidden.NOTHING;
    }
    return isAny(type, Collection.class, Map.class, Map.Entry.class)
        ? Hidden.COLLECTION
        : Hidden.OTHER;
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

  private static boolean isAny(Class<?> type, Class<?>... supertypes) {
    for (Class<?> supertype : supertypes) {
      if (supertype.isAssignableFrom(type)) {
        return true;
      }
    }
    return false;
  }
}
