package dev.jmmcheck.internal.catalogue;

import dev.jmmcheck.internal.catalogue.client.RefcountClients;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.structures.refcount.Arc;
import java.util.List;

/** The checks of the reference counts. */
final class RefcountEntries {
  private RefcountEntries() {}

  static List<Entry> all() {
    Parameter holders = new Parameter("holders", 1, 3);
    Entry arc =
        Entry.of(
                "arc",
                "Rust's reference count frees once, after every use",
                RefcountClients.class,
                "arc",
                holders)
            .small("2");
    return List.of(
        Entry.of(
                "keep-alive",
                "Folly's reference count frees once, after every use",
                RefcountClients.class,
                "keepAlive",
                holders)
            .small("2"),
        arc,
        arc.weakened(
            "arc-no-fence",
            "The last drop has no acquire fence",
            new ModeOverride(Arc.class.getName(), "drop", "acquire", 0, Mode.OPAQUE)));
  }
}
