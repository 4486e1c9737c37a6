package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static example.existing.Tasks.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables that go by identity have one order in every execution, worker and replay. */
class HashOrderTest {
  enum Colour {
    RED,
    GREEN,
    BLUE,
    BLACK,
    WHITE
  }

  volatile int last;

  @ParameterizedTest
  @ValueSource(strings = {"enums", "lambdas", "identities"})
  void aTraceIsTheSameInEveryRun(String scenario, @TempDir Path folder) throws Exception {
    Set<String> traces = new HashSet<>();
    for (int workers = 1; workers <= 3; workers++) {
      Result result =
          Checker.create().workers(workers).traces(folder).check(HashOrderTest.class, scenario);
      assertThat(result.violation()).contains(ASSERTION);
      traces.add(Files.readString(result.trace().orElseThrow()));
    }
    assertThat(traces).hasSize(1);
  }

  void enums() throws Exception {
    Set<Colour> colours = new HashSet<>(List.of(Colour.values()));
    failAfter(() -> colours.forEach(colour -> last = colour.ordinal()));
  }

  void lambdas() throws Exception {
    Set<Runnable> listeners = new HashSet<>();
    listeners.add(() -> last = 1);
    listeners.add(() -> last = 2);
    listeners.add(() -> last = 3);
    listeners.add(() -> last = 4);
    failAfter(() -> listeners.forEach(Runnable::run));
  }

  void identities() throws Exception {
    Map<Object, Integer> numbers = new IdentityHashMap<>();
    for (int i = 0; i < 5; i++) {
      numbers.put(new Object(), i);
    }
    failAfter(() -> numbers.values().forEach(number -> last = number));
  }

  private void failAfter(Tasks.Task task) throws Exception {
    together(task, () -> last = -1);
    assertEquals(-1, last);
  }
}
