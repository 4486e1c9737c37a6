package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Spelling;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Properties;
import java.util.Set;
import java.util.StringJoiner;

/** The options as text: each is both a command-line option and a system property. */
public enum Setting {
  MODEL("MODEL", "jmm (the default), tso or sc."),
  ENGINE("ENGINE", "embedded (the default) or jpf."),
  SITE("FILE", "The site.properties that says where JPF is."),
  ALLOW_RACES("", "Explore what data races can give, instead of reporting them."),
  ALLOW_RACE("FIELD", "The same for a field, such as Cache.hash, or a package. May be repeated."),
  SPURIOUS_WAKEUPS("", "Let each thread return once from a wait or a park for no reason."),
  STRICT_TIMEOUTS("", "Also report failures that need a test's own long time-out to expire."),
  LOAD_BUFFERING("", "Explore load buffering to the end. A check does so within a budget."),
  NO_LOAD_BUFFERING("", "Leave load buffering to a note."),
  FAIL_ON_NOTES("", "Count a result that has a note as incomplete."),
  SYMMETRY(
      "", "Explore threads that run the same task in one order, unless they can be told apart."),
  WORKERS("N", "Search on N threads; by default one, and all cores once it proves long."),
  TIMEOUT("SECONDS", "Give up, as incomplete, after this long."),
  MAX_EVENTS(
      "N",
      "Give up on an execution with more events (default " + Limits.DEFAULT.maxEvents() + ")."),
  LOOP_BOUND("N", "Accept N iterations of each loop that has no end of its own as verified."),
  SAMPLES("N", "Run N random executions in place of the search. That never verifies."),
  SEED("N", "Choose other random executions (default 0)."),
  TRACES("DIR", "Where to save a failing execution (default traces)."),
  CHECKPOINT("FILE", "Save the search as it goes, and go on from the file if it is there."),
  SHARD("I/N", "Explore only part I of N, from 1. Give merge the --json output of each."),
  SHARD_RESULTS("DIR", "Also save a shard's result in this folder."),
  RESTARTS("WORD", "Start a shard where merge has said."),
  SPARK("MASTER", "Search on Apache Spark. Under spark-submit, give submit.");

  /** Those of {@link DivisionOptions}, which only a single check can have. */
  public static final Set<Setting> DIVIDING =
      Set.of(CHECKPOINT, SHARD, SHARD_RESULTS, RESTARTS, SPARK);

  private static final double NANOS_PER_SECOND = 1e9;

  private final String valueLabel;
  private final String description;

  Setting(String valueLabel, String description) {
    this.valueLabel = valueLabel;
    this.description = description;
  }

  /** The defaults, as changed by the properties {@code jmmcheck.*}. */
  public static Options read(Properties properties) {
    var options = new Options();
    for (Setting setting : values()) {
      String key = "jmmcheck." + Spelling.of(setting);
      String text = properties.getProperty(key);
      // A build may pass these on when they have no value.
      if (text != null && !(text.isEmpty() && DIVIDING.contains(setting))) {
        options = setting.apply(options, text, "-D" + key);
      }
    }
    return options;
  }

  public String optionName() {
    return "--" + Spelling.of(this);
  }

  /** What help calls the value; empty for a flag. */
  public String valueLabel() {
    return valueLabel;
  }

  public String description() {
    return description;
  }

  /**
   * Sets this option from text.
   *
   * @param origin where the text came from, for the refusal of a bad value
   */
  public Options apply(Options options, String text, String origin) {
    DivisionOptions division = options.division();
    try {
      return switch (this) {
        case MODEL -> options.withModel(oneOf(MemoryModel.values(), text));
        case ENGINE -> options.withEngine(oneOf(EngineKind.values(), text));
        case SITE -> options.withSite(path(text, "give a file"));
        case ALLOW_RACES -> options.withAllRacesAllowed(flag(text));
        case ALLOW_RACE -> withRacesAllowed(options, text);
        case SPURIOUS_WAKEUPS -> options.withSpuriousWakeups(flag(text));
        case STRICT_TIMEOUTS -> options.withStrictTimeouts(flag(text));
        case LOAD_BUFFERING -> options.withLoadBuffering(flag(text));
        case NO_LOAD_BUFFERING -> flag(text) ? options.withLoadBuffering(false) : options;
        case FAIL_ON_NOTES -> options.withFailOnNotes(flag(text));
        case SYMMETRY -> options.withSymmetry(flag(text));
        case WORKERS -> options.withWorkers(count(text));
        case TIMEOUT -> options.withTimeout(seconds(text));
        case MAX_EVENTS -> options.withMaxEvents(count(text));
        case LOOP_BOUND -> options.withLoopBound(count(text));
        case SAMPLES -> options.withSamples(count(text));
        case SEED -> options.withSeed(wholeNumber(text));
        case TRACES -> options.withTraces(path(text, "give a folder"));
        case CHECKPOINT -> options.withDivision(division.withCheckpoint(path(text, "give a file")));
        case SHARD -> options.withDivision(division.withShard(text));
        case SHARD_RESULTS ->
            options.withDivision(division.withShardResults(path(text, "give a folder")));
        case RESTARTS -> options.withDivision(division.withRestarts(text));
        case SPARK -> options.withDivision(division.withSpark(text));
      };
    } catch (IllegalArgumentException e) {
      throw new Refusal("bad value '" + text + "' for " + origin + ": " + e.getMessage(), e);
    }
  }

  private static <E extends Enum<E>> E oneOf(E[] choices, String text) {
    var spellings = new StringJoiner(", ");
    for (E choice : choices) {
      if (Spelling.of(choice).equalsIgnoreCase(text.strip())) {
        return choice;
      }
      spellings.add(Spelling.of(choice));
    }
    throw new IllegalArgumentException("choose from " + spellings);
  }

  /** A property with no value is on. */
  private static boolean flag(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "", "true" -> true;
      case "false" -> false;
      default -> throw new IllegalArgumentException("choose from true, false");
    };
  }

  private static Options withRacesAllowed(Options options, String fields) {
    Options changed = options;
    for (String field : fields.split(",", -1)) {
      changed = changed.withRaceAllowed(field);
    }
    return changed;
  }

  private static int count(String text) {
    try {
      return Integer.parseInt(text.strip());
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("give a whole number from 1 to " + Integer.MAX_VALUE, e);
    }
  }

  private static long wholeNumber(String text) {
    try {
      return Long.parseLong(text.strip());
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("give a whole number of at most 18 digits", e);
    }
  }

  private static Duration seconds(String text) {
    if (!text.strip().matches("-?([0-9]+\\.?[0-9]*|\\.[0-9]+)")) {
      throw new IllegalArgumentException("give a number of seconds, such as 30 or 0.5");
    }
    return Duration.ofNanos((long) Math.ceil(Double.parseDouble(text) * NANOS_PER_SECOND));
  }

  private static Path path(String text, String ifEmpty) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException(ifEmpty);
    }
    return Path.of(text);
  }
}
