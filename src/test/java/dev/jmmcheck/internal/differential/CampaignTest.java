package dev.jmmcheck.internal.differential;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.jmmcheck.internal.differential.Exploration.Budget;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The differential test itself can fail, and does not fail without cause. */
class CampaignTest {
  private static final Budget BUDGET = new Budget(1_000, Duration.ofMinutes(1));

  @Test
  void everyTemplateCompiles() {
    List<Operation> all =
        Stream.of(Feature.values())
            .flatMap(feature -> Templates.of(feature).stream())
            .map(template -> new Operation(template, List.of()))
            .toList();
    RandomProgram program = new RandomProgram(List.of(List.of(), all));
    assertThat(program.features()).containsOnly(Feature.values());
    assertThat(compile(program).classes()).containsKey(Source.CLASS);
  }

  @Test
  void aHangHidesNoOtherOutcome() {
    RandomProgram program =
        program(operation("if (!see(@, flag)) latch.await();"), operation("flag = true;"));
    assertThat(Exploration.of(compile(program), Set.of(), BUDGET).outcomes())
        .map(Outcome::toString)
        .containsOnly("@1=true @main=ends @t0=done @t1=done", "@1=false @t1=done HANG");
  }

  /** A switch that did nothing would make the comparison empty. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SHORTCUTS                 | lock.lock(); lock.unlock();  | lock.lock(); lock.unlock();
          SHORTCUTS                 | latch.await();               | latch.countDown();
          SHORTCUTS                 | task.get();                  | task.run();
          SHORTCUTS                 | future.join();               | future.complete(1);
          EARLY_INITIALIZATION      | see(@, Plain.value);         | see(@, Plain.value);
          THREAD_FEATURES_ON_DEMAND | t1.join();                   | flag = true;
          """)
  void aSearchWithoutAReductionHasMoreExecutions(Reduction reduction, String main, String other) {
    Compiled program = compile(program(operation(main), operation(other)));
    assertThat(Exploration.check(program, "main", Set.of(reduction), BUDGET).executions())
        .isGreaterThan(Exploration.check(program, "main", Set.of(), BUDGET).executions());
  }

  @Test
  void withoutAttemptsALoopOfEmptyPollsIsNoWait() {
    Compiled program =
        compile(program(operation("while (handOff.poll(1, SECONDS) == null) {}"), operation("")));
    assertThat(Exploration.of(program, Set.of(), BUDGET).status())
        .isEqualTo(Exploration.Status.COMPLETE);
    assertThat(Exploration.of(program, Set.of(Reduction.ATTEMPTS), BUDGET).status())
        .isEqualTo(Exploration.Status.INCOMPLETE);
  }

  @Test
  void aRealRunHangsIfItIsBlockedButNotIfItIsSlowOrSpins() {
    assumeTrue(KernelThreads.areVisible());
    try (var jvm = new RealJvm()) {
      assertThat(hangs(jvm, "synchronized (t1) { latch.await(); }")).containsOnly(true);
      assertThat(hangs(jvm, "singlePool.submit(() -> new CompletableFuture<>().join());"))
          .containsOnly(true);
      assertThat(hangs(jvm, "latch.await(100, MILLISECONDS);")).containsOnly(false);
      assertThat(hangs(jvm, "java.math.BigInteger.TEN.pow(200_000);")).containsOnly(false);
      assertThat(hangs(jvm, "while (!flag) Thread.yield();")).isEmpty();
    }
  }

  @Test
  void aDifferenceFromTheRealJvmIsFoundAndShrunk() {
    assumeTrue(KernelThreads.areVisible());
    Operation differs = operation("see(@, Program.class.getClassLoader().getName().length());");
    RandomProgram program =
        program(operation("flag = true;"), operation("synchronized (monitor) { BODY }", differs));
    try (var campaign = new Campaign(BUDGET, 1, found -> {})) {
      campaign.compare(7, program);
      assertThat(campaign.disagreements())
          .singleElement()
          .satisfies(
              found -> assertThat(found.program().templates()).containsExactly(differs.template()));
      assertThat(campaign.summary()).contains("seeds [7]", "real JVM", "getClassLoader()");
    }
  }

  private static List<Boolean> hangs(RealJvm jvm, String code) {
    Compiled program = compile(program(operation(code), operation("")));
    return jvm.run(program, Set.of(), 1, 1).stream().map(Outcome::hangs).toList();
  }

  private static Compiled compile(RandomProgram program) {
    return Compiled.of(Source.of(program));
  }

  private static RandomProgram program(Operation inMain, Operation inOther) {
    return new RandomProgram(List.of(List.of(inMain), List.of(inOther)));
  }

  private static Operation operation(String code, Operation... body) {
    return new Operation(
        new Template(Feature.ATOMIC, code, Template.Place.ANYWHERE, List.of()), List.of(body));
  }
}
