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
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Runs a whole search on its workers, and turns how it ended into findings. */
final class Explorer {
  /** Until then the other cores are better used by the JIT compiler. */
  private static final Duration LONG_SEARCH = Duration.ofSeconds(1);

  private static final int MAX_WORKERS = 256;

  // How long the estimate may take once the time is up.
  private static final Duration SHORTEST_ESTIMATE = Duration.ofMillis(1_500);
  private static final Duration LONGEST_ESTIMATE = Duration.ofSeconds(2);

  private final Check check;
  private final Program program;
  private final Supervisor supervisor;
  private final WorkPool pool;
  private final BugsFirst bugsFirst;
  private final AtomicBoolean helped = new AtomicBoolean();
  private final long start = System.nanoTime();

  Explorer(Check check, Program program, Supervisor supervisor) {
    this.check = check;
    this.program = program;
    this.supervisor = supervisor;
    pool = new WorkPool(check);
    bugsFirst = new BugsFirst(check, program, supervisor);
  }

  Findings soFar(@Nullable String limit) {
    pool.close();
    String why = pool.whyIncomplete(limit);
    return pool.total()
        .findings(null, null, why)
        .withSamples(why == null ? 0 : bugsFirst.samples());
  }

  /** Is called from time to time on the caller's thread. */
  void reportProgress(Duration elapsed) {
    if (check.tuning().workers() == Tuning.AUTOMATIC && elapsed.compareTo(LONG_SEARCH) >= 0) {
      startHelpers(Runtime.getRuntime().availableProcessors());
    }
    Tally total = pool.total();
    double whole = bugsFirst.estimatedWork();
    double share =
        total.work() < whole && Double.isFinite(whole) ? total.work() / whole : Double.NaN;
    check.tuning().onProgress().accept(new Progress(total.executions, share, elapsed));
  }

  Findings explore() {
    try (bugsFirst;
        var worker = new Worker(check, program, supervisor, pool)) {
      if (check.tuning().workers() != Tuning.AUTOMATIC) {
        startHelpers(check.tuning().workers());
      }
      worker.work(this::lookForBugs);
      lookForBugs();
      Stop stop = pool.stop();
      if (bugsFirst.failure() == null && stop != null && stop.ending() == Ending.FAILED) {
        return supervisor.untimed(() -> confirm(worker.guideTo(stop.where())));
      }
      Findings findings = bugsFirst.failure() == null ? withoutFailure(stop) : null;
      Findings sampled = bugsFirst.failure();
      return sampled != null ? sampled : Objects.requireNonNull(findings);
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
  }

  private void lookForBugs() {
    bugsFirst.catchUp(pool.sequentialWork(), pool.weight());
    if (bugsFirst.failure() != null) {
      pool.close();
    }
  }

  private Findings confirm(Trace guide) {
    Findings replayed = new Replayer(check, program, supervisor).confirm(guide);
    return pool.total().findings(replayed.failure(), replayed.thrown(), replayed.limitReached());
  }

  /** It may still find a failure, by random executions. */
  private Findings withoutFailure(@Nullable Stop stop) {
    if (stop != null && stop.error() instanceof Error error) {
      throw error;
    }
    if (stop != null && stop.error() instanceof RuntimeException exception) {
      throw exception;
    }
    String limit = stop == null ? null : String.valueOf(stop.limit());
    if (limit != null && supervisor.isOutOfTime()) {
      Duration elapsed = Duration.ofNanos(System.nanoTime() - start);
      Duration moment =
          Collections.min(List.of(SHORTEST_ESTIMATE.plus(elapsed.dividedBy(20)), LONGEST_ESTIMATE));
      return soFar(limit)
          .withOutlook(
              supervisor.withExtraTime(moment, () -> bugsFirst.outlook(pool.total(), elapsed)));
    }
    if (pool.whyIncomplete(limit) != null) {
      bugsFirst.afterLimit();
    }
    return soFar(limit);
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
      worker.work(() -> {});
    } catch (InterruptedException | Refusal e) {
      // It holds no segment now. The first worker reports the same refusal, or does the work.
    }
  }
}
