package example.notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Result;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Threads;
import java.lang.invoke.VarHandle;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A report says when a read would have to pass the load of its own reference. */
class DependentLoadReportTest {
  private static final class Box {
    int value = 1;
    int[] values = {1};
  }

  private final RefCell<Box> box = new RefCell<>();
  private final RefCell<int[]> array = new RefCell<>();
  int beside;

  @ParameterizedTest
  @CsvSource({
    "field, true",
    "nested, true",
    "element, true",
    "unfenced, false",
    "afterTheFence, false",
    "beside, false",
    "knownBefore, false"
  })
  void onlyAReadThroughTheReleasedReferenceGetsTheRemark(String shape, boolean remarked) {
    Checker checker = Checker.create().withoutTraces();
    for (Checker each : new Checker[] {checker, checker.allowRaces()}) {
      Result result = each.check(DependentLoadReportTest.class, "publish", shape);
      assertThat(result.violation()).isPresent();
      String report = result.toString().replaceAll("\\s+", " ");
      assertThat(report.contains("The specification allows that, and HotSpot does not do it today"))
          .as(report)
          .isEqualTo(remarked);
    }
  }

  void publish(String shape) {
    var old = new Box();
    Threads.run(
        () -> {
          Box made = shape.equals("knownBefore") ? old : new Box();
          int[] elements = {1};
          made.value = 2;
          beside = 1;
          if (!shape.equals("unfenced")) {
            VarHandle.storeStoreFence();
          }
          if (shape.equals("afterTheFence")) {
            made.value = 3;
          }
          box.setOpaque(made);
          array.setOpaque(elements);
        },
        () -> {
          if (shape.equals("element")) {
            int[] elements = array.getOpaque();
            assert elements == null || elements[0] == 1;
            return;
          }
          Box seen = box.getOpaque();
          assert seen == null || isComplete(shape.equals("knownBefore") ? old : seen, shape);
        });
  }

  private boolean isComplete(Box seen, String shape) {
    return switch (shape) {
      case "nested" -> {
        int[] values = seen.values;
        yield values == null || values[0] == 1;
      }
      case "beside" -> beside == 1;
      case "afterTheFence" -> seen.value != 2;
      default -> seen.value == 2;
    };
  }
}
