package example.spec;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.Checker;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.spec.Call;
import dev.jmmcheck.spec.Operation;
import dev.jmmcheck.spec.Specification;
import java.util.Arrays;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A check that cannot mean what its author meant is refused, and never verified. */
class MisuseTest {
  private final Specification<IntCell, int[]> spec =
      Specification.of(IntCell::new, () -> new int[1]);
  private final Operation get = spec.function("get", c -> c.getVolatile(), m -> m[0]);
  private final Operation set =
      spec.procedure("set", (c, x) -> c.setVolatile(x), (m, x) -> m[0] = x);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          forgetsToCheck     | never calls check()
          noCalls            | from 1 to 64 calls, but this makes 0
          tooManyCalls       | from 1 to 64 calls, but this makes 65
          missingArgument    | the operation set needs an argument
          surplusArgument    | the operation get takes no argument
          noArgumentsToTry   | set.over needs at least one argument
          foreignOperation   | the operation get is of another specification
          confinedTwice      | the operation get is confined twice
          noOperations       | needs a specification with an operation
          oneThread          | needs at least 2 threads
          tooManyClients     | ask checkEveryClient for at most
          nestedCheck        | checks cannot nest
          sharedModel        | must make a new object every time
          modelThatFails     | threw java.lang.IllegalStateException: no model
          modelWithThreads   | must be sequential and deterministic
          modelWithMemory    | the model of the specification is not deterministic
          """)
  void isRefused(String scenario, String message) {
    assertThatThrownBy(() -> Checker.create().withoutTraces().check(MisuseTest.class, scenario))
        .isInstanceOf(CannotCheckException.class)
        .hasMessageContaining(message)
        .hasMessageContaining(scenario.equals("forgetsToCheck") ? "client" : "MisuseTest.java:");
  }

  @Test
  void aCheckOutsideAScenarioThrows() {
    assertThatThrownBy(() -> spec.client().thread(get).check())
        .hasMessageContaining("use @ModelCheck");
    assertThatThrownBy(() -> spec.checkEveryClient(2, 2)).hasMessageContaining("use @ModelCheck");
  }

  @Test
  void sixtyFourCallsAreAllowed() {
    Checker.create().withoutTraces().check(MisuseTest.class, "mostCalls").assertVerified();
  }

  void mostCalls() {
    spec.client().before(gets(62)).thread(set.with(1)).thread(get).check();
  }

  void forgetsToCheck() {
    spec.client().thread(set.with(1)).thread(get);
  }

  void noCalls() {
    spec.client().thread().check();
  }

  void tooManyCalls() {
    spec.client().thread(gets(65)).check();
  }

  void missingArgument() {
    spec.client().thread(set).check();
  }

  void surplusArgument() {
    spec.client().thread(get.with(1)).check();
  }

  void noArgumentsToTry() {
    set.over();
  }

  void foreignOperation() {
    Specification.of(Object::new, Object::new).client().thread(get).check();
  }

  void confinedTwice() {
    spec.confine(get).confine(get, set);
  }

  void noOperations() {
    Specification.of(Object::new, Object::new).checkEveryClient(2, 2);
  }

  void oneThread() {
    spec.checkEveryClient(1, 4);
  }

  void tooManyClients() {
    spec.checkEveryClient(8, 60);
  }

  void nestedCheck() {
    var outer = spec.procedure("outer", c -> spec.client().thread(get).check(), m -> {});
    spec.client().thread(outer).check();
  }

  void sharedModel() {
    int[] model = new int[1];
    checkTwoGets(() -> model);
  }

  void modelThatFails() {
    checkTwoGets(
        () -> {
          throw new IllegalStateException("no model");
        });
  }

  void modelWithThreads() {
    spec.client().thread(spec.procedure("run", c -> {}, m -> Threads.run(() -> {}))).check();
  }

  void modelWithMemory() {
    int[] made = {0};
    checkTwoGets(() -> new int[] {made[0]++});
  }

  private static void checkTwoGets(Supplier<int[]> models) {
    var other = Specification.of(IntCell::new, models);
    var read = other.function("get", c -> c.getVolatile(), m -> m[0]);
    other.client().thread(read, read).check();
  }

  private Call[] gets(int count) {
    Call[] calls = new Call[count];
    Arrays.fill(calls, get);
    return calls;
  }
}
