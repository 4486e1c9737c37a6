package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Supervisor;
import dev.jmmcheck.internal.runtime.sampling.Sampler;
import dev.jmmcheck.internal.runtime.sampling.SizeEstimator;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.Outlook;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Shares the time of a long search with random executions, and with probes that estimate its size.
 *
 * <p>Their runs form one fixed sequence, and each is due once the search has done a certain amount
 * of work. A failure among them counts if it is due before the search ends. Nothing here depends on
 * time, so the result is the same in every run and for any number of workers.
 */
final class BugsFirst implements AutoCloseable {
  /**
   * A shorter search runs alone. The first probes come this early so that the JIT compiler sees
   * their paths before it has optimised them away.
   */
  private static final long LONG_SEARCH = 150_000;

  /**
   * About half a minute. A search that will end sooner gets no samples, since they make the JIT
   * compiler start afresh, which costs a second or two.
   */
  private static final long LARGE_SEARCH = 150_000_000;

  /** The share of a search that may well come to its end. */
  private static final double SMALL_SHARE = 0.03;

  /** They may get ahead of that by this share of the whole search, as it is estimated. */
  private static final double SHARE_OF_ESTIMATE = 0.002;

  /** For a search that a limit other than time has stopped. */
  private static final long AFTER_LIMIT = 1_000_000;

  /** The estimator and the sampler each have at least this much in a row. */
  private static final long SLICE = 10_000;

  private final Check check;
  private final Program program;
  private final Supervisor supervisor;
  private @Nullable Sampler sampler;
  private @Nullable SizeEstimator estimator;
  private long skipped;
  private boolean samplerWorks = true;
  private boolean estimatorWorks = true;
  private @Nullable Findings failure;
  private volatile double estimatedWork;
  private volatile long samples;

  /** The search's work at which the latest of their runs was due. */
  private long due;

  /** Where they stood after the last slice that has passed and was not cut short. */
  private volatile SamplingPosition position;

  private boolean isRestored;

  BugsFirst(Check check, Program program, Supervisor supervisor, SamplingPosition start) {
    this.check = check;
    this.program = program;
    this.supervisor = supervisor;
    position = start;
  }

  /** Any thread may ask. */
  SamplingPosition position() {
    return position;
  }

  /** The work after which one worker alone has found their failure, if there is one. */
  long due() {
    return due;
  }

  /** The failure that they have found, if any. */
  @Nullable Findings failure() {
    return failure;
  }

  long samples() {
    return samples;
  }

  /** The work of the whole search, or 0 if it is not known. Any thread may ask. */
  double estimatedWork() {
    return estimatedWork;
  }

  /**
   * Makes the runs that are due once the search has done this much work.
   *
   * @param weight how much slower than the smallest scenario's a unit of work is taken to be
   * @param isWanted lets the caller give up, if their runs can no longer change its result
   */
  void catchUp(long searchWork, int weight, BooleanSupplier isWanted) {
    if (weight * searchWork < LONG_SEARCH || !isWanted.getAsBoolean()) {
      return;
    }
    restore();
    while (mayGoOn() && nextDue(weight) <= searchWork && isWanted.getAsBoolean()) {
      due = nextDue(weight);
      if (estimatorWorks && estimatorIsDue()) {
        estimate(spent() + SLICE);
      } else if (weight * estimatedWork >= LARGE_SEARCH
          || !estimatorWorks
          || weight * (spent() / SMALL_SHARE) >= LARGE_SEARCH) {
        sample(spent() + SLICE);
      } else {
        skipped += SLICE;
      }
      if (failure == null && !supervisor.isStopping()) {
        notePosition();
      }
    }
  }

  /** Has a last look for bugs, where the search can go no further. */
  void afterLimit() {
    restore();
    due = Long.MAX_VALUE;
    sample(spent() + AFTER_LIMIT);
  }

  /**
   * Goes on estimating until it is told to stop.
   *
   * @param done what the search has done in the time that it had
   */
  @Nullable Outlook outlook(Tally done, Duration elapsed) {
    if (!check.has(Extra.BUGS_FIRST) || done.work() == 0) {
      return null;
    }
    restore();
    estimator().beginNaming();
    estimate(Long.MAX_VALUE);
    if (!estimatorWorks || estimator().hasEndlessLoop() || estimator().work() == 0) {
      return null;
    }
    double left = Math.max(0, Math.min(estimator().work(), SizeEstimator.IMMENSE) - done.work());
    return estimator().outlook(left / done.work() * elapsed.toMillis() / 1000);
  }

