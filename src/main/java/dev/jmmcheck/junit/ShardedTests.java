package dev.jmmcheck.junit;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.DividedSearch;
import dev.jmmcheck.internal.check.DivisionOptions;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.scenario.Refusal;
import java.nio.file.Path;

/** What {@code -Djmmcheck.shard} and {@code -Djmmcheck.merge} do to a test. */
final class ShardedTests {
  private static final String MERGE = "jmmcheck.merge";
  private static final Path RESULTS = Path.of("target", "jmmcheck-shards");

  private ShardedTests() {}

  /** A test that cannot be divided, or that must find a violation, runs whole in every shard. */
  static Conclusion conclude(Target target, Options options, Expectation expectation) {
    DivisionOptions division = options.division();
    if (!DividedSearch.canDivide(options)) {
      return Conclusion.check(target, options.undivided());
    }
    if (expectation.isOfViolation()) {
      return Conclusion.check(target, options.withDivision(division.withoutShard()));
    }
    String merged = System.getProperty(MERGE, "");
    if (!merged.isEmpty()) {
      if (division.shard() != null) {
        throw new Refusal("-Djmmcheck.shard and -D" + MERGE + " cannot go together");
      }
      return DividedSearch.merge(Path.of(merged), target, options);
    }
    Options saving =
        division.shardResults() != null
            ? options
            : options.withDivision(division.withShardResults(RESULTS));
    return Conclusion.check(target, saving, expectation.outcomes());
  }

  /** A shard that fails does so at once. Any other end can be judged only with the other shards. */
  static boolean isLeftToMerge(Conclusion conclusion) {
    return conclusion.shard() != null && conclusion.violation().isEmpty();
  }
}
