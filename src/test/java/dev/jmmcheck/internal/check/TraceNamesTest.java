package dev.jmmcheck.internal.check;

import static dev.jmmcheck.internal.model.MemoryModel.JMM;
import static dev.jmmcheck.internal.model.MemoryModel.TSO;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class TraceNamesTest {
  @Test
  void namesAreReadable() {
    assertThat(TraceNames.of("spsc-queue", List.of(), JMM)).isEqualTo("spsc-queue.json");
    assertThat(TraceNames.of("a.B$C#d", List.of("2", "bug"), TSO))
        .isEqualTo("a.B.C.d-2-bug.tso.json");
  }

  @Test
  void argumentsThatLookAlikeGetTheirOwnFiles() {
    String longOne = "x".repeat(300);
    assertThat(
            Stream.of(
                    List.of("a", "b"),
                    List.of("a-b"),
                    List.of("a/b"),
                    List.of("a b"),
                    List.of(""),
                    List.<String>of(),
                    List.of(longOne + "1"),
                    List.of(longOne + "2"))
                .map(arguments -> TraceNames.of("T", arguments, JMM)))
        .doesNotHaveDuplicates();
  }

  @Property(seed = "1", tries = 200)
  void anyTextGivesOnePlainFileName(
      @ForAll String target, @ForAll @Size(max = 4) List<String> arguments) {
    assertThat(TraceNames.of("T" + target, arguments, JMM))
        .matches("\\w[\\w.-]*\\.json")
        .hasSizeLessThan(200);
  }
}
