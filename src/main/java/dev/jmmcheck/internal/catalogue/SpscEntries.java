package dev.jmmcheck.internal.catalogue;

import dev.jmmcheck.internal.catalogue.client.SpscClients;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.structures.queue.SpscQueue;
import java.util.List;

/** The checks of the queues with one producer and one consumer. */
final class SpscEntries {
  private SpscEntries() {}

  static List<Entry> all() {
    Parameter[] sizes = {new Parameter("slots", 2, 3), new Parameter("items", 1, 7)};
    Entry queue =
        Entry.of(
            "spsc-queue",
            "Folly's one-producer queue hands over mutable items in order",
            SpscClients.class,
            "queue",
            sizes);
    return List.of(
        queue,
        queue.weakened(
            "spsc-queue-opaque-publish",
            "The write index is stored opaquely",
            new ModeOverride(SpscQueue.class.getName(), "write", "setRelease", 0, Mode.OPAQUE)),
        Entry.of(
            "spsc-ring",
            "A ring writes only empty slots and reads only full ones",
            SpscClients.class,
            "ring",
            sizes));
  }
}
