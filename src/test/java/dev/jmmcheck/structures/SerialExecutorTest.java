package dev.jmmcheck.structures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.executor.SerialExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SerialExecutorTest {
  private final List<Runnable> jobs = new ArrayList<>();
  private final List<Integer> ran = new ArrayList<>();

  @Test
  void runsEachTaskOnceAloneAndInOrderOnAThreadPool() throws InterruptedException {
    ExecutorService pool = Executors.newFixedThreadPool(3);
    SerialExecutor executor = new SerialExecutor(pool::execute);
    IntFunction<Runnable> adder =
        first -> {
          SerialExecutor own = executor.copy();
          return () -> {
            IntStream.range(first, first + 2_000).forEach(task -> own.add(() -> ran.add(task)));
            own.drop();
          };
        };
    Threads.run(adder.apply(0), adder.apply(2_000), adder.apply(4_000));
    assertThat(executor.drop()).isTrue();
    pool.shutdown();
    assertThat(pool.awaitTermination(1, TimeUnit.HOURS)).isTrue();
    assertThat(ran).hasSize(6_000).doesNotHaveDuplicates();
    assertThat(ran.stream().collect(Collectors.groupingBy(task -> task / 2_000)).values())
        .allSatisfy(tasks -> assertThat(tasks).isSorted());
  }

  @Test
  void tasksOutliveTheLastDropButNoMoreCanBeAdded() {
    SerialExecutor executor = new SerialExecutor(jobs::add);
    executor.add(() -> ran.add(1));
    assertThat(executor.copy().drop()).isFalse();
    assertThat(executor.drop()).isTrue();
    assertThatThrownBy(() -> executor.add(() -> ran.add(2)))
        .isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(executor::drop).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(executor::copy).isInstanceOf(IllegalStateException.class);
    jobs.forEach(Runnable::run);
    assertThat(ran).containsExactly(1);
  }

  @Test
  void aTaskThatThrowsDoesNotStopTheOthers() {
    SerialExecutor executor = new SerialExecutor(Runnable::run);
    RuntimeException first = new IllegalStateException();
    Error second = new AssertionError();
    Throwable thrown =
        catchThrowable(
            () ->
                executor.add(
                    () -> {
                      executor.add(
                          () -> {
                            throw second;
                          });
                      executor.add(() -> ran.add(1));
                      throw first;
                    }));
    executor.add(() -> ran.add(2));
    assertThat(thrown).isSameAs(first).hasSuppressedException(second);
    assertThat(ran).containsExactly(1, 2);
  }
}
