package dev.jmmcheck.internal.catalogue;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The checks that can be run by name. */
public final class Catalogue {
  private static final List<Entry> ENTRIES =
      Stream.of(
              SpscEntries.all(),
              SerialExecutorEntries.all(),
              RefcountEntries.all(),
              LockEntries.all(),
              ContainerEntries.queues(),
              ContainerEntries.stacks(),
              ContainerEntries.deques(),
              SmallObjectEntries.all())
          .flatMap(List::stream)
          .toList();

  private Catalogue() {}

  /** Returns every entry, each variant after the structure that it varies. */
  public static List<Entry> entries() {
    return ENTRIES;
  }

  public static Optional<Entry> find(String name) {
    return ENTRIES.stream().filter(entry -> entry.name().equals(name)).findFirst();
  }
}
