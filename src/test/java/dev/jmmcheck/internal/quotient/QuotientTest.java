package dev.jmmcheck.internal.quotient;

import static dev.jmmcheck.internal.quotient.Quotients.client;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.States;
import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.scenario.Refusal;
import java.math.BigInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuotientTest {
  @Test
  void aLayerIsTheReadsTheWriteAndTheAttemptsThatItMakesFail() {
    Quotient quotient = Quotients.listed("counter", "/i,i,i/");
    assertThat(QuotientText.of(quotient))
        .contains(
            """
              q1 -> q2   reads  thread-2 increment: count = 0
                                thread-3 increment: count = 0
                                thread-1 increment: count = 0
                         write  thread-1 increment: compareAndSet count from 0 to 1
                         fails  thread-2 increment: compareAndSet count finds 1
                                thread-3 increment: compareAndSet count finds 1
              q2         reads  thread-3 increment: count = 1
                                thread-2 increment: count = 1
                         write  thread-2 increment: compareAndSet count from 1 to 2
                         fails  thread-3 increment: compareAndSet count finds 2
              q2         reads  thread-3 increment: count = 2
                         write  thread-3 increment: compareAndSet count from 2 to 3
            """)
        .contains("not a proof");
    assertThat(quotient.shown().get(0).defeats()).isEqualTo(3);
  }

  @Test
  void mirrorImagesAreClassesOfTheirOwn() {
    Quotient quotient = Quotients.of(client("copies"));
    assertThat(quotient.classes()).isEqualTo(6);
    assertThat(QuotientText.of(quotient)).contains("names no predicate");
  }

  @Test
  void threadsMayStartThreads() {
    assertThat(Quotients.of(client("nestedGroups")).classes()).isEqualTo(24);
  }

  @Test
  void aWaitIsItsLastTryAlone() {
    assertThat(Quotients.of(client("waits")).interleavings()).isEqualTo(1);
  }

  @Test
  void startsAndJoinsOrderStepsAndAPredicateSeesPlainFields() {
    Quotient quotient = Quotients.of(client("ordinaryThreads"));
    // With main first, the set may come anywhere around its lock and unlock; else only before.
    assertThat(quotient.shown())
        .map(Representative::interleavings)
        .containsExactlyInAnyOrder(BigInteger.valueOf(3), BigInteger.ONE);
    assertThat(quotient.automaton().states()).containsExactly(0, 1);
  }

  @Test
  void onlyTheLastPassOfTheSearchCounts() {
    var options = Quotients.OPTIONS.withAllRacesAllowed(true);
    Quotient quotient = Quotient.of(client("lateRace"), options, 0);
    assertThat(quotient.classes()).isEqualTo(3);
    assertThat(quotient.interleavings()).isEqualTo(5);
  }

  @Test
  void countsExactlyBeyondALong() {
    // 80! / (40! 40!)
    assertThat(Quotients.of(client("apart", "2", "40")).interleavings())
        .isEqualTo("107507208733336176461620");
  }

  @Test
  void saysWhenAClassIsTooLargeToCount() {
    Quotient quotient = Quotients.of(client("apart", "4", "32"));
    assertThat(quotient.isExact()).isFalse();
    assertThat(QuotientText.of(quotient)).contains("at least 1", "more than 1,000,000 prefixes");
  }

  @ParameterizedTest
  @CsvSource({
    "writingPredicate, 'logs'' changes the state outside the heap'",
    "waitingPredicate, 'spins'' waits for another thread'",
    "throwingPredicate, throws java.lang.ArithmeticException",
    "latePredicate, before any thread starts",
    "twinPredicates, a name of its own"
  })
  void refusesABadPredicateWithItsLine(String method, String reason) {
    assertThatThrownBy(() -> Quotients.of(client(method)))
        .isInstanceOf(Refusal.class)
        .hasMessageStartingWith("Clients.java:")
        .hasMessageContaining(reason);
  }

  @Test
  void whatAPredicateWritesIsUndone() {
    Automaton automaton = Quotients.of(client("jdkQueue")).automaton();
    assertThat(automaton.states()).containsExactly(0b11, 0b10);
    assertThat(automaton.layers()).map(Automaton.LayerKind::call).containsOnly("offer", "poll");
  }

  @Test
  void aPredicateIsEvaluatedForAQuotientAlone() {
    States.predicate(
        "never",
        () -> {
          throw new AssertionError("evaluated");
        });
    assertThat(Conclusion.check(client("throwingPredicate"), Quotients.OPTIONS).status())
        .isEqualTo(Conclusion.Status.VERIFIED);
  }

  @Test
  void usersTextStaysTextInTheDotAndOnATerminal() {
    Quotient quotient = Quotients.of(client("hostile"));
    assertThat(Dot.of(quotient))
        .contains("\\n</text><img src=x> \\\"\\\\N &amp;lt; \\\\u001b[2J\"];")
        .contains("start -> q1;", "q1 -> q2 [label=\"L1 hostile writes cell");
    assertThat(QuotientText.of(quotient)).doesNotContain("\u001b");
  }
}
