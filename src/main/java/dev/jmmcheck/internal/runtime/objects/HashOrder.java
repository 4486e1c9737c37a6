package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.trace.Assumption;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the tables in which an identity hash has decided where something went, and gives the note
 * when their layout could show. A table is an array, or a concurrent map.
 */
public final class HashOrder {
  private final Linker linker;
  private final RunState run;
  private final Assumptions assumptions;
  private final IdentityHashMap<Object, Layout> tables = new IdentityHashMap<>();

  private static final class Layout {
    int firstHash;

    /** If not, it may still have keys in several cells. */
    boolean hasSeveralKeys;

    boolean mayWaitUnderLock;
  }

  public HashOrder(Linker linker, RunState run, Assumptions assumptions) {
    this.linker = linker;
    this.run = run;
    this.assumptions = assumptions;
  }

  public void reset() {
    if (!tables.isEmpty()) {
      tables.clear();
    }
  }

  /** Grows whenever the current thread uses an identity hash. */
  public int identityHashesUsed() {
    return run.current().identityHashes;
  }

  public boolean isMarked(Object table) {
    return !tables.isEmpty() && tables.containsKey(table);
  }

  /** Marks a table; {@code chained} says that the entry went behind another. */
  public void mark(Object table, boolean chained) {
    layoutOf(table, 0).hasSeveralKeys |= chained;
  }

  /** Marks the array that takes the place of a marked one. */
  public void markSuccessor(Object table, Object successor) {
    tables.put(successor, layoutOf(table, 0));
  }

  /** Says that code goes through the cells of a table in their order. */
  public void scan(Object table, @Nullable Object @Nullable [] cells) {
    Layout layout = tables.isEmpty() ? null : tables.get(table);
    if (layout != null
        && cells != null
        && assumptions.wants(Assumption.IDENTITY_HASH)
        && holdsMoreThan(layout.hasSeveralKeys ? 0 : cellsOfOneEntry(cells), cells)) {
      note();
    }
  }

  /** The order of {@code Set.of} and {@code Map.of} changes with each start of the JVM. */
  public void iterate(@Nullable Object collection) {
    if (collection != null
        && collection.getClass().getName().startsWith("java.util.ImmutableCollections$")
        && (collection instanceof Map<?, ?> map
            ? map.size() > 1
            : collection instanceof Set<?> set && set.size() > 1)) {
      note();
    }
  }

  /**
   * Says that a concurrent map is about to be changed at a key.
   *
   * @param nested whether the thread has locked one of that map's bins already
   */
  public void change(Object map, int hash, boolean byIdentity, boolean nested) {
    if (byIdentity || isMarked(map)) {
      Layout layout = layoutOf(map, hash);
      layout.hasSeveralKeys |= hash != layout.firstHash;
      if (nested || (layout.hasSeveralKeys && layout.mayWaitUnderLock)) {
        note();
      }
    }
  }

  /** Says that a function which ran under the lock of a bin could have waited for a thread. */
  public void mayHaveWaitedIn(Object map) {
    Layout layout = tables.get(map);
    if (layout != null) {
      layout.mayWaitUnderLock = true;
      if (layout.hasSeveralKeys) {
        note();
      }
    }
  }

  private Layout layoutOf(Object table, int hash) {
    Layout layout = tables.get(table);
    if (layout == null) {
      // Marks last for one run, so an initialiser that makes one has to run in each.
      var unused = assumptions.wants(Assumption.IDENTITY_HASH);
      layout = new Layout();
      layout.firstHash = hash;
      tables.put(table, layout);
    }
    return layout;
  }

  private void note() {
    assumptions.note(Assumption.IDENTITY_HASH, linker.engineSite("assume"));
  }

  /** A table without nodes may keep a value next to its key. */
  private static int cellsOfOneEntry(@Nullable Object[] cells) {
    return cells.getClass() == Object[].class ? 2 : 1;
  }

  /** Looks at real memory, so that it makes no event. */
  private static boolean holdsMoreThan(int limit, @Nullable Object[] cells) {
    int count = 0;
    for (int i = 0; i < cells.length && count <= limit; i++) {
      count += cells[i] == null ? 0 : 1;
    }
    return count > limit;
  }
}
