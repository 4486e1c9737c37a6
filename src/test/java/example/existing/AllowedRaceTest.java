package example.existing;

import static example.existing.Tasks.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Checker;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The option that a race's report offers allows that race, and no other. */
class AllowedRaceTest {
  private static final Pattern HINT = Pattern.compile("--allow-race '?([^'\\s]+)");
  static int shared;

  final long[] slots = new long[2];
  final AtomicInteger counter = new AtomicInteger();
  final AtomicReferenceArray<String> names = new AtomicReferenceArray<>(2);
  final Node node = new Node();
  int other;

  static final class Node {
    int hash;
  }

  @ParameterizedTest
  @ValueSource(strings = {"field", "static", "element", "atomic", "atomic element", "local array"})
  void theHintAllowsJustThatRace(String kind) {
    Checker checker = Checker.create().withoutTraces();
    Matcher hint = HINT.matcher(checker.check(AllowedRaceTest.class, "race", kind, "").toString());
    assertTrue(hint.find());
    Checker allowing = checker.allowRace(hint.group(1));
    allowing.check(AllowedRaceTest.class, "race", kind, "").assertVerified();
    assertThat(allowing.check(AllowedRaceTest.class, "race", kind, "and another").toString())
        .contains("Data race on AllowedRaceTest.other");
  }

  void race(String kind, String more) throws Exception {
    byte[] local = new byte[1];
    Tasks.Task write =
        () -> {
          switch (kind) {
            case "field" -> node.hash = 1;
            case "static" -> shared = 1;
            case "element" -> slots[1] = 1;
            case "atomic" -> counter.setPlain(1);
            case "atomic element" -> names.setPlain(1, "a");
            default -> local[0] = 1;
          }
          if (!more.isEmpty()) {
            other = 1;
          }
        };
    together(write, write);
  }
}
