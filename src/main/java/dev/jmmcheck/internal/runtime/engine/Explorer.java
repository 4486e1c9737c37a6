package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.engine.Segment.Stop;
import dev.jmmcheck.internal.runtime.replay.Replayer;
import dev.jmmcheck.internal.runtime.run.Carrier;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Progress;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Trace;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Runs a whole search on its workers, and turns how it ended into findings. */
final class Explorer {
  /** Until then the other cores are better used by the JIT compiler. */
  private static final Duration LONG_SEARCH = Duration.ofSeconds(1);

  private static final int MAX_WORKERS = 256;

  private final Check check;
  private final Supervisor supervisor;
  private final WorkPool pool = new WorkPool();
  private final AtomicBoolean helped = new AtomicBoolean();

  Explorer(Check check, Supervisor supervisor) {
    this.check = check;
    this.supervisor = supervisor;
  }

  Findings soFar(String limit) {
    pool.close();
    return pool.total().findings(null, null, limit);
  }

  /** Is called from time to time on the caller's thread. */
  void reportProgress(Duration elapsed) {
    if (check.tuning().workers() == Tuning.AUTOMATIC && elapsed.compareTo(LONG_SEARCH) >= 0) {
      startHelpers(Runtime.getRuntime().availableProcessors());
    }
    Tally total = pool.total();
    check.tuning().onProgress().accept(new Progress(total.executions, total.share, elapsed));
  }

  Findings explore(Program program) {
    Trace guide;
    try (var worker = new Worker(check, program, supervisor, pool)) {
      if (check.tuning().workers() != Tuning.AUTOMATIC) {
        startHelpers(check.tuning().workers());
      }
      worker.work();
      Stop stop = pool.stop();
      if (stop == null || stop.ending() != Ending.FAILED) {
        return withoutFailure(stop);
      }
      // What has been found is reported, however late it is.
      supervisor.stopKeepingTime();
      guide = worker.guideTo(stop.where());
    } catch (InterruptedException e) {
      return soFar("the check was interrupted");
    } catch (Refusal refusal) {
      // A run that was cut short proves nothing against the scenario.
      if (supervisor.isStopping()) {
        return soFar(String.valueOf(supervisor.stopReason()));
      }
      throw refusal;
    } finally {
      pool.close();
    }
    Findings replayed = new Replayer(check, program, supervisor).confirm(guide);
    return pool.total().findings(replayed.failure(), replayed.thrown(), replayed.limitReached());
  }

  private Findings withoutFailure(@Nullable Stop stop) {
    if (stop == null) {
      Tally total = pool.total();
      return total.findings(
          null, null, total.executions > 0 ? null : "no execution ran to its end");
    }
    if (stop.error() instanceof Error error) {
      throw error;
    }
    if (stop.error() instanceof RuntimeException exception) {
      throw exception;
    }
    return soFar(String.valueOf(stop.limit()));
  }

  private void startHelpers(int workers) {
    if (!helped.getAndSet(true)) {
      for (int i = 1; i < Math.min(workers, MAX_WORKERS); i++) {
        new Carrier(this::help).start();
      }
    }
  }

  private void help() {
    try (var worker = new Worker(check, check.newProgram(), supervisor, pool)) {
      worker.work();
    } catch (InterruptedException | Refusal e) {
      // It holds no segment now. The first worker reports the same refusal, or does the work.
    }
  }
}
