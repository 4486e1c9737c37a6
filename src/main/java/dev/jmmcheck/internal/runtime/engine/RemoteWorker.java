package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.scenario.Refusal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A {@link Worker} for a cluster's tasks, which may call it from any thread, one at a time. */
public final class RemoteWorker implements AutoCloseable {
  private final BlockingQueue<Consumer<Worker>> requests = new LinkedBlockingQueue<>();
  private final Thread supervising;
  private volatile CompletableFuture<List<Slice>> answer = new CompletableFuture<>();
  private volatile @Nullable Throwable cause;
  private volatile boolean closed;

  public RemoteWorker(Check check) {
    supervising = new Thread(() -> supervise(check), "jmmcheck-supervisor");
    supervising.setDaemon(true);
    supervising.start();
  }

  /**
   * Explores the items in turn, until the time is up or one meets a stop.
   *
   * @return a slice for each that was begun. After a stop that is an error, this worker is closed.
   */
  public List<Slice> explore(List<WorkItem> items, Duration timeSlice) throws InterruptedException {
    var slices = new CompletableFuture<List<Slice>>();
    answer = slices;
    Throwable earlier = cause;
    if (earlier != null) {
      slices.completeExceptionally(earlier);
    }
    requests.add(worker -> slices.complete(explore(worker, items, timeSlice)));
    try {
      return slices.get();
    } catch (ExecutionException e) {
      close();
      if (e.getCause() instanceof Refusal refusal) {
        return List.of(Slice.refused(items.get(0), refusal.getMessage()));
      }
      throw new IllegalStateException("the engine has failed: " + e.getCause(), e);
    } catch (InterruptedException e) {
      close();
      throw e;
    }
  }

  public boolean isClosed() {
    return closed;
  }

  @Override
  public void close() {
    closed = true;
    requests.add(worker -> {});
    supervising.interrupt();
  }

  private List<Slice> explore(Worker worker, List<WorkItem> items, Duration timeSlice) {
    long end = System.nanoTime() + timeSlice.toNanos();
    Budget budget = (work, canBeSplit) -> System.nanoTime() - end >= 0;
    List<Slice> slices = new ArrayList<>();
    for (WorkItem item : items) {
      Slice slice;
      try {
        slice = worker.explore(item, budget);
      } catch (Refusal refusal) {
        close();
        slice = Slice.refused(item, refusal.getMessage());
      }
      slices.add(slice);
      if (slice.stop() != null || budget.isSpent(0, false)) {
        break;
      }
    }
    return slices;
  }

  private void supervise(Check check) {
    var supervisor = new Supervisor(null);
    try {
      supervisor.run(() -> serve(check, supervisor), reason -> false, elapsed -> {});
      fail(new IllegalStateException("the worker is closed"));
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  private void fail(Throwable thrown) {
    cause = thrown;
    answer.completeExceptionally(thrown);
  }

  private boolean serve(Check check, Supervisor supervisor) {
    try (var worker = new Worker(check, check.newProgram(), supervisor)) {
      while (!closed) {
        requests.take().accept(worker);
      }
      return true;
    } catch (InterruptedException e) {
      return false;
    }
  }
}
