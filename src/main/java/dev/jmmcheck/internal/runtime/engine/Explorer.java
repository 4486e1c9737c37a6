package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.replay.Replayer;
import dev.jmmcheck.internal.runtime.run.Carrier;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Progress;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Outlook;
import dev.jmmcheck.internal.trace.Trace;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Runs a search, or a shard of it, on its workers, and turns how it ended into findings. */
final class Explorer {
  /** Until then the other cores are better used by the JIT compiler. */
  private static final Duration LONG_SEARCH = Duration.ofSeconds(1);

  private static final int MAX_WORKERS = 256;
  private static final long WORK_PER_SLICE = 30_000;
  private static final Duration PAUSE_BESIDE_CLUSTER = Duration.ofMillis(50);

  private static final String LATE_RESTART =
      "the search has to start again in every shard; merge says how";

  // How long the estimate may take once the time is up.
  private static final Duration SHORTEST_ESTIMATE = Duration.ofMillis(1_500);
  private static final Duration LONGEST_ESTIMATE = Duration.ofSeconds(2);

  private final Check check;
  private final @Nullable Dealing dealing;
  private final @Nullable Shard shard;
  private final @Nullable Cluster cluster;
  private final Program program;
  private final Supervisor supervisor;
  private final WorkPool pool;
  private final BugsFirst bugsFirst;
  private final Checkpoints checkpoints;
  private final AtomicBoolean helped = new AtomicBoolean();
  private final long start = System.nanoTime();
  private final Duration timeOfEarlierProcesses;
  private final Round roundAtStart;
  private final WorkPool.Counts countsAtStart;

  Explorer(Check check, Division division, @Nullable Dealing dealing) {
    this.check = check;
    this.dealing = dealing;
    shard = dealing == null ? null : dealing.shard();
    cluster = division.cluster();
    program = check.newProgram();
    supervisor = new Supervisor(check.limits().timeout());
    SearchState state =
        Objects.requireNonNullElse(division.start(), SearchState.atStartOf(Round.first(check)));
    pool = new WorkPool(state, check.limits(), dealing);
    bugsFirst = new BugsFirst(check, program, supervisor, state.sampling());
    timeOfEarlierProcesses = Duration.ofMillis(state.millis());
    checkpoints =
        new Checkpoints(division.checkpoint(), () -> pool.state(bugsFirst.position(), timeInAll()));
    roundAtStart = pool.round();
    countsAtStart = pool.counts();
  }

  Findings run() {
    checkpoints.save();
    Findings findings;
    try {
      findings = supervisor.run(this::explore, this::soFar, this::poll);
    } finally {
      pool.close();
      checkpoints.save();
    }
    return RaceListing.addTo(findings, check, program);
  }

  ShardEnd shardEnd(Findings findings) {
    Findings sampled = bugsFirst.failure();
    if (sampled != null) {
      sampled = findings.samples() > 0 ? findings : RaceListing.addTo(sampled, check, program);
    }
    return new ShardEnd(findings, sampled, null, pool.share(bugsFirst.due()));
  }

  /** Whether this process has added anything to the search. */
  boolean hasSearched() {
    return pool.round().isAfter(roundAtStart) || !pool.counts().equals(countsAtStart);
  }

  Findings soFar(@Nullable String limit) {
    if (limit != null) {
      pool.halt(limit, null, Totals.NONE);
    }
    if (limit == null && !pool.hasPassed()) {
      throw new IllegalStateException("the search has ended with work left");
    }
    Tally total = pool.total();
    String why =
        shard != null && limit == null
            ? "this is only shard " + shard + "; merge gives the result, from the --json of each"
            : pool.round().whyIncomplete(total, limit, check.limits());
    return total.findings(null, null, why).withSamples(why == null ? 0 : bugsFirst.samples());
  }

  /** Is called from time to time on the caller's thread. */
  private void poll(Duration elapsed) {
    if (check.tuning().workers() == Tuning.AUTOMATIC && elapsed.compareTo(LONG_SEARCH) >= 0) {
      startHelpers(Runtime.getRuntime().availableProcessors());
    }
    pool.askForReports();
    checkpoints.saveIfDue();
    WorkPool.Counts counts = pool.counts();
    double whole = bugsFirst.estimatedWork() / (shard == null ? 1 : shard.count());
    double share =
        counts.work() < whole && Double.isFinite(whole) ? counts.work() / whole : Double.NaN;

    check.tuning().onProgress().accept(new Progress(counts.executions(), share, timeInAll()));
  }

  private Duration timeInAll() {
    return timeOfEarlierProcesses.plusNanos(System.nanoTime() - start);
  }

