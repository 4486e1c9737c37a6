package dev.jmmcheck.internal.rewrite.classes;

import java.util.Set;

/** The classes whose objects are a single location, which reports name after its holder. */
public final class Cells {
  public static final Set<String> OF_LAYER =
      Set.of(Names.MEMORY + "IntCell", Names.MEMORY + "LongCell", Names.MEMORY + "RefCell");
  public static final Set<String> SIMPLE_ATOMICS =
      Set.of(
          Names.ATOMICS + "AtomicBoolean",
          Names.ATOMICS + "AtomicInteger",
          Names.ATOMICS + "AtomicLong",
          Names.ATOMICS + "AtomicReference");

  private Cells() {}

  public static boolean isCell(String name) {
    return OF_LAYER.contains(name) || SIMPLE_ATOMICS.contains(name);
  }
}
