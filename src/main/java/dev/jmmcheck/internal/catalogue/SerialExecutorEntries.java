package dev.jmmcheck.internal.catalogue;

import dev.jmmcheck.internal.catalogue.client.SerialExecutorClients;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.trace.Violation;
import dev.jmmcheck.structures.executor.SerialExecutor;
import java.util.List;

/** The checks of the serial executor. */
final class SerialExecutorEntries {
  private SerialExecutorEntries() {}

  static List<Entry> all() {
    Parameter[] sizes = {new Parameter("adders", 1, 2), new Parameter("tasks", 1, 3)};
    Class<?> client = SerialExecutorClients.class;
    Entry executor =
        Entry.of(
            "serial-executor",
            "Folly's serial executor runs each task once, alone and in order",
            client,
            "addAndDrop",
            sizes);
    return List.of(
        executor,
        executor.weakened(
            "serial-executor-no-release",
            "The counter's decrement does not release",
            new ModeOverride(
                SerialExecutor.class.getName(), "run", "getAndAddRelease", 0, Mode.OPAQUE)),
        Entry.of(
                "serial-executor-nonblocking-dequeue",
                "The dequeue does not wait, and finds the queue empty",
                client,
                "nonblockingDequeue",
                sizes)
            .failing(Violation.Kind.ASSERTION),
        Entry.of(
                "serial-executor-flag",
                "A flag in place of the counter loses a task",
                client,
                "flag",
                sizes)
            .failing(Violation.Kind.ASSERTION));
  }
}