  private Findings explore() {
    try (bugsFirst;
        var worker = new Worker(check, program, supervisor)) {
      search(worker);
      lookForBugs();
      Segment stopped = pool.stopped();
      Stop stop = stopped == null ? null : stopped.stop;
      // Once time has run out, a failure is worth more than saying so, unless the search goes on.
      boolean counts = pool.haltReason() == null || !checkpoints.areWanted();
      if (bugsFirst.failure() == null && stop != null && stop.ending() == Ending.FAILED && counts) {
        Findings found = supervisor.untimed(() -> confirm(worker, stop));
        sampleForOtherShards();
        return found;
      }
      Findings findings = bugsFirst.failure() == null ? withoutFailure(stopped) : null;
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

  /** The first worker also deals, and runs the random executions. */
  private void search(Worker worker) throws InterruptedException {
    if (cluster != null) {
      var timeSlices = new TimeSlices(pool, cluster);
      new Carrier(() -> drive(timeSlices)).start();
    } else if (check.tuning().workers() != Tuning.AUTOMATIC) {
      startHelpers(check.tuning().workers());
    }
    while (pool.pause(cluster == null ? Duration.ZERO : PAUSE_BESIDE_CLUSTER)) {
      WorkPool.Lease undealt = pool.takeUndealt();
      if (undealt != null) {
        new Dealer(worker, supervisor, check.limits(), Objects.requireNonNull(dealing))
            .deal(pool, undealt);
      } else if (cluster == null) {
        work(worker, true);
      } else if (supervisor.isStopping()) {
        pool.halt(String.valueOf(supervisor.stopReason()), null, Totals.NONE);
      } else {
        lookForBugs();
      }
    }
  }

  private void work(Worker worker, boolean isFirst) throws InterruptedException {
    WorkPool.Lease lease = pool.take(isFirst);
    while (lease != null) {
      lease = exploreSlice(worker, lease);
      if (isFirst) {
        lookForBugs();
      }
      lease = lease != null ? lease : pool.take(isFirst);
    }
  }

  private WorkPool.@Nullable Lease exploreSlice(Worker worker, WorkPool.Lease lease) {
    Segment segment = lease.segment();
    Slice slice;
    try {
      slice =
          worker.explore(
              lease.item(),
              (work, canBeSplit) ->
                  work >= WORK_PER_SLICE
                      || segment.reportIsDue
                      || (canBeSplit && pool.hasIdleWorker));
    } catch (RuntimeException | Error e) {
      pool.fail(lease, e);
      return null;
    }
    Stop stop = slice.stop();
    if (stop != null && stop.ending() == Ending.LIMIT && supervisor.isStopping()) {
      pool.halt(String.valueOf(stop.reason()), lease, slice.totals());
      return null;
    }
    return pool.report(lease, slice);
  }

  private void drive(TimeSlices timeSlices) {
    try {
      timeSlices.run();
    } catch (InterruptedException | RuntimeException | Error e) {
      pool.abort(e);
    }
  }

  /** A cluster outruns the samples, which cannot fail once it has explored every execution. */
  private void lookForBugs() {
    bugsFirst.catchUp(
        pool.sequentialWork(),
        pool.round().weight(),
        () -> cluster == null || !pool.hasPassed() || pool.total().boundedLoops() != null);
    if (bugsFirst.failure() != null) {
      pool.close();
    }
  }

  /** One worker would have sampled for the other shards' work before this failure too. */
  private void sampleForOtherShards() {
    if (shard != null && !pool.isWhole()) {
      Round round = pool.round();
      long generousGuess = 2L * shard.count() * pool.counts().work();
      bugsFirst.catchUp(round.earlierWork() + generousGuess, round.weight(), () -> true);
    }
  }

  private Findings confirm(Worker worker, Stop failure) {
    Trace guide = worker.guideTo(pool.round().item(Range.subtree(failure.path())));
    Findings replayed = new Replayer(check, program, supervisor).confirm(guide);
    return pool.total().findings(replayed.failure(), replayed.thrown(), replayed.limitReached());
  }

  /** It may still find a failure, by random executions. */
  private Findings withoutFailure(@Nullable Segment stopped) {
    rethrow(pool.abortCause());
    String limit = pool.haltReason();
    Stop stop = stopped == null ? null : stopped.stop;
    if (limit == null && stopped != null && stop != null) {
      rethrow(stopped.error);
      if (stop.ending() == Ending.ERROR) {
        throw new Refusal(String.valueOf(stop.reason()));
      }
      limit = stop.restarts() ? LATE_RESTART : String.valueOf(stop.reason());
    }
    if (limit != null && supervisor.isOutOfTime()) {
      return shard != null ? soFar(limit) : soFar(limit).withOutlook(outlook());
    }
    boolean isLast = limit == null ? pool.isWhole() : stop == null || !stop.restarts();
    if (isLast && pool.round().whyIncomplete(pool.total(), limit, check.limits()) != null) {
      bugsFirst.afterLimit();
    }
    return soFar(limit);
  }

  private @Nullable Outlook outlook() {
    Duration elapsed = timeInAll();
    Duration moment =
        Collections.min(List.of(SHORTEST_ESTIMATE.plus(elapsed.dividedBy(20)), LONGEST_ESTIMATE));
    return supervisor.withExtraTime(moment, () -> bugsFirst.outlook(pool.total(), elapsed));
  }

  private static void rethrow(@Nullable Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown instanceof RuntimeException exception) {
      throw exception;
    }
  }

  private void startHelpers(int workers) {
    if (cluster == null && !helped.getAndSet(true)) {
      for (int i = 1; i < Math.min(workers, MAX_WORKERS); i++) {
        new Carrier(this::help).start();
      }
    }
  }

  private void help() {
    try (var worker = new Worker(check, check.newProgram(), supervisor)) {
      work(worker, false);
    } catch (InterruptedException | Refusal e) {
      // It holds no segment now. The first worker reports the same refusal, or does the work.
    }
  }
}
