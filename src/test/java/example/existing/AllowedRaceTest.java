package example.existing;

import static example.existing.Tasks.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.ViolationKind;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The option that a race's report offers allows that race, and no other. */
class AllowedRaceTest {
  private static final Pattern HINT = Pattern.compile("--allow-race '?([^'\\s]+)");
  static int shared;

  final long[] slots = new long[2];
  final long[] alias = slots;
  final AtomicInteger counter = new AtomicInteger();
  final AtomicReferenceArray<String> names = new AtomicReferenceArray<>(2);
  final Node node = new Node();
  int other;
  int[] published;
  int[][] grid;
  final int[][] matrix = new int[2][2];
  final Object[] ring = new Object[1];
  Object item;

  static final class Node {
    int hash;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "field",
        "static",
        "element",
        "atomic",
        "atomic element",
        "local array",
        "filled first",
        "second holder",
        "grid",
        "matrix",
        "message in an array",
        "buffer in an array",
        "message in a field"
      })
  void theHintAllowsJustThatRace(String kind) {
    Checker checker = Checker.create().withoutTraces();
    Matcher hint = HINT.matcher(checker.check(AllowedRaceTest.class, "race", kind, "").toString());
    assertTrue(hint.find());
    Checker allowing = checker.allowRace(hint.group(1));
    allowing.check(AllowedRaceTest.class, "race", kind, "").assertVerified();
    assertThat(allowing.check(AllowedRaceTest.class, "race", kind, "and another").toString())
        .containsPattern("Data race on AllowedRaceTest(#1)?.other");
  }

  @Test
  void anArrayIsCoveredThroughAnyFieldThatHoldsIt() {
    Checker checker = Checker.create().withoutTraces();
    checker
        .allowRace("alias")
        .check(AllowedRaceTest.class, "race", "second holder", "")
        .assertVerified();
    assertThat(
            checker
                .allowRace("grid")
                .check(AllowedRaceTest.class, "race", "second holder", "")
                .violation())
        .contains(ViolationKind.DATA_RACE);
  }

  @ParameterizedTest
  @CsvSource({
    "example.existing, true",
    "example, true",
    "example.*, true",
    "example.exist, false",
    "existing, false",
    "example.existing.more, false"
  })
  void aPackageCoversItsFields(String name, boolean covers) {
    Result result =
        Checker.create()
            .withoutTraces()
            .allowRace(name)
            .check(AllowedRaceTest.class, "race", "element", "and another");
    assertThat(result.verdict()).isEqualTo(covers ? Verdict.VERIFIED : Verdict.VIOLATED);
  }

  @ParameterizedTest
  @CsvSource({
    "matrix, AllowedRaceTest.matrix, true",
    "message in an array, ring, false",
    "message in an array, example.existing, false",
    "buffer in an array, AllowedRaceTest.ring, false",
    "message in a field, AllowedRaceTest.item, true",
    "message in a field, example.existing, false"
  })
  void aContainerCoversItsRowsButNotItsMessages(String kind, String name, boolean covers) {
    Result result =
        Checker.create()
            .withoutTraces()
            .allowRace(name)
            .check(AllowedRaceTest.class, "race", kind, "");
    assertThat(result.verdict()).isEqualTo(covers ? Verdict.VERIFIED : Verdict.VIOLATED);
  }

  @Test
  void oneRunListsEveryRacyField() {
    Checker checker = Checker.create().withoutTraces();
    assertThat(checker.check(AllowedRaceTest.class, "manyRaces").toString())
        .contains("In all, 3 variables have races.")
        .contains("--allow-race AllowedRaceTest.shared,Node.hash,slots\n")
        .contains("@ModelCheck(allowRace = {\"AllowedRaceTest.shared\", \"Node.hash\", \"slots\"})")
        .contains("--allow-race example.existing");
    checker = checker.allowRace("AllowedRaceTest.shared");
    assertThat(checker.check(AllowedRaceTest.class, "manyRaces").toString())
        .contains("--allow-race Node.hash,slots\n");
    checker
        .allowRace("Node.hash")
        .allowRace("slots")
        .check(AllowedRaceTest.class, "manyRaces")
        .assertVerified();
  }

  /** The later races happen only after the first, and only in some executions. */
  void manyRaces() throws Exception {
    together(
        () -> {
          shared = 1;
          node.hash = 1;
          slots[0] = 1;
          counter.incrementAndGet();
        },
        () -> {
          counter.incrementAndGet();
          if (shared == 1 && node.hash == 1) {
            slots[0] = 2;
          }
        });
  }

  void race(String kind, String more) throws Exception {
    byte[] local = new byte[1];
    ring[0] = kind.startsWith("buffer") ? ByteBuffer.allocate(1) : new int[1];
    item = new int[1];
    Tasks.Task write =
        () -> {
          switch (kind) {
            case "field" -> node.hash = 1;
            case "static" -> shared = 1;
            case "element" -> slots[1] = 1;
            case "atomic" -> counter.setPlain(1);
            case "atomic element" -> names.setPlain(1, "a");
            case "filled first" -> {
              int[] filled = {1};
              int[] seen = published;
              published = filled;
              if (seen != null) {
                seen[0]++;
              }
            }
            case "matrix" -> matrix[1][1] = 1;
            case "message in an array" -> ((int[]) ring[0])[0] = 1;
            case "buffer in an array" -> ((ByteBuffer) ring[0]).put(0, (byte) 1);
            case "message in a field" -> ((int[]) item)[0] = 1;
            case "second holder" -> alias[0] = 1;
            case "grid" -> {
              int[][] filled = {{1}};
              int[][] seen = grid;
              grid = filled;
              int[] row = seen == null ? null : seen[0];
              if (row != null) {
                row[0]++;
              }
            }
            default -> local[0] = 1;
          }
          if (!more.isEmpty()) {
            other = 1;
          }
        };
    together(write, write);
  }
}
