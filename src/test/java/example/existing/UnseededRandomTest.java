package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static example.existing.Tasks.together;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.Verdict;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.Threads;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Unseeded numbers repeat from run to run, differ from draw to draw, and order nothing. */
class UnseededRandomTest {
  int data;

  static final class Lazy {
    static final UUID ID = UUID.randomUUID();

    private Lazy() {}
  }

  @ParameterizedTest
  @ValueSource(strings = {"math", "random", "subclass", "splittable", "secure", "bytes", "uuid"})
  void drawingCostsNoExecutionAndGivesTheNote(String source) {
    Result result =
        Checker.create().withoutTraces().check(UnseededRandomTest.class, "draw", source);
    assertThat(result.verdict()).isEqualTo(Verdict.VERIFIED);
    assertThat(result.executions()).isEqualTo(1);
    assertThat(result.notes()).containsExactly("random");
  }

  void draw(String source) throws Exception {
    var random = new Random();
    var secure = new SecureRandom();
    Supplier<Object> next =
        switch (source) {
          case "math" -> Math::random;
          case "random" -> random::nextLong;
          case "subclass" -> () -> new Random() {}.nextLong();
          case "splittable" -> () -> new SplittableRandom().nextLong();
          case "secure" -> secure::nextLong;
          case "bytes" -> () -> new String(secure.generateSeed(16), ISO_8859_1);
          default -> UUID::randomUUID;
        };
    Object[] drawn = {next.get(), next.get(), "", "", ""};
    together(() -> drawn[2] = next.get(), () -> drawn[3] = next.get(), () -> drawn[4] = Lazy.ID);
    assertEquals(drawn.length, new HashSet<>(List.of(drawn)).size());
  }

  @ModelCheck(expect = DATA_RACE)
  void aSharedGeneratorOrdersNothing() throws Exception {
    var random = new Random();
    together(() -> data = random.nextInt(), () -> data = random.nextInt());
  }

  @ModelCheck(outcomes = {"0", "1", "2"})
  void aSmallRangeIsAChoice() {
    Outcomes.record(new Random().nextInt(3));
  }

  @ModelCheck(outcomes = {"1", "2"})
  void aShuffleIsAChoice() {
    List<Integer> list = new ArrayList<>(List.of(1, 2));
    Collections.shuffle(list);
    Outcomes.record(list.get(0));
  }

  @ModelCheck
  void aLaterSeedDecidesTheNumbers() {
    var random = new Random();
    random.setSeed(7);
    assertEquals(new Random(7).nextInt(3), random.nextInt(3));
  }

  @ModelCheck
  void copiesGetWellFormedIdsOfTheirOwn() {
    var last = new AtomicReference<UUID>();
    Threads.copies(
        2,
        () -> {
          UUID id = UUID.randomUUID();
          assertNotEquals(id, last.getAndSet(id));
          assertEquals(List.of(4, 2), List.of(id.version(), id.variant()));
          double fraction = Math.random();
          assertTrue(fraction >= 0 && fraction < 1);
        });
  }
}
