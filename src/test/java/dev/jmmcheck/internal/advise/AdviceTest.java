package dev.jmmcheck.internal.advise;

import static dev.jmmcheck.internal.advise.Advisor.changes;
import static dev.jmmcheck.internal.advise.Advisor.reasons;
import static dev.jmmcheck.internal.advise.Advisor.site;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.advise.Advice.Item;
import dev.jmmcheck.internal.advise.Advice.Kind;
import dev.jmmcheck.internal.advise.Obstacle.Reason;
import dev.jmmcheck.internal.check.Conclusion.Status;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.graph.Mode;
import example.advise.HandOffs;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdviceTest {
  @TempDir Path traces;

  private Advice on(String method) {
    return on(method, Advisor.options(traces));
  }

  private static Advice on(String method, Options options) {
    return Advice.on(Target.of(HandOffs.class, method, List.of()), options);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          varHandle | WEAKEN | setVolatile -> setRelease; getVolatile -> getAcquire
          atomic | WEAKEN | compareAndSet -> compareAndExchangeRelease; get -> getAcquire
          atomicArray | WEAKEN | compareAndSet -> compareAndExchangeRelease; get -> getAcquire
          failingSwapInAnArray | WEAKEN | compareAndSet -> compareAndExchangeAcquire
          updater | WEAKEN | set -> lazySet
          updaterAndRead | WEAKEN | volatile read of flag -> VarHandle.get
          unsafe | WEAKEN | putIntVolatile -> putOrderedInt
          volatileField | WEAKEN | volatile write of flag -> VarHandle.setRelease; volatile read of flag -> VarHandle.getAcquire
          needlessVolatile | WEAKEN | volatile -> plain
          fences | WEAKEN | Fence.full -> Fence.release; releaseFence -> no fence; fullFence -> acquireFence
          plainVarHandle | STRENGTHEN | set -> setRelease; get -> getAcquire
          opaqueAtomicArray | STRENGTHEN | setOpaque -> setRelease
          plainField | STRENGTHEN | plain -> volatile
          plainElement | STRENGTHEN | plain write of an element -> VarHandle.setRelease; plain read of an element -> VarHandle.getAcquire
          storeBufferingWithWeakFences | STRENGTHEN | releaseFence -> fullFence
          """)
  void wordsEachChangeInTheApiOfItsSite(String method, Kind kind, String expected) {
    Advice advice = on(method);
    assertThat(changes(advice)).as(advice.report()).containsExactlyInAnyOrder(expected.split("; "));
    assertThat(advice.kind()).isEqualTo(kind);
    assertThat(advice.evidence().status()).isEqualTo(Status.VERIFIED);
    assertThat(advice.limit()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"volatileField", "atomicArray", "unsafe", "fences"})
  void theTracesReplayOnTheUnchangedCode(String method) {
    Advisor.assertTracesReplay(on(method));
  }

  @Test
  void makesTheFlagVolatileAndNotTheData() {
    Advice advice = on("plainField");
    assertThat(advice.changes())
        .extracting(Item::text)
        .containsExactly("field HandOffs.plainFlag plain -> volatile");
    assertThat(advice.report()).contains("would only hide it");
  }

  @Test
  void offersNoMethodThatDoesNotExist() {
    Advice advice = on("atomicIncrement");
    assertThat(advice.kind()).isEqualTo(Kind.KEEP);
    assertThat(reasons(site(advice, "", "incrementAndGet")))
        .containsExactly(Reason.VIOLATION, Reason.NO_SUCH_METHOD);
  }

  @Test
  void tellsWhatHoldsAloneFromWhatHoldsTogether() {
    Advice advice = on("beltAndBraces");
    assertThat(changes(advice)).containsExactly("Fence.release -> no fence");
    assertThat(site(advice, "", "setRelease").obstacles().get(0).fineAlone()).isTrue();
    assertThat(site(advice, "", "getAcquire").obstacles().get(0).fineAlone()).isFalse();
    Advisor.assertTracesReplay(advice);
  }

  @Test
  void addsNoOutcome() {
    Advice advice = on("recordedStoreBuffering");
    assertThat(advice.changes()).isEmpty();
    assertThat(advice.report()).contains("the new outcome 0, 0");
  }

  @Test
  void weakensAsFarAsLoadBufferingDoesNoHarm() {
    Advice advice = on("loadBuffering");
    assertThat(advice.baseline().findings().notes()).isEmpty();
    assertThat(changes(advice))
        .containsExactly(
            "getAcquire -> getOpaque",
            "setVolatile -> setOpaque",
            "getAcquire -> getOpaque",
            "setRelease -> setOpaque");
  }

  @Test
  void keepsTheReleaseThatRulesOutACycle() {
    Advice advice = on("handBack");
    assertThat(changes(advice)).containsExactly("getAcquire -> getOpaque");
    assertThat(reasons(site(advice, "", "setRelease"))).containsExactly(Reason.VIOLATION);
  }

  @Test
  void repairsAFailureThatNeedsACycle() {
    assertThat(changes(on("handBackTooSoon"))).containsExactly("setOpaque -> setRelease");
  }

  @Test
  void addsNoCycleThatCannotBeExplored() {
    assertThat(reasons(site(on("handBackALambda"), "", "setRelease")))
        .containsExactly(Reason.LOAD_BUFFERING);
  }

  @Test
  void makesNothingPlainWhoseRaceWouldNotShow() {
    Advice advice = on("varHandle", Advisor.options(traces).withAllRacesAllowed(true));
    assertThat(advice.items()).extracting(Item::mode).containsExactly(Mode.RELEASE, Mode.ACQUIRE);
    advice = on("twoOnALine", Advisor.options(traces).withAllRacesAllowed(true));
    assertThat(changes(advice)).containsExactly("getAcquire -> getPlain");
    advice = on("racyIfPlain", Advisor.options(traces).withAllRacesAllowed(true));
    assertThat(advice.changes()).isEmpty();
    assertThat(advice.items()).flatExtracting(Advisor::reasons).containsOnly(Reason.ALLOWED_RACE);
  }

  @Test
  void keepsTheFlagOfAParkVolatile() {
    Advice advice = on("parksOnAFlag");
    assertThat(advice.changes()).isEmpty();
    assertThat(advice.items()).flatExtracting(Advisor::reasons).containsOnly(Reason.NEW_NOTE);
    assertThat(advice.report()).contains("the new note park-order");
  }

  @Test
  void tellsTheSitesOfOneLineApart() {
    assertThat(on("twoOnALine").changes())
        .singleElement()
        .extracting(Item::text)
        .asString()
        .matches("HandOffs\\.java:\\d+ \\(number 1\\) getAcquire -> getPlain");
  }

  @Test
  void aLostUpdateStaysLostWhenItsFieldIsVolatile() {
    Advice advice = on("lostUpdate");
    assertThat(advice.kind()).isEqualTo(Kind.UNMENDABLE);
    assertThat(advice.evidence().status()).isEqualTo(Status.VIOLATED);
  }

  @Test
  void anIncompleteSearchIsNoGroundForAChange() {
    Advice advice = on("endlessWhenWeakened", Advisor.options(traces).withMaxEvents(60));
    assertThat(advice.changes()).isEmpty();
    assertThat(advice.items()).flatExtracting(Advisor::reasons).containsOnly(Reason.UNDECIDED);
    assertThat(advice.limit()).contains("--max-events");

    advice = on("varHandle", Advisor.options(traces).withMaxEvents(2));
    assertThat(advice.kind()).isEqualTo(Kind.UNDECIDED);
    assertThat(advice.items()).isEmpty();
  }
}
