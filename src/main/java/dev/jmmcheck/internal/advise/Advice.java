package dev.jmmcheck.internal.advise;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.EngineKind;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to do about a scenario's access modes.
 *
 * @param baseline the check of the unchanged scenario
 * @param evidence the check that supports the advice: with all the changes, or else under sc
 * @param idle the ordered sites that never ran beside another thread
 * @param limit why the advice may not be the weakest or the smallest, or is missing
 */
public record Advice(
    Kind kind,
    Conclusion baseline,
    @Nullable Conclusion evidence,
    List<Item> items,
    List<AccessSite> idle,
    @Nullable String limit) {
  /** What kind of advice it is. */
  public enum Kind {
    WEAKEN,
    KEEP,
    STRENGTHEN,
    /** It fails with every access volatile. */
    UNMENDABLE,
    UNDECIDED
  }

  /**
   * The mode advised for one site.
   *
   * @param obstacles why each next weaker mode is not advised
   */
  public record Item(ModeSite modeSite, Mode mode, List<Obstacle> obstacles) {
    public boolean changes() {
      return mode != modeSite.mode();
    }

    public String from() {
      return Wording.spell(modeSite, modeSite.mode());
    }

    public String to() {
      return requireNonNull(changes() ? modeSite.spelling(mode) : from());
    }

    /** Such as {@code SpscQueue.java:41 setOpaque -> setRelease}. */
    public String text() {
      return modeSite.place() + " " + from() + (changes() ? " -> " + to() : "");
    }
  }

  /**
   * Checks the target as often as it takes, and saves the traces that the advice names.
   *
   * @throws Refusal if the scenario cannot be checked, or the options make no sense here
   */
  public static Advice on(Target target, Options options) {
    if (options.model() != MemoryModel.JMM) {
      throw new Refusal("advice is for the model jmm; what another one allows is not valid Java");
    }
    if (options.engine() != EngineKind.EMBEDDED) {
      throw new Refusal("advise runs on the embedded engine only");
    }
    var trials = new Trials(target, options);
    Trial unchanged = trials.unchanged();
    if (unchanged.verified()) {
      return new Weakening(trials, unchanged).advise();
    }
    if (unchanged.violated()) {
      return new Repair(trials, unchanged.conclusion().withTraceSaved()).advise();
    }
    return undecided(unchanged.conclusion(), unchanged);
  }

  static Advice undecided(Conclusion baseline, Trial stopped) {
    String limit = stopped.conclusion().limit().orElseThrow();
    return new Advice(Kind.UNDECIDED, baseline, null, List.of(), List.of(), limit);
  }

  public List<Item> changes() {
    return items.stream().filter(Item::changes).toList();
  }

  /** The whole report, with no line end after it. */
  public String report() {
    return Wording.report(this);
  }
}
