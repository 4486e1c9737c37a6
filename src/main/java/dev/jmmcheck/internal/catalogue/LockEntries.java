package dev.jmmcheck.internal.catalogue;

import dev.jmmcheck.internal.catalogue.client.LockClients;
import dev.jmmcheck.internal.catalogue.client.TurnClients;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.trace.Violation;
import dev.jmmcheck.structures.lock.GlibcRwLock;
import java.util.List;

/** The checks of the locks. */
final class LockEntries {
  private LockEntries() {}

  static List<Entry> all() {
    Parameter[] sizes = {new Parameter("readers", 0, 2), new Parameter("writers", 1, 1)};
    Class<?> client = LockClients.class;
    Entry glibc =
        Entry.of(
                "glibc-rwlock",
                "glibc's reader-writer lock, with its listing repaired",
                client,
                "glibc",
                sizes)
            .small("1", "1");
    return List.of(
        Entry.of(
                "rw-spinlock",
                "Folly's reader-writer spinlock, with downgrade",
                client,
                "spinLock",
                sizes)
            .small("1", "1"),
        glibc,
        Entry.of(
                "glibc-rwlock-inverted-wait",
                "As printed, a reader waits for the wrong phase",
                client,
                "glibcInvertedWait",
                sizes)
            .small("1", "1")
            .failing(Violation.Kind.DATA_RACE),
        Entry.of(
                "glibc-rwlock-no-handover",
                "As printed, the last reader never hands over to the writer",
                client,
                "glibcNoHandover",
                sizes)
            .small("1", "1")
            .failing(Violation.Kind.LIVELOCK),
        glibc.weakened(
            "glibc-rwlock-opaque-wait",
            "As printed, the writer's last wait does not acquire",
            new ModeOverride(
                GlibcRwLock.class.getName(), "inWritePhase", "getAcquire", 0, Mode.OPAQUE)),
        Entry.of(
                "turn-sequencer",
                "Folly's turn sequencer lets threads through in order",
                TurnClients.class,
                "sequencer",
                new Parameter("turns", 1, 4))
            .small("2"));
  }
}
