package dev.jmmcheck.structures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.atomic.Counter;
import dev.jmmcheck.structures.atomic.DescriptorVector;
import dev.jmmcheck.structures.atomic.EvenOdd;
import dev.jmmcheck.structures.atomic.RdcssCell;
import dev.jmmcheck.structures.set.ListSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The small objects on ordinary threads. */
class SmallObjectsTest {
  private static final int STEPS = 3_000;

  @Test
  void counterLosesNoStepAndStopsAtZero() {
    Counter counter = new Counter();
    onThreeThreads(step -> counter.increment());
    assertThat(counter.get()).isEqualTo(STEPS);
    onThreeThreads(step -> assertThat(counter.decrement()).isPositive());
    assertThat(List.of(counter.decrement(), counter.get())).containsOnly(0L);
  }

  @Test
  void evenOddCountsEachStepThatSucceeds() {
    EvenOdd number = new EvenOdd();
    assertThat(number.makeEven()).isFalse();
    IntCell steps = new IntCell();
    onThreeThreads(
        step -> steps.getAndAdd((step % 2 == 0 ? number.makeOdd() : number.makeEven()) ? 1 : 0));
    assertThat(number.get()).isEqualTo(steps.getPlain()).isGreaterThanOrEqualTo(STEPS / 3 - 1);
  }

  @Test
  void vectorKeepsEachElementAtItsIndex() {
    DescriptorVector<Integer> vector = new DescriptorVector<>(STEPS);
    onThreeThreads(step -> assertThat(vector.get(vector.append(step))).isEqualTo(step));
    assertThatThrownBy(() -> vector.append(0)).isInstanceOf(IllegalStateException.class);
    assertThat(vector.size()).isEqualTo(STEPS);
    assertThat(Stream.of(-1, STEPS).map(vector::get)).containsOnlyNulls();
  }

  @Test
  void rdcssSwapsOnlyWhileTheControlCellMatches() {
    RefCell<String> control = new RefCell<>("open");
    RdcssCell<int[]> cell = new RdcssCell<>(new int[] {0});
    onThreeThreads(
        step ->
            Spin.until(
                () -> {
                  int[] old = cell.get();
                  return cell.compareAndExchangeIf(control, "open", old, new int[] {old[0] + 1})
                      == old;
                }));
    int[] last = cell.get();
    assertThat(cell.compareAndExchangeIf(control, "shut", last, new int[0])).isSameAs(last);
    assertThat(cell.get()).containsExactly(STEPS);
  }

  @Test
  void setKeepsNeighboursApart() {
    ListSet<Integer> set = new ListSet<>();
    onThreeThreads(
        step -> {
          int key = step % 3;
          assertThat(List.of(set.add(key), set.contains(key), set.remove(key), set.contains(key)))
              .containsExactly(true, true, true, false);
        });
  }

  @Property(tries = 100, seed = "1")
  void setActsLikeASequentialSet(@ForAll List<@IntRange(max = 14) Integer> steps) {
    ListSet<Integer> set = new ListSet<>();
    Set<Integer> model = new HashSet<>();
    for (int step : steps) {
      int key = step / 3;
      switch (step % 3) {
        case 0 -> assertThat(set.add(key)).isEqualTo(model.add(key));
        case 1 -> assertThat(set.remove(key)).isEqualTo(model.remove(key));
        default -> assertThat(set.contains(key)).isEqualTo(model.contains(key));
      }
    }
  }

  private static void onThreeThreads(IntConsumer step) {
    IntFunction<Runnable> thread =
        first -> () -> IntStream.iterate(first, i -> i < STEPS, i -> i + 3).forEach(step);
    Threads.run(thread.apply(0), thread.apply(1), thread.apply(2));
  }
}
