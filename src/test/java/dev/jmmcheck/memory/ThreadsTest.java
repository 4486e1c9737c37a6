package dev.jmmcheck.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ThreadsTest {
  @Test
  void runsTheTasksSideBySide() {
    IntCell arrived = new IntCell();
    Runnable meet =
        () -> {
          arrived.getAndAdd(1);
          Spin.until(() -> arrived.getAcquire() == 3);
        };
    Threads.run(meet, meet, meet);
    Threads.run();
    assertThat(arrived.getPlain()).isEqualTo(3);
  }

  @Test
  void rethrowsTheFirstFailureInArgumentOrderOnceAllHaveEnded() {
    RuntimeException first = new IllegalStateException();
    Error second = new AssertionError();
    RefCell<Thread> early = new RefCell<>();
    IntCell ended = new IntCell();
    Throwable thrown =
        catchThrowable(
            () ->
                Threads.run(
                    () -> {
                      Spin.until(() -> early.getAcquire() != null && !early.getAcquire().isAlive());
                      throw first;
                    },
                    () -> {
                      early.setRelease(Thread.currentThread());
                      throw second;
                    },
                    () -> {
                      ended.setPlain(1);
                      throw first;
                    }));
    assertThat(thrown).isSameAs(first);
    assertThat(thrown.getSuppressed()).containsExactly(second);
    assertThat(ended.getPlain()).isOne();
  }

  @Test
  void rethrowsACheckedExceptionUnwrapped() {
    IOException failure = new IOException();
    assertThatThrownBy(() -> Threads.run(() -> ThreadsTest.<RuntimeException>smuggle(failure)))
        .isSameAs(failure);
  }

  @Test
  void waitsThroughAnInterruptAndKeepsIt() {
    Thread caller = Thread.currentThread();
    IntCell ended = new IntCell();
    Threads.run(
        () -> {
          caller.interrupt();
          Spin.until(() -> !caller.isInterrupted());
          ended.setPlain(1);
        });
    assertThat(Thread.interrupted()).isTrue();
    assertThat(ended.getPlain()).isOne();
  }

  @Test
  void startsNothingIfATaskIsNull() {
    IntCell started = new IntCell();
    assertThatThrownBy(() -> Threads.run(() -> started.setVolatile(1), null))
        .isInstanceOf(NullPointerException.class)
        .hasMessage("task 1 is null");
    assertThat(started.getVolatile()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 64, 65, 200})
  void spinStopsAtTheFirstTrueTry(int tries) {
    IntCell tried = new IntCell();
    Spin.until(() -> tried.getAndAdd(1) + 1 >= tries);
    assertThat(tried.getPlain()).isEqualTo(tries);
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void smuggle(Throwable failure) throws T {
    throw (T) failure;
  }
}
