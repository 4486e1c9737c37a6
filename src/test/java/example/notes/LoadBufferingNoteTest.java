package example.notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Model;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A cycle needs a thread in which a write may pass an earlier read. */
class LoadBufferingNoteTest {
  @ParameterizedTest
  @CsvSource({
    "opaque, opaque, true",
    "acquire, opaque, true",
    "opaque, release, true",
    "late fence, acquire, true",
    "acquire, acquire, false",
    "release, release, false",
    "acquire fence, acquire, false",
    "release fence, release, false"
  })
  void isGivenUnlessBothThreadsKeepTheirOrder(String first, String second, boolean noted) {
    var result =
        Checker.create()
            .model(Model.JMM)
            .loadBuffering(false)
            .check(getClass(), "cross", first, second);
    assertThat(result.assertVerified().notes().contains("load-buffering")).isEqualTo(noted);
    assertThat(result.cyclicExecutions()).isZero();
  }

  void cross(String first, String second) {
    var x = new IntCell();
    var y = new IntCell();
    Threads.run(() -> readThenWrite(x, y, first), () -> readThenWrite(y, x, second));
  }

  private static void readThenWrite(IntCell from, IntCell to, String order) {
    int seen = order.equals("acquire") ? from.getAcquire() : from.getOpaque();
    switch (order) {
      case "acquire fence" -> Fence.acquire();
      case "release fence" -> Fence.release();
      default -> {}
    }
    if (order.equals("release")) {
      to.setRelease(seen + 1);
    } else {
      to.setOpaque(seen + 1);
    }
    if (order.equals("late fence")) {
      Fence.full();
    }
  }
}
