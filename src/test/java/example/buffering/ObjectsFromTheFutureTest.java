package example.buffering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Model;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.internal.runtime.engine.EmbeddedEngine;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceFile;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Threads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each of two threads reads the object that the other makes only after its own read. */
class ObjectsFromTheFutureTest {
  private static final Checker CHECKER = Checker.create().model(Model.JMM).engine(Engine.EMBEDDED);
  private static final Object SENTINEL = new Object();

  enum State {
    DONE
  }

  record Point(int x) {}

  static class Node {
    final int id;
    final RefCell<Node> next = new RefCell<>();
    int plain = 7;
    volatile int published = 3;

    Node(int id) {
      this.id = id;
    }
  }

  static class Escaping {
    final Supplier<Object> self = () -> this;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "object", "node", "record", "array", "literal", "text", "box", "enum", "unit", "class",
        "static", "older", "list", "atomic"
      })
  void areTheVeryObjectsThatAreWritten(String kind, @TempDir Path traces) {
    Result allowed = CHECKER.check(getClass(), "exchange", kind, "allowed").assertVerified();
    assertThat(allowed.outcomes()).hasSize(3).doesNotContainKey("true, true");
    assertThat(allowed.cyclicOutcomes()).isEqualTo(Map.of("true, true", 1L));
    assertThat(allowed.notes()).isEmpty();

    Result forbidden = CHECKER.traces(traces).check(getClass(), "exchange", kind, "forbidden");
    Trace saved = TraceFile.read(forbidden.trace().orElseThrow());
    assertThat(saved.violation().message()).contains("both have read");
    assertThat(EmbeddedEngine.replay(saved, Limits.DEFAULT, getClass().getClassLoader()).failure())
        .isEqualTo(saved);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lambda", "optional", "escaping"})
  void keepTheNoteIfTheyCannotBeMadeEarly(String kind) {
    Result result = CHECKER.check(getClass(), "exchange", kind, "forbidden").assertVerified();
    assertThat(result.notes()).containsExactly("load-buffering");
  }

  void exchange(String kind, String both) {
    var x = new RefCell<Object>();
    var y = new RefCell<Object>();
    Object[] older = {new Object(), new Object()};
    Object[] read = new Object[2];
    Object[] made = new Object[2];
    Threads.run(
        () -> {
          read[0] = x.getOpaque();
          y.setOpaque(made[0] = make(kind, older[0], 1));
        },
        () -> {
          read[1] = y.getOpaque();
          x.setOpaque(made[1] = make(kind, older[1], 2));
        });
    assert read[0] == null || read[0] == made[1];
    assert read[1] == null || read[1] == made[0];
    if (read[0] instanceof Node node) {
      assert node.id == 2 && node.plain == 7 && node.published == 3 && node.next.getPlain() == null;
    }
    assert !(read[0] instanceof int[] array) || array[0] == 2;
    assert both.equals("allowed") || read[0] == null || read[1] == null : "both have read";
    Outcomes.record(read[0] != null, read[1] != null);
  }

  @Test
  void keepTheNoteIfTheyAreLookedIntoBeforeTheyAreMade() {
    assertThat(CHECKER.check(getClass(), "lookInside").assertVerified().notes())
        .containsExactly("load-buffering");
  }

  void lookInside() {
    var x = new RefCell<Point>();
    var y = new RefCell<String>();
    Threads.run(
        () -> {
          Point point = x.getOpaque();
          int seen = point == null ? 5 : point.x();
          y.setOpaque("go");
          assert seen == 5;
        },
        () -> {
          if (y.getOpaque() != null) {
            x.setOpaque(new Point(5));
          }
        });
  }

  private static Object make(String kind, Object older, int number) {
    return switch (kind) {
      case "object" -> new Object();
      case "node" -> new Node(number);
      case "record" -> new Point(number);
      case "array" -> new int[] {number};
      case "literal" -> "a";
      case "text" -> "a" + number;
      case "box" -> 1000L + number;
      case "enum" -> State.DONE;
      case "unit" -> TimeUnit.DAYS;
      case "class" -> String.class;
      case "static" -> SENTINEL;
      case "older" -> older;
      case "list" -> new ArrayList<>(List.of(number));
      case "atomic" -> new AtomicInteger(number);
      case "lambda" -> (Supplier<Integer>) () -> number;
      case "optional" -> Optional.of(number);
      case "escaping" -> new Escaping();
      default -> throw new IllegalArgumentException(kind);
    };
  }
}
