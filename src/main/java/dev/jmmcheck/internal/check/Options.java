package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.run.Extra;
import dev.jmmcheck.internal.runtime.run.Tuning;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Semantics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * How to run a check. Each {@code with} method gives a changed copy, or throws {@link
 * IllegalArgumentException} saying what the value must be.
 */
public final class Options {
  private static final Duration LONGEST_TIMEOUT = Duration.ofDays(36_500);

  private EngineKind engine = EngineKind.EMBEDDED;
  private @Nullable Path site;
  private MemoryModel model = MemoryModel.JMM;
  private boolean allRacesAllowed;
  private List<String> allowedRaces = List.of();
  private boolean spuriousWakeups;
  private boolean strictTimeouts;
  private boolean failOnNotes;
  private @Nullable Boolean loadBuffering;
  private boolean symmetry;
  private int workers = Tuning.AUTOMATIC;
  private Limits limits = Limits.DEFAULT;
  private Path traces = Path.of("traces");
  private DivisionOptions division = DivisionOptions.NONE;

  Options() {}

  public EngineKind engine() {
    return engine;
  }

  /** The site.properties that says where JPF is, if one was chosen. */
  public @Nullable Path site() {
    return site;
  }

  public MemoryModel model() {
    return model;
  }

  /** How many threads the embedded engine searches on, or {@link Tuning#AUTOMATIC}. */
  public int workers() {
    return workers;
  }

  /** Whether a result with a note is incomplete. */
  public boolean failOnNotes() {
    return failOnNotes;
  }

  /** Whether the user has asked for the whole second pass. */
  public boolean asksForLoadBuffering() {
    return Boolean.TRUE.equals(loadBuffering);
  }

  /** The given extras, and as much of the second pass as is wanted. */
  public Extra[] secondPassAnd(Extra... others) {
    List<Extra> extras = new ArrayList<>(List.of(others));
    if (!Boolean.FALSE.equals(loadBuffering)) {
      extras.add(Extra.LOAD_BUFFERING);
    }
    if (asksForLoadBuffering()) {
      extras.add(Extra.ALL_LOAD_BUFFERING);
    }
    return extras.toArray(Extra[]::new);
  }

  /** Whether threads that run the same task are searched as copies. */
  public boolean symmetry() {
    return symmetry;
  }

  public Limits limits() {
    return limits;
  }

  public Path traces() {
    return traces;
  }

  public DivisionOptions division() {
    return division;
  }

  public Semantics semantics(List<ModeOverride> overrides) {
    return new Semantics(
        model, allRacesAllowed, allowedRaces, overrides, spuriousWakeups, !strictTimeouts);
  }

  public Options withEngine(EngineKind engine) {
    Options changed = copy();
    changed.engine = engine;
    return changed;
  }

  public Options withSite(Path file) {
    Options changed = copy();
    changed.site = Objects.requireNonNull(file);
    return changed;
  }

  public Options withModel(MemoryModel model) {
    Options changed = copy();
    changed.model = model;
    return changed;
  }

  public Options withAllRacesAllowed(boolean allowed) {
    Options changed = copy();
    changed.allRacesAllowed = allowed;
    return changed;
  }

  public Options withRaceAllowed(String field) {
    require(!field.isBlank(), "the field must have a name, such as Cache.hash");
    // Sorted, so that the order of the options does not change a trace's bytes.
    var fields = new TreeSet<>(allowedRaces);
    fields.add(field.strip());
    Options changed = copy();
    changed.allowedRaces = List.copyOf(fields);
    return changed;
  }

  public Options withSpuriousWakeups(boolean explored) {
    Options changed = copy();
    changed.spuriousWakeups = explored;
    return changed;
  }

  public Options withStrictTimeouts(boolean strict) {
    Options changed = copy();
    changed.strictTimeouts = strict;
    return changed;
  }

  public Options withFailOnNotes(boolean fails) {
    Options changed = copy();
    changed.failOnNotes = fails;
    return changed;
  }

  public Options withLoadBuffering(boolean explored) {
    Options changed = copy();
    changed.loadBuffering = explored;
    return changed;
  }

  public Options withSymmetry(boolean used) {
    Options changed = copy();
    changed.symmetry = used;
    return changed;
  }

  public Options withWorkers(int workers) {
    require(workers > 0, "the number of workers must be at least 1");
    Options changed = copy();
    changed.workers = workers;
    return changed;
  }

  public Options withTimeout(Duration timeout) {
    require(timeout.compareTo(Duration.ZERO) > 0, "the time limit must be more than 0");
    // An engine counts in nanoseconds, which a longer time would overflow.
    Duration bounded = timeout.compareTo(LONGEST_TIMEOUT) > 0 ? LONGEST_TIMEOUT : timeout;
    Options changed = copy();
    changed.limits = limits.withTimeout(bounded);
    return changed;
  }

  Options withoutTimeout() {
    Options changed = copy();
    changed.limits = limits.withTimeout(null);
    return changed;
  }

  public Options withMaxEvents(int maxEvents) {
    require(maxEvents > 0, "the number of events must be at least 1");
    Options changed = copy();
    changed.limits = limits.withMaxEvents(maxEvents);
    return changed;
  }

  public Options withLoopBound(int iterations) {
    require(iterations > 0, "the bound must be at least 1");
    Options changed = copy();
    changed.limits = limits.withLoopBound(Math.min(iterations, Integer.MAX_VALUE - 1));
    return changed;
  }

  public Options withSamples(int samples) {
    require(samples > 0, "the number of samples must be at least 1");
    Options changed = copy();
    changed.limits = limits.withSamples(samples);
    return changed;
  }

  public Options withSeed(long seed) {
    Options changed = copy();
    changed.limits = limits.withSeed(seed);
    return changed;
  }

  public Options withTraces(Path folder) {
    Options changed = copy();
    changed.traces = Objects.requireNonNull(folder);
    return changed;
  }

  public Options withDivision(DivisionOptions division) {
    Options changed = copy();
    changed.division = division;
    return changed;
  }

  /** For a search that is made in one piece, in this process. */
  public Options undivided() {
    return withDivision(DivisionOptions.NONE);
  }

  private Options copy() {
    var copy = new Options();
    copy.engine = engine;
    copy.site = site;
    copy.model = model;
    copy.allRacesAllowed = allRacesAllowed;
    copy.allowedRaces = allowedRaces;
    copy.spuriousWakeups = spuriousWakeups;
    copy.strictTimeouts = strictTimeouts;
    copy.failOnNotes = failOnNotes;
    copy.loadBuffering = loadBuffering;
    copy.symmetry = symmetry;
    copy.workers = workers;
    copy.limits = limits;
    copy.traces = traces;
    copy.division = division;
    return copy;
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
