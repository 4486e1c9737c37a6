package dev.jmmcheck.structures;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.lock.GlibcRwLock;
import dev.jmmcheck.structures.lock.RwSpinLock;
import dev.jmmcheck.structures.lock.TurnSequencer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every reader-writer lock promises, on ordinary threads. */
class LockContractTest {
  private int first;
  private int second;

  record Subject(
      Runnable readLock, Runnable readUnlock, Runnable writeLock, Runnable writeUnlock) {}

  static List<Named<Subject>> locks() {
    RwSpinLock spin = new RwSpinLock();
    GlibcRwLock glibc = new GlibcRwLock();
    return List.of(
        Named.of(
            "RwSpinLock",
            new Subject(spin::lockShared, spin::unlockShared, spin::lock, spin::unlock)),
        Named.of(
            "GlibcRwLock",
            new Subject(glibc::readLock, glibc::readUnlock, glibc::writeLock, glibc::writeUnlock)));
  }

  @ParameterizedTest
  @MethodSource("locks")
  void keepsWritersApartFromEverybody(Subject lock) {
    IntCell torn = new IntCell();
    Runnable user =
        () -> {
          for (int i = 0; i < 2_000; i++) {
            lock.writeLock.run();
            first++;
            second++;
            lock.writeUnlock.run();
            lock.readLock.run();
            torn.getAndBitwiseOr(first ^ second);
            lock.readUnlock.run();
          }
        };
    Threads.run(user, user, user);
    assertThat(List.of(first, second, torn.getPlain())).containsExactly(6_000, 6_000, 0);
  }

  @ParameterizedTest
  @MethodSource("locks")
  void letsReadersShare(Subject lock) {
    IntCell inside = new IntCell();
    Runnable reader =
        () -> {
          lock.readLock.run();
          inside.getAndAdd(1);
          Spin.until(() -> inside.getAcquire() == 2);
          lock.readUnlock.run();
        };
    Threads.run(reader, reader);
    assertThat(inside.getPlain()).isEqualTo(2);
  }

  @Test
  void turnsPassInOrder() {
    TurnSequencer sequencer = new TurnSequencer();
    List<Integer> taken = new ArrayList<>();
    Threads.run(
        IntStream.range(0, 3)
            .<Runnable>mapToObj(
                first ->
                    () -> {
                      for (int turn = first; turn < 300; turn += 3) {
                        sequencer.await(turn);
                        taken.add(turn);
                        sequencer.complete(turn);
                      }
                    })
            .toArray(Runnable[]::new));
    assertThat(taken).hasSize(300).isSorted();
  }

  @Test
  void aDowngradeLetsInReadersButNoWriter() {
    RwSpinLock lock = new RwSpinLock();
    lock.lock();
    assertThat(lock.tryLockShared()).isFalse();
    lock.downgrade();
    assertThat(lock.tryLock()).isFalse();
    assertThat(lock.tryLockShared()).isTrue();
    lock.unlockShared();
    lock.unlockShared();
    assertThat(lock.tryLock()).isTrue();
  }
}
