package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.ForeignTypes;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.Traits;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Finds the mutable foreign objects that a collection or a record holds, into which {@code equals},
 * {@code hashCode} and {@code toString} go on. It follows fields, since a method might run the
 * scenario's code.
 */
final class Contents {
  /** The fields that hold what a wrapper locks, or the views that a map keeps. */
  private static final Set<String> NO_CONTENTS =
      Set.of("mutex", "keySet", "values", "entrySet", "navigableKeySet", "descendingMap");

  private final Linker linker;
  private final IdentityHashMap<Class<?>, List<Long>> referenceOffsets = new IdentityHashMap<>();

  Contents(Linker linker) {
    this.linker = linker;
  }

  /** The nearest such objects, not those that they hold in their turn. */
  List<Object> of(Object holder) {
    List<Object> found = new ArrayList<>();
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> pending = new ArrayDeque<>();
    seen.add(holder);
    for (Object next = holder; next != null; next = pending.poll()) {
      for (Object held : referencesIn(next)) {
        if (isForeign(held.getClass()) && seen.add(held)) {
          boolean part =
              held instanceof Object[]
                  || held instanceof Map.Entry<?, ?>
                  || held.getClass().getName().equals("java.util.LinkedList$Node")
                  || linker.traits(held.getClass()).hidden == Traits.Hidden.NOTHING;
          if (part) {
            pending.add(held);
          } else if (isValue(held)) {
            found.add(held);
          }
        }
      }
    }
    return found;
  }

  private List<Object> referencesIn(Object object) {
    List<Object> references = new ArrayList<>();
    if (object instanceof Object[] array) {
      Collections.addAll(references, array);
    } else {
      for (long offset : referenceOffsets.computeIfAbsent(object.getClass(), Contents::offsetsIn)) {
        references.add(RawMemory.JVM.getReference(object, offset));
      }
    }
    references.removeIf(Objects::isNull);
    return references;
  }

  private static List<Long> offsetsIn(Class<?> type) {
    List<Long> offsets = new ArrayList<>();
    for (Class<?> next = type; next != null; next = next.getSuperclass()) {
      boolean followed =
          next.isRecord() || (next.getPackageName().equals("java.util") && !next.isHidden());
      for (Field field : followed ? next.getDeclaredFields() : new Field[0]) {
        boolean outer =
            field.isSynthetic() || (!next.isRecord() && NO_CONTENTS.contains(field.getName()));
        if (!field.getType().isPrimitive() && !Modifier.isStatic(field.getModifiers()) && !outer) {
          offsets.add(RawMemory.JVM.objectFieldOffset(next, field.getName()));
        }
      }
    }
    return offsets;
  }

  private static boolean isForeign(Class<?> type) {
    return type.isArray()
        || !(type.getClassLoader() instanceof Program
            || ForeignTypes.isLeaf(type.getName().replace('.', '/')));
  }

  /** Other objects are compared and printed by their identity. */
  static boolean isValue(Object object) {
    return object instanceof Collection<?>
        || object instanceof Map<?, ?>
        || object instanceof CharSequence
        || object instanceof BitSet
        || object instanceof Date;
  }
}
