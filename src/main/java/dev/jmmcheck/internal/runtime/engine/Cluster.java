package dev.jmmcheck.internal.runtime.engine;

import java.time.Duration;
import java.util.List;

/** Runs {@link RemoteWorker}s somewhere else. Scheduling and retries are its own business. */
public interface Cluster {
  /** How many tasks it can run at once just now. */
  int cores();

  /** Gives each task to {@link RemoteWorker#explore}, and returns their answers in order. */
  List<List<Slice>> explore(List<List<WorkItem>> tasks, Duration timeSlice);
}
