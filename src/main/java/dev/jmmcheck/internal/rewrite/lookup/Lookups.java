package dev.jmmcheck.internal.rewrite.lookup;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Records what is asked of a {@link ClassPath}, and what each outline has been made from. */
final class Lookups {
  private final Map<String, Set<Lookup>> ofOutlines = new HashMap<>();
  private @Nullable Set<Lookup> current;

  void note(Lookup lookup) {
    if (current != null) {
      current.add(lookup);
    }
  }

  void noteClass(String name) {
    if (current != null) {
      current.add(new Lookup(name, false));
    }
  }

  Set<Lookup> of(Runnable action) {
    Set<Lookup> made = new LinkedHashSet<>();
    var unused =
        recordInto(
            made,
            () -> {
              action.run();
              return null;
            });
    return made;
  }

  @Nullable ClassInfo forOutline(String name, Supplier<@Nullable ClassInfo> maker) {
    Set<Lookup> made = new LinkedHashSet<>();
    ofOutlines.put(name, made);
    return recordInto(made, maker);
  }

  Set<Lookup> withThoseOfOutlines(Set<Lookup> direct) {
    Set<Lookup> all = new LinkedHashSet<>();
    for (var pending = new ArrayDeque<>(direct); !pending.isEmpty(); ) {
      Lookup next = pending.remove();
      if (all.add(next) && !next.ofSubstitute()) {
        pending.addAll(ofOutlines.getOrDefault(next.name(), Set.of()));
      }
    }
    return all;
  }

  private @Nullable ClassInfo recordInto(Set<Lookup> made, Supplier<@Nullable ClassInfo> action) {
    Set<Lookup> outer = current;
    current = made;
    try {
      return action.get();
    } finally {
      current = outer;
    }
  }
}
