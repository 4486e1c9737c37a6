package dev.jmmcheck.internal.catalogue.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Check;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.structures.atomic.Counter;
import dev.jmmcheck.structures.atomic.DescriptorVector;
import dev.jmmcheck.structures.atomic.EvenOdd;
import dev.jmmcheck.structures.atomic.RdcssCell;
import dev.jmmcheck.structures.set.ListSet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SmallObjectChecksTest {
  static Stream<Arguments> models() {
    return Stream.of(
        model("counter", SmallObjectChecksTest::counter),
        model("even-odd", SmallObjectChecksTest::evenOdd),
        model("descriptor", SmallObjectChecksTest::vector),
        model("list-set", SmallObjectChecksTest::set),
        model("rdcss", SmallObjectChecksTest::rdcss));
  }

  @ParameterizedTest
  @MethodSource("models")
  void hasJustTheOutcomesOfASequentialOne(String name, Supplier<Script.Operations> model) {
    Check check = Check.named(name);
    assertThat(check.verifies().outcomes().keySet())
        .isEqualTo(Sequential.outcomes(check.scenario().arguments().get(0), model));
  }

  @Test
  void theClientsReachHelping() {
    Check.named("rdcss").reaches(RdcssCell.class, "help");
    Check.named("descriptor").reaches(DescriptorVector.class, "help");
    Check.named("list-set").reaches(ListSet.class, "helpUnlink");
  }

  @Test
  void plantedFaultsAreCaught() {
    assertThat(Check.named("counter").ignoringFailure(Counter.class, "increment").failsAssertion())
        .contains("the count");
    assertThat(Check.named("even-odd").ignoringFailure(EvenOdd.class, "stepFrom").failsAssertion())
        .contains("steps to");
    assertThat(Check.named("descriptor").without(DescriptorVector.class, "help").failsAssertion())
        .contains("counted but absent");
    assertThat(Check.named("list-set").ignoringFailure(ListSet.class, "add").failsAssertion())
        .contains("additions less removals");
    assertThat(
            Check.named("rdcss")
                .with(RdcssCell.class, "complete", "getVolatile", 0, Mode.ACQUIRE)
                .failsAssertion())
        .contains("after the control cell was set");
  }

  private static Arguments model(String name, Supplier<Script.Operations> model) {
    return Arguments.of(name, Named.of("its model", model));
  }

  private static Script.Operations counter() {
    int[] count = {0};
    return (operation, item) -> operation == 'I' ? count[0]++ : count[0] == 0 ? 0 : count[0]--;
  }

  private static Script.Operations evenOdd() {
    char[] last = {'e'};
    return (operation, item) -> {
      boolean steps = operation != last[0];
      last[0] = operation;
      return steps ? 1 : 0;
    };
  }

  private static Script.Operations vector() {
    List<Integer> items = new ArrayList<>();
    return (operation, item) ->
        switch (operation) {
          case 'A' -> {
            items.add(item);
            yield items.size() - 1;
          }
          case 's' -> items.size();
          default -> operation - 'f' < items.size() ? items.get(operation - 'f') : Script.EMPTY;
        };
  }

  private static Script.Operations set() {
    Set<Integer> keys = new HashSet<>();
    return (operation, item) -> {
      boolean result =
          switch (operation) {
            case 'A', 'B', 'C' -> keys.add(operation - 'A');
            case 'a', 'b', 'c' -> keys.remove(operation - 'a');
            default -> keys.contains(operation - 'x');
          };
      return result ? 1 : 0;
    };
  }

  private static Script.Operations rdcss() {
    int[] data = {0};
    boolean[] control = {false};
    return (operation, item) -> {
      int found = data[0];
      control[0] |= operation == 'C';
      if (operation == 's' && found == 0 && !control[0]) {
        data[0] = item;
      }
      return operation == 'C' ? Script.VOID : found;
    };
  }
}
