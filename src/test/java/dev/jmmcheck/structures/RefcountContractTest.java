package dev.jmmcheck.structures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.refcount.Arc;
import dev.jmmcheck.structures.refcount.KeepAlive;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every reference count promises, on ordinary threads. */
class RefcountContractTest {
  record Subject(List<String> freed, Supplier<String> get, Runnable copy, BooleanSupplier drop) {}

  static List<Named<Subject>> counts() {
    List<String> byKeepAlive = new ArrayList<>();
    List<String> byArc = new ArrayList<>();
    KeepAlive<String> keepAlive = new KeepAlive<>("resource", byKeepAlive::add);
    Arc<String> arc = new Arc<>("resource", byArc::add);
    return List.of(
        Named.of(
            "KeepAlive",
            new Subject(byKeepAlive, keepAlive::get, keepAlive::copy, keepAlive::drop)),
        Named.of("Arc", new Subject(byArc, arc::get, arc::copy, arc::drop)));
  }

  @ParameterizedTest
  @MethodSource("counts")
  void freesOnceAtTheLastDropAndThenRejectsEveryUse(Subject count) {
    Runnable holder =
        () -> {
          for (int i = 0; i < 2_000; i++) {
            count.copy.run();
            assertThat(count.get.get()).isEqualTo("resource");
            assertThat(count.drop.getAsBoolean()).isFalse();
          }
        };
    Threads.run(holder, holder, holder);
    assertThat(count.freed).isEmpty();
    assertThat(count.drop.getAsBoolean()).isTrue();
    assertThatThrownBy(count.get::get).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(count.copy::run).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(count.drop::getAsBoolean).isInstanceOf(IllegalStateException.class);
    assertThat(count.freed).containsExactly("resource");
  }
}
