package dev.jmmcheck.internal.advise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.advise.Advice.Item;
import dev.jmmcheck.internal.catalogue.Catalogue;
import dev.jmmcheck.internal.catalogue.Entry;
import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.Setting;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;

/** What the tests of advice share. */
final class Advisor {
  private Advisor() {}

  static Options options(Path traces) {
    return Setting.read(new Properties()).withTraces(traces).withWorkers(1);
  }

  static Target listed(String name, String... sizes) {
    Entry entry = Catalogue.find(name).orElseThrow();
    return new Target(
        name,
        List.of(sizes),
        entry.scenarioWith(List.of(sizes)),
        entry.overrides(),
        Catalogue.class.getClassLoader(),
        List.of());
  }

  /** The changes, without their places. */
  static List<String> changes(Advice advice) {
    return advice.changes().stream().map(item -> item.from() + " -> " + item.to()).toList();
  }

  /** The one site with this operation in a method. */
  static Item site(Advice advice, String method, String from) {
    List<Item> found =
        advice.items().stream()
            .filter(item -> item.from().equals(from))
            .filter(item -> ((AccessSite) item.modeSite()).source().methodName().startsWith(method))
            .toList();
    assertThat(found).as(advice.report()).hasSize(1);
    return found.get(0);
  }

  static List<Obstacle.Reason> reasons(Item item) {
    return item.obstacles().stream().map(Obstacle::reason).toList();
  }

  static void assertTracesReplay(Advice advice) {
    List<Conclusion> failures =
        advice.items().stream()
            .flatMap(item -> item.obstacles().stream())
            .filter(obstacle -> obstacle.reason() == Obstacle.Reason.VIOLATION)
            .map(Obstacle::check)
            .toList();
    assertThat(failures).isNotEmpty().extracting(Conclusion::traceFile).doesNotHaveDuplicates();
    for (Conclusion failure : failures) {
      Trace trace = TraceFile.read(failure.traceFile());
      Target unchanged = advice.baseline().target();
      assertThat(
              Conclusion.replay(unchanged, failure.options(), trace, failure.traceFile())
                  .violation())
          .isEqualTo(failure.violation());
    }
  }
}
