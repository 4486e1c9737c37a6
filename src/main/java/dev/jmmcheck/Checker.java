package dev.jmmcheck;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.EngineKind;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.RequestedReplay;
import dev.jmmcheck.internal.check.Setting;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Refusal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * Explores every execution of a scenario, which is a named method with string arguments.
 *
 * <pre>{@code
 * Checker.create().model(Model.TSO).check(Dekker.class, "main").assertVerified();
 * }</pre>
 *
 * <p>A checker is immutable and thread-safe: each option gives a new one. An option that is out of
 * range throws {@link IllegalArgumentException}.
 */
public final class Checker {
  private final Options options;
  private final boolean savesTraces;

  private Checker(Options options, boolean savesTraces) {
    this.options = options;
    this.savesTraces = savesTraces;
  }

  /**
   * A checker with the defaults, as changed by the system properties {@code jmmcheck.*}. It passes
   * over {@code jmmcheck.shard}, since its caller expects the result of a whole search.
   *
   * @throws CannotCheckException if such a property has a bad value
   */
  public static Checker create() {
    try {
      Options options = Setting.read(System.getProperties());
      return new Checker(options.withDivision(options.division().withoutShard()), true);
    } catch (Refusal refusal) {
      throw new CannotCheckException(refusal);
    }
  }

  public Checker model(Model model) {
    return with(options.withModel(MemoryModel.valueOf(model.name())));
  }

  public Checker engine(Engine engine) {
    return with(options.withEngine(EngineKind.valueOf(engine.name())));
  }

  /** Finds Java PathFinder through this site.properties, instead of looking for it. */
  public Checker site(Path file) {
    return with(options.withSite(file));
  }

  /** Explores the values that every data race can give, instead of reporting the race. */
  public Checker allowRaces() {
    return with(options.withAllRacesAllowed(true));
  }

  /** Allows races on one more field, such as {@code Cache.hash}, or on all in a package. */
  public Checker allowRace(String field) {
    return with(options.withRaceAllowed(field));
  }

  /** Lets each thread return once from a wait or a park for no reason, as the JDK allows. */
  public Checker spuriousWakeups() {
    return with(options.withSpuriousWakeups(true));
  }

  /** Lets the scenario's own time-outs of a second or more expire while other threads still run. */
  public Checker strictTimeouts() {
    return with(options.withStrictTimeouts(true));
  }

  /** Explores load buffering to the end, or not at all. By default it is, within a budget. */
  public Checker loadBuffering(boolean explored) {
    return with(options.withLoadBuffering(explored));
  }

  /**
   * Explores threads and pool tasks that run the same task in one order only, unless the scenario
   * can tell them apart. The verdict and the set of outcomes stay the same.
   */
  public Checker symmetry() {
    return with(options.withSymmetry(true));
  }

  /** Counts a result that has a {@linkplain Result#notes note} as incomplete. */
  public Checker failOnNotes() {
    return with(options.withFailOnNotes(true));
  }

  /** Searches on at most this many threads. The result does not depend on the number. */
  public Checker workers(int workers) {
    return with(options.withWorkers(workers));
  }

  /** Gives up, as incomplete, after this long. By default there is no time limit. */
  public Checker timeout(Duration timeout) {
    return with(options.withTimeout(timeout));
  }

  /** Gives up, as incomplete, on an execution with more events than this. */
  public Checker maxEvents(int maxEvents) {
    return with(options.withMaxEvents(maxEvents));
  }

  /** Accepts this many iterations of each loop that has no end of its own, with a note. */
  public Checker loopBound(int iterations) {
    return with(options.withLoopBound(iterations));
  }

  /** Runs this many random executions in place of the search. The verdict is never verified. */
  public Checker samples(int count) {
    return with(options.withSamples(count));
  }

  /** Chooses other random executions. The default is 0. */
  public Checker seed(long seed) {
    return with(options.withSeed(seed));
  }

  /**
   * Saves the search in this file as it goes, and goes on from the file if it is there. Given a
   * folder that exists, each check has a file of its own in it.
   */
  public Checker checkpoint(Path file) {
    return with(options.withDivision(options.division().withCheckpoint(file)));
  }

  /**
   * Explores one part of the search, which is never verified by itself.
   *
   * @param number from 1 to {@code count}
   * @param results the folder in which to save what the command {@code merge} needs
   */
  public Checker shard(int number, int count, Path results) {
    return with(
        options.withDivision(
            options.division().withShard(number, count).withShardResults(results)));
  }

  /** Searches on Apache Spark, whose jars are in the folder {@code -Djmmcheck.spark-jars}. */
  public Checker spark(String master) {
    return with(options.withDivision(options.division().withSpark(master)));
  }

  /** Saves a failing execution in this folder. The default is {@code traces}. */
  public Checker traces(Path folder) {
    return new Checker(options.withTraces(folder), true);
  }

  /** Writes no file, which suits a check that is expected to fail. */
  public Checker withoutTraces() {
    return new Checker(options, false);
  }

  /**
   * Checks a method that takes nothing, Strings, or a {@code String[]}. Each execution starts with
   * fresh statics and, unless the method is static, a new instance. If the system property {@code
   * jmmcheck.replay} names a trace of this method and these arguments, only that execution runs.
   *
   * @throws CannotCheckException if there is no such method, or its code cannot be modelled
   */
  public Result check(Class<?> type, String method, String... arguments) {
    try {
      Target target = Target.of(type, method, List.of(arguments));
      Conclusion conclusion =
          RequestedReplay.read()
              .filter(replay -> replay.isOf(target.scenario()))
              .map(replay -> replay.run(target, options))
              .orElseGet(() -> Conclusion.check(target, options));
      return new Result(savesTraces ? conclusion.withTraceSaved() : conclusion);
    } catch (Refusal refusal) {
      throw new CannotCheckException(refusal);
    }
  }

  private Checker with(Options changed) {
    return new Checker(changed, savesTraces);
  }
}
