package dev.jmmcheck.internal.advise;

import static dev.jmmcheck.internal.advise.Advisor.changes;
import static dev.jmmcheck.internal.advise.Advisor.reasons;
import static dev.jmmcheck.internal.advise.Advisor.site;
import static dev.jmmcheck.internal.advise.Obstacle.Reason.VIOLATION;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.advise.Advice.Item;
import dev.jmmcheck.internal.advise.Advice.Kind;
import dev.jmmcheck.internal.check.Conclusion.Status;
import dev.jmmcheck.internal.graph.Mode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogueAdviceTest {
  @TempDir Path traces;

  private Advice on(String name, String... sizes) {
    return Advice.on(Advisor.listed(name, sizes), Advisor.options(traces));
  }

  private static List<Item> onWriteIndex(Advice advice) {
    return List.of(site(advice, "write", "setRelease"), site(advice, "canRead", "getAcquire"));
  }

  private static List<Item> onReadIndex(Advice advice) {
    return List.of(site(advice, "read", "setRelease"), site(advice, "canWrite", "getAcquire"));
  }

  private static void assertKept(List<Item> items, Obstacle.Reason why) {
    for (Item item : items) {
      assertThat(item.changes()).as(item.text()).isFalse();
      assertThat(reasons(item)).as(item.text()).containsExactly(why);
    }
  }

  @Test
  void theSpscQueueNeedsAllFourOrderingsOnceASlotIsReused() {
    Advice advice = on("spsc-queue", "3", "4");
    assertKept(onWriteIndex(advice), VIOLATION);
    assertKept(onReadIndex(advice), VIOLATION);
    assertThat(changes(advice)).containsExactly("getOpaque -> getPlain", "getOpaque -> getPlain");
    assertThat(advice.report()).contains("holds for this scenario alone");
    Advisor.assertTracesReplay(advice);
  }

  @Test
  void withNoSlotReusedTheReadIndexCanBeOpaque() {
    Advice advice = on("spsc-queue", "3", "3");
    assertKept(onWriteIndex(advice), VIOLATION);
    assertThat(onReadIndex(advice)).extracting(Item::mode).containsOnly(Mode.OPAQUE);
    assertThat(advice.evidence().findings().notes()).isEmpty();
  }

  @Test
  void withOneItemTheReadIndexNeedsNoOrder() {
    Advice advice = on("spsc-queue", "2", "1");
    assertKept(onWriteIndex(advice), VIOLATION);
    assertThat(onReadIndex(advice)).extracting(Item::mode).containsOnly(Mode.PLAIN);
  }

  @Test
  void theVolatileRingCanDropToReleaseAndAcquire() {
    Advice advice = on("spsc-ring", "2", "3");
    assertThat(changes(advice))
        .containsExactly(
            "getVolatile -> getAcquire",
            "setVolatile -> setRelease",
            "getVolatile -> getAcquire",
            "setVolatile -> setRelease");
    assertThat(advice.evidence().status()).isEqualTo(Status.VERIFIED);
    assertThat(advice.evidence().target().overrides()).hasSize(4);
  }

  @Test
  void theGlibcLocksPhaseFlipsNeedNotAcquireEvenBothAtOnce() {
    Advice advice = on("glibc-rwlock", "2", "1");
    assertThat(advice.changes())
        .containsExactly(
            site(advice, "readLock", "compareAndExchangeAcquire"),
            site(advice, "writeLock", "compareAndExchangeAcquire"))
        .extracting(Item::to)
        .containsOnly("a loop of weakCompareAndSetPlain");
    assertThat(advice.evidence().status()).isEqualTo(Status.VERIFIED);
    // With one writer, its first update or its flip must acquire, and either will do.
    assertThat(site(advice, "writeLock", "getAndBitwiseOrAcquire").obstacles())
        .singleElement()
        .matches(obstacle -> obstacle.reason() == VIOLATION && obstacle.fineAlone());
  }

  @Test
  void theyNeedNotWithTwoWritersEither() {
    Advice advice = on("glibc-rwlock", "1", "2");
    assertThat(advice.changes())
        .contains(
            site(advice, "readLock", "compareAndExchangeAcquire"),
            site(advice, "writeLock", "compareAndExchangeAcquire"));
  }

  @Test
  void repairsTheOpaquePublication() {
    Advice advice = on("spsc-queue-opaque-publish", "2", "3");
    assertThat(advice.kind()).isEqualTo(Kind.STRENGTHEN);
    assertThat(advice.changes()).containsExactly(site(advice, "write", "setOpaque"));
    assertThat(advice.changes().get(0).text())
        .matches("SpscQueue\\.java:\\d+ setOpaque -> setRelease");
    assertThat(advice.evidence().status()).isEqualTo(Status.VERIFIED);
  }

  @Test
  void repairsTheGlibcLocksOpaqueWait() {
    Advice advice = on("glibc-rwlock-opaque-wait", "1", "1");
    assertThat(advice.changes()).containsExactly(site(advice, "inWritePhase", "getOpaque"));
    assertThat(changes(advice)).containsExactly("getOpaque -> getAcquire");
  }

  @Test
  void putsTheMissingFenceBack() {
    assertThat(changes(on("arc-no-fence"))).containsExactly("no fence -> Fence.acquire");
  }

  @Test
  void noModeRepairsAFaultOfLogic() {
    Advice advice = on("glibc-rwlock-no-handover", "1", "1");
    assertThat(advice.kind()).isEqualTo(Kind.UNMENDABLE);
    assertThat(advice.changes()).isEmpty();
    assertThat(advice.report()).contains("No mode will mend it", "under sc too", "livelock");
  }
}