  @Override
  public void close() {
    if (sampler != null) {
      sampler.close();
    }
    if (estimator != null) {
      estimator.close();
    }
  }

  private boolean mayGoOn() {
    return check.has(Extra.BUGS_FIRST)
        && failure == null
        && samplerWorks
        && supervisor.stopReason() == null;
  }

  private long spent() {
    return skipped
        + (sampler == null ? 0 : sampler.work())
        + (estimator == null ? 0 : estimator.spent());
  }

  /** They get up to as much as the search itself, if that is far from its end. */
  private long nextDue(int weight) {
    long spent = spent();
    double ofShare = spent < SHARE_OF_ESTIMATE * estimatedWork ? spent : spent / SMALL_SHARE;
    return Math.max(due, Math.max((LONG_SEARCH - 1) / weight, (long) ofShare) + 1);
  }

  private void notePosition() {
    position =
        new SamplingPosition(
            due,
            skipped,
            estimatedWork,
            sampler == null ? null : sampler.position(),
            estimator == null ? null : estimator.position(),
            !samplerWorks,
            !estimatorWorks);
  }

  /** Goes on from where an earlier process has left off. */
  private void restore() {
    if (isRestored) {
      return;
    }
    isRestored = true;
    SamplingPosition start = position;
    due = start.due();
    skipped = start.skipped();
    estimatedWork = start.estimatedWork();
    samplerWorks = !start.samplerHasStopped();
    estimatorWorks = !start.estimatorHasStopped();
    try {
      if (start.sampler() != null) {
        sampler().restore(start.sampler());
        samples = sampler().samples();
      }
      if (start.estimator() != null) {
        estimator().restore(start.estimator(), supervisor);
        estimatorWorks &= !supervisor.isStopping();
      }
    } catch (Refusal refusal) {
      // It is the one that has stopped them before.
      estimatorWorks = false;
    }
  }

  /** It gets half at first, and then ever less. */
  private boolean estimatorIsDue() {
    long own = estimator == null ? 0 : estimator.spent();
    return estimatedWork < SizeEstimator.IMMENSE
        && own <= Math.min(spent() / 2.0, 10 * SLICE + spent() / 8.0);
  }

  private void estimate(long until) {
    try {
      while (estimatorWorks && spent() < until && supervisor.stopReason() == null) {
        Ending ending = estimator().step();
        if (ending == Ending.FAILED) {
          estimatorWorks = false;
          report(() -> estimator().confirmFailure(program, supervisor));
        } else if (ending == Ending.LIMIT && supervisor.isStopping()) {
          estimator().dropProbe();
        } else if (ending == Ending.LIMIT) {
          estimatorWorks = false;
        }
      }
      estimatedWork = estimator().work();
    } catch (Refusal refusal) {
      // The search meets the same refusal, unless it finds a violation first.
      estimatorWorks = false;
    }
  }

  private void sample(long until) {
    try {
      while (mayGoOn() && spent() < until) {
        Ending ending = sampler().next();
        samples = sampler().samples();
        if (ending == Ending.FAILED) {
          samplerWorks = false;
          report(sampler()::confirmFailure);
        }
        // Such a run may have taken very long for the few events that it is charged for.
        samplerWorks &=
            ending != Ending.LIMIT || sampler().graph().size() >= check.limits().maxEvents();
      }
    } catch (Refusal refusal) {
      samplerWorks = false;
    }
  }

  private void report(Supplier<Findings> confirmation) {
    Findings confirmed = supervisor.untimed(confirmation);
    if (confirmed.failure() != null) {
      // A probe is a random execution too, and may be the one that has failed.
      failure = confirmed.withSamples(samples + (estimator == null ? 0 : estimator.runs()));
    }
  }

  private Sampler sampler() {
    if (sampler == null) {
      sampler = new Sampler(check, program, supervisor);
    }
    return sampler;
  }

  private SizeEstimator estimator() {
    if (estimator == null) {
      estimator = new SizeEstimator(check, program, supervisor);
    }
    return estimator;
  }
}
