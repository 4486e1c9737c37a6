package dev.jmmcheck.internal.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.differential.Exploration.Budget;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * On seeded random programs, the shortcuts and reductions change no set of outcomes, and a real JVM
 * shows no outcome or hang that the checker lacks. docs/architecture.md lists the system
 * properties.
 */
class DifferentialTest {
  private static final String PREFIX = "jmmcheck.differential.";
  private static final int QUICK_PROGRAMS = 24;

  private final Long seed = Long.getLong(PREFIX + "seed");
  private final Integer minutes = Integer.getInteger(PREFIX + "minutes");
  private final List<Feature> features =
      Stream.of(System.getProperty(PREFIX + "features", "").split(","))
          .filter(name -> !name.isEmpty())
          .map(Feature::valueOf)
          .toList();
  private final boolean quick = seed == null && minutes == null && features.isEmpty();

  @Test
  void theCheckerAgreesWithItselfAndWithARealJvm() {
    var budget =
        new Budget(
            Integer.getInteger(PREFIX + "executions", quick ? 300 : 2_000),
            Duration.ofSeconds(Integer.getInteger(PREFIX + "seconds", 2)));
    int programs =
        Integer.getInteger(
            PREFIX + "programs",
            minutes != null ? Integer.MAX_VALUE : seed != null ? 1 : QUICK_PROGRAMS);
    long start = System.nanoTime();
    try (var campaign =
        new Campaign(
            budget, Integer.getInteger(PREFIX + "runs", quick ? 10 : 30), System.out::println)) {
      for (long next = seed == null ? 1 : seed;
          campaign.count("programs") < programs && hasTimeSince(start);
          next++) {
        RandomProgram program = Generator.generate(next, features);
        if (programs == 1) {
          System.out.println(Source.of(program));
        }
        campaign.compare(next, program);
      }
      System.out.println(campaign.summary());
      assertThat(campaign.disagreements()).withFailMessage(campaign::summary).isEmpty();
      if (quick) {
        // A run that skipped nearly everything would pass without testing anything.
        assertThat(campaign.count("usual search: passed")).isGreaterThan(programs / 3);
        assertThat(campaign.count("without any reduction: passed")).isPositive();
      }
    }
  }

  private boolean hasTimeSince(long start) {
    return minutes == null || Duration.ofNanos(System.nanoTime() - start).toMinutes() < minutes;
  }
}
