package dev.jmmcheck.structures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.deque.SnarkDeque;
import dev.jmmcheck.structures.stack.EliminationStack;
import dev.jmmcheck.structures.stack.TreiberStack;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every stack promises, on ordinary threads. */
class StackContractTest {
  record Subject(String name, Consumer<Integer> push, Supplier<Integer> pop) {
    @Override
    public String toString() {
      return name;
    }
  }

  static List<Subject> stacks() {
    TreiberStack<Integer> treiber = new TreiberStack<>();
    EliminationStack<Integer> elimination = new EliminationStack<>(2, 100);
    SnarkDeque<Integer> left = new SnarkDeque<>();
    SnarkDeque<Integer> right = new SnarkDeque<>();
    return List.of(
        new Subject("TreiberStack", treiber::push, treiber::pop),
        new Subject("EliminationStack", elimination::push, elimination::pop),
        new Subject("SnarkDeque, left", left::pushLeft, left::popLeft),
        new Subject("SnarkDeque, right", right::pushRight, right::popRight));
  }

  @ParameterizedTest
  @MethodSource("stacks")
  void deliversEachElementOnceAndIsNeverEmptyAfterAPush(Subject stack) {
    Integer[] popped = new Integer[15_000];
    IntFunction<Runnable> thread =
        first ->
            () -> {
              for (int item = first; item < popped.length; item += 3) {
                stack.push.accept(item);
                popped[item] = stack.pop.get();
              }
            };
    Threads.run(thread.apply(0), thread.apply(1), thread.apply(2));
    assertThat(Stream.of(popped).sorted().toList())
        .isEqualTo(IntStream.range(0, popped.length).boxed().toList());
  }

  @ParameterizedTest
  @MethodSource("stacks")
  void rejectsNull(Subject stack) {
    assertThatThrownBy(() -> stack.push.accept(null)).isInstanceOf(NullPointerException.class);
    assertThat(stack.pop.get()).isNull();
  }

  @Property(tries = 100, seed = "1")
  void actsLikeASequentialStack(@ForAll @Size(max = 60) List<Boolean> pushes) {
    for (Subject stack : stacks()) {
      Deque<Integer> model = new ArrayDeque<>();
      for (int i = 0; i < pushes.size(); i++) {
        if (pushes.get(i)) {
          model.push(i);
          stack.push.accept(i);
        } else {
          assertThat(stack.pop.get()).as(stack.name).isEqualTo(model.poll());
        }
      }
    }
  }
}
