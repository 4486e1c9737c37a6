package dev.jmmcheck.internal.demo;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.Setting;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.demo.Outline.Version;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.Violation;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * All that is computed for a lesson: each version's outcomes and verdict, and the failing trace.
 */
public final class CheckedLesson {
  /** From the strongest to the weakest. */
  static final List<MemoryModel> MODELS = List.of(MemoryModel.SC, MemoryModel.TSO, MemoryModel.JMM);

  /**
   * The results of checking one version.
   *
   * @param real how often real threads showed each outcome; empty if they were not run
   * @param options what {@code check} must be given to reach the same verdict
   */
  record Result(
      Version version,
      Map<MemoryModel, Set<Outcome>> outcomes,
      Map<Outcome, Long> real,
      Conclusion verdict,
      String options) {
    boolean allows(MemoryModel model, Outcome outcome) {
      return outcomes.getOrDefault(model, Set.of()).contains(outcome);
    }
  }

  private final Lesson lesson;
  private final Outline outline;
  private final URLClassLoader classes;
  private final Options defaults = Setting.read(new Properties());
  private final List<Result> results = new ArrayList<>();

  /**
   * Runs every check of the lesson.
   *
   * @param classes has the lesson's compiled classes
   * @param onRealThreads how long to run each version on real threads, or zero
   * @throws Refusal if a search is interrupted
   */
  public CheckedLesson(Lesson lesson, URLClassLoader classes, Duration onRealThreads) {
    this.lesson = lesson;
    this.classes = classes;
    outline = Outline.of(lesson);
    for (Version version : outline.versions()) {
      results.add(checkVersion(version, onRealThreads));
    }
  }

  public Lesson lesson() {
    return lesson;
  }

  /** The execution in which the broken version fails. */
  public Trace failure() {
    return Objects.requireNonNull(results.get(0).verdict.findings().failure());
  }

  Outline outline() {
    return outline;
  }

  List<Result> results() {
    return results;
  }

  List<Result> repairs() {
    return results.subList(1, results.size());
  }

  boolean ranOnRealThreads() {
    return !results.get(0).real.isEmpty();
  }

  NavigableSet<Outcome> outcomes() {
    NavigableSet<Outcome> all = new TreeSet<>();
    for (Result result : results) {
      result.outcomes.values().forEach(all::addAll);
      all.addAll(result.real.keySet());
    }
    return all;
  }

  /** The commands with which a student gets the same verdicts from a copy of the file. */
  List<String> commands() {
    return results.stream()
        .map(
            result ->
                ("jmmcheck check "
                        + lesson.fileName()
                        + "#"
                        + result.version.method()
                        + " "
                        + result.options)
                    .strip())
        .toList();
  }

  private Result checkVersion(Version version, Duration onRealThreads) {
    Map<MemoryModel, Set<Outcome>> outcomes = new EnumMap<>(MemoryModel.class);
    MODELS.forEach(model -> outcomes.put(model, outcomesOf(version, model)));
    Map<Outcome, Long> real =
        onRealThreads.isZero()
            ? Map.of()
            : RealThreads.run(classes, lesson.className(), version.method(), onRealThreads);
    boolean broken = results.isEmpty();
    String options = "";
    Conclusion verdict = check(version, classes, defaults);
    if (endsIn(verdict, Violation.Kind.DATA_RACE) && broken) {
      // Allow the race, so that the trace shows its effect.
      options = Setting.ALLOW_RACES.optionName();
      verdict = check(version, classes, defaults.withAllRacesAllowed(true));
    } else if (lesson.harmlessRace().startsWith(version.name() + ".")) {
      options = Setting.ALLOW_RACE.optionName() + " " + lesson.harmlessRace();
      verdict = check(version, classes, defaults.withRaceAllowed(lesson.harmlessRace()));
    }
    if (verdict.violation().isPresent() != broken) {
      throw new IllegalStateException("the lesson is wrong: " + verdict.report());
    }
    return new Result(version, outcomes, real, verdict, options);
  }

  private Set<Outcome> outcomesOf(Version version, MemoryModel model) {
    Options options = defaults.withModel(model).withAllRacesAllowed(true);
    Set<Outcome> outcomes = new TreeSet<>();
    Conclusion all = check(version, new ObservedClasses(classes, false), options);
    if (endsIn(all, Violation.Kind.LIVELOCK)) {
      outcomes.add(Outcome.HANGS);
      all = check(version, new ObservedClasses(classes, true), options);
    }
    if (all.violation().isPresent()) {
      throw new IllegalStateException("the lesson's outcomes cannot be listed: " + all.report());
    }
    Stream.of(all.findings().outcomes(), all.findings().cyclic().outcomes())
        .flatMap(counts -> counts.keySet().stream())
        .filter(outcome -> !outcome.contains(ObservedClasses.STILL_WAITING))
        .forEach(outcome -> outcomes.add(Outcome.parse(outcome)));
    return outcomes;
  }

  private Conclusion check(Version version, ClassLoader from, Options options) {
    var scenario = new Scenario(lesson.className(), version.method(), List.of());
    Conclusion conclusion = Conclusion.check(Target.of(scenario, from, List.of()), options);
    if (conclusion.limit().isPresent()) {
      throw new Refusal(
          "lesson " + lesson.number() + " is incomplete: " + conclusion.limit().get());
    }
    return conclusion;
  }

  private static boolean endsIn(Conclusion conclusion, Violation.Kind kind) {
    return conclusion.violation().filter(violation -> violation.kind() == kind).isPresent();
  }
}
