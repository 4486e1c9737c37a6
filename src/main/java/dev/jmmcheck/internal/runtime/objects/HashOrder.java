package dev.jmmcheck.internal.runtime.objects;

import static dev.jmmcheck.internal.runtime.jvm.RawMemory.JVM;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.runtime.link.Linker;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells whether identity hashes decide the order in which a table of the JDK's is iterated. */
public final class HashOrder {
  /** A table's keys are nearly always of one kind. */
  private static final int KEYS_TO_INSPECT = 8;

  /** The field in which each set, view or wrapper keeps its table, or the next wrapper. */
  private static final Map<String, String> BACKING =
      Map.ofEntries(
          Map.entry("java.util.HashSet", "map"),
          Map.entry("java.util.HashMap$KeySet", "this$0"),
          Map.entry("java.util.HashMap$Values", "this$0"),
          Map.entry("java.util.HashMap$EntrySet", "this$0"),
          Map.entry("java.util.IdentityHashMap$KeySet", "this$0"),
          Map.entry("java.util.IdentityHashMap$Values", "this$0"),
          Map.entry("java.util.IdentityHashMap$EntrySet", "this$0"),
          Map.entry("java.util.Collections$SetFromMap", "m"),
          Map.entry("java.util.Collections$SynchronizedCollection", "c"),
          Map.entry("java.util.Collections$SynchronizedMap", "m"),
          Map.entry("java.util.Collections$UnmodifiableCollection", "c"),
          Map.entry("java.util.Collections$UnmodifiableMap", "m"),
          Map.entry("java.util.concurrent.ConcurrentHashMap$CollectionView", "map"),
          Map.entry("java.util.HashMap", "table"),
          Map.entry("java.util.concurrent.ConcurrentHashMap", "table"));

  private final Linker linker;
  private final Map<Class<?>, Long> backingOffsets = new HashMap<>();
  private final Map<Class<?>, Boolean> identityClasses = new HashMap<>();
  private final Map<Class<?>, NodeOffsets> nodeOffsets = new HashMap<>();

  private record NodeOffsets(long key, long next) {}

  public HashOrder(Linker linker) {
    this.linker = linker;
  }

  /** Looks at real memory only, so that it makes no event. */
  public boolean dependsOnIdentity(@Nullable Object collection) {
    Object next = collection;
    while (next != null && !(next instanceof LinkedHashMap)) {
      if (next.getClass().getName().startsWith("java.util.ImmutableCollections$")
          && !(next instanceof List<?>)) {
        // Their order changes with each start of the JVM.
        return next instanceof Map<?, ?> map
            ? map.size() > 1
            : next instanceof Collection<?> set && set.size() > 1;
      }
      if (next.getClass() == IdentityHashMap.class) {
        return ((Map<?, ?>) next).size() > 1;
      }
      if (next instanceof Object[] table) {
        return hasIdentityKeys(table);
      }
      long offset = backingOffsets.computeIfAbsent(next.getClass(), HashOrder::backingOffset);
      next = offset < 0 ? null : JVM.getReference(next, offset);
    }
    return false;
  }

  private boolean hasIdentityKeys(@Nullable Object[] table) {
    int keys = 0;
    boolean byIdentity = false;
    for (int i = 0; i < table.length && keys < KEYS_TO_INSPECT; i++) {
      Object node = table[i];
      while (node != null && keys++ < KEYS_TO_INSPECT) {
        NodeOffsets offsets = nodeOffsets.computeIfAbsent(node.getClass(), HashOrder::nodeOffsets);
        Object key = JVM.getReference(node, offsets.key());
        byIdentity |=
            key != null
                && identityClasses.computeIfAbsent(key.getClass(), this::inheritsIdentityHash);
        node = JVM.getReference(node, offsets.next());
      }
    }
    return byIdentity && keys > 1;
  }

  private boolean inheritsIdentityHash(Class<?> type) {
    ClassInfo outline = linker.traits(type).shadowOffset < 0 ? null : linker.program.outline(type);
    if (outline == null) {
      return linker.traits(type).hashesByIdentity;
    }
    return !outline.methods.containsKey("hashCode()I")
        && inheritsIdentityHash(Objects.requireNonNull(type.getSuperclass()));
  }

  private static long backingOffset(Class<?> type) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      String field = BACKING.get(Names.original(owner.getName()));
      if (field != null) {
        return JVM.objectFieldOffset(owner, field);
      }
    }
    return -1;
  }

  private static NodeOffsets nodeOffsets(Class<?> type) {
    Class<?> parent = type.getSuperclass();
    return parent != null && parent != Object.class
        ? nodeOffsets(parent)
        : new NodeOffsets(JVM.objectFieldOffset(type, "key"), JVM.objectFieldOffset(type, "next"));
  }
}
