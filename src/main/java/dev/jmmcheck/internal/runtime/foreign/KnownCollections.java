package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** What can be asked of the JDK's collections without running any of the scenario's code. */
final class KnownCollections {
  private static final long ACCESS_ORDER =
      RawMemory.JVM.objectFieldOffset(LinkedHashMap.class, "accessOrder");
  private static final Set<String> ENTRY_SETS =
      Set.of(
          "java.util.HashMap$EntrySet",
          "java.util.LinkedHashMap$LinkedEntrySet",
          "java.util.TreeMap$EntrySet");
  private static final Set<String> ENTRIES_WITH_FIXED_KEYS =
      Set.of(
          "java.util.HashMap$Node", "java.util.HashMap$TreeNode", "java.util.LinkedHashMap$Entry");

  private static final Set<String> SINGLE_STEPS =
      Set.of("iterator", "hasNext", "next", "remove", "getKey", "getValue", "setValue");

  private KnownCollections() {}

  /** A view is not asked, since it may be one of a collection of the scenario's own. */
  static boolean isEmpty(Object object) {
    Class<?> type = object.getClass();
    return type.getClassLoader() == null
        && type.getName().indexOf('$') < 0
        && (object instanceof Map<?, ?> map
            ? map.isEmpty()
            : object instanceof Collection<?> collection && collection.isEmpty());
  }

  static boolean isInAccessOrder(Object object) {
    return object instanceof LinkedHashMap<?, ?>
        && RawMemory.JVM.getBits(object, ACCESS_ORDER, ValueType.BOOLEAN) != 0;
  }

  static boolean readsFixedKey(Object receiver, LinkedSite site) {
    return receiver instanceof Map.Entry<?, ?>
        && site.site.operation().equals("getKey")
        && ENTRIES_WITH_FIXED_KEYS.contains(receiver.getClass().getName());
  }

  /** Goes over the entries that a call on a view may hand out other than one by one. */
  static void forEachEntry(Object view, LinkedSite site, Consumer<Object> action) {
    String call = site.site.operation();
    if (view instanceof Set<?> entries
        && !SINGLE_STEPS.contains(call)
        && ENTRY_SETS.contains(view.getClass().getName())) {
      entries.forEach(action);
    }
  }
}
