package dev.jmmcheck.internal.catalogue.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Check;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.trace.Violation;
import dev.jmmcheck.structures.atomic.Counter;
import dev.jmmcheck.structures.atomic.DescriptorVector;
import dev.jmmcheck.structures.atomic.EvenOdd;
import dev.jmmcheck.structures.atomic.RdcssCell;
import dev.jmmcheck.structures.set.ListSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SmallObjectChecksTest {
  static Stream<String> names() {
    return Stream.of("counter", "even-odd", "descriptor", "list-set", "rdcss");
  }

  @ParameterizedTest
  @MethodSource("names")
  void isLinearizableInRealTime(String name) {
    Check.named(name).under(MemoryModel.SC).verifies();
    Check.named(name).running("2x3").under(MemoryModel.SC).verifies();
  }

  @Tag("large")
  @ParameterizedTest
  @MethodSource("names")
  void passesEveryClientOfFourCalls(String name) {
    Check.named(name).running("3x4").verifies();
  }

  @Test
  void theClientsReachHelping() {
    Check.named("rdcss").reaches(RdcssCell.class, "help");
    Check.named("descriptor").reaches(DescriptorVector.class, "help");
    Check.named("list-set").reaches(ListSet.class, "helpUnlink");
  }

  @Test
  void plantedFaultsAreCaught() {
    Check.named("counter").ignoringFailure(Counter.class, "increment").isNotLinearizable();
    Check.named("even-odd").ignoringFailure(EvenOdd.class, "stepFrom").isNotLinearizable();
    Check.named("descriptor").without(DescriptorVector.class, "help").isNotLinearizable();
    Check.named("list-set").ignoringFailure(ListSet.class, "add").isNotLinearizable();
  }

  @Test
  void rdcssMustReadItsControlCellAfterTheInstallation() {
    Check check =
        Check.named("rdcss").with(RdcssCell.class, "complete", "getVolatile", 0, Mode.ACQUIRE);
    assertThat(check.isNotLinearizable())
        .containsSubsequence("setControl()", "get() 0")
        .last()
        .isNotEqualTo("get() 0");
  }

  @Test
  void rdcssIsLockFreeOnlyByHelping() {
    Check.named("rdcss").without(RdcssCell.class, "help").fails(Violation.Kind.NOT_LOCK_FREE);
  }
}
