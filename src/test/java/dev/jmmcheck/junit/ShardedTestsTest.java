package dev.jmmcheck.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.ViolationKind;
import example.engine.Tickets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Event;

/** A suite in a CI matrix. */
@Isolated
class ShardedTestsTest {
  private final Properties original = System.getProperties();

  @TempDir Path folder;

  static class Suite {
    @ModelCheck
    void right() {
      Tickets.draw("3", "nothing", "0", "0");
    }

    @ModelCheck
    void broken() {
      Tickets.draw("3", "fail", "0", "2");
    }

    @ModelCheck(outcomes = "0, \u00e9")
    void hasOtherOutcomes() {
      right();
    }

    @ModelCheck(expect = ViolationKind.ASSERTION)
    void expectsItsViolation() {
      broken();
    }
  }

  @BeforeEach
  void useOwnProperties() {
    System.setProperties((Properties) original.clone());
    System.setProperty("jmmcheck.engine", "embedded");
    System.setProperty("jmmcheck.traces", folder.resolve("traces").toString());
    System.setProperty("jmmcheck.shard-results", folder.resolve("shards").toString());
  }

  @AfterEach
  void restore() {
    System.setProperties(original);
  }

  @Test
  void aTestPassesOnlyWhenAllItsShardsAreMerged() {
    Map<String, String> first = runSuite("1/2", "");
    assertThat(first.get("right()")).startsWith("ABORTED").contains("in shard 1/2");
    assertThat(first.get("hasOtherOutcomes()")).startsWith("ABORTED");
    assertThat(first.get("expectsItsViolation()")).startsWith("SUCCESSFUL");
    String shards = folder.resolve("shards").toString();
    assertThat(runSuite("", shards).get("right()"))
        .startsWith("FAILED")
        .contains("shard 2/2 is missing");

    Map<String, String> second = runSuite("2/2", "");
    assertThat(first.get("broken()") + second.get("broken()")).contains("the wrong ticket");

    Map<String, String> merged = runSuite("", shards);
    assertThat(merged.get("right()")).startsWith("SUCCESSFUL");
    assertThat(merged.get("broken()")).startsWith("FAILED").contains("the wrong ticket");
    assertThat(merged.get("hasOtherOutcomes()")).startsWith("FAILED").contains("not expected");
  }

  @Test
  void aCheckerIsAShardOnlyIfItAsksToBe() {
    System.setProperty("jmmcheck.shard", "1/2");
    Checker checker = Checker.create();
    assertThat(checker.check(Suite.class, "right").assertVerified().executions()).isEqualTo(6);
    assertThat(checker.shard(2, 2, folder).check(Suite.class, "right").verdict())
        .isEqualTo(Verdict.INCOMPLETE);
    assertThat(folder).isDirectoryContaining("glob:**.2-of-2.json");
  }

  private static Map<String, String> runSuite(String shard, String merge) {
    System.setProperty("jmmcheck.shard", shard);
    System.setProperty("jmmcheck.merge", merge);
    Map<String, String> results = new HashMap<>();
    for (Event event :
        EngineTestKit.engine("junit-jupiter")
            .selectors(selectClass(Suite.class))
            .execute()
            .testEvents()
            .finished()
            .list()) {
      var result = event.getRequiredPayload(TestExecutionResult.class);
      results.put(
          event.getTestDescriptor().getDisplayName(),
          result.getStatus() + " " + result.getThrowable().map(Throwable::getMessage).orElse(""));
    }
    return results;
  }
}
