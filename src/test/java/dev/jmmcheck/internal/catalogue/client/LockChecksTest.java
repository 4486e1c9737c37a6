package dev.jmmcheck.internal.catalogue.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Check;
import dev.jmmcheck.internal.catalogue.faulty.PrintedGlibcLock;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.trace.Violation;
import dev.jmmcheck.structures.lock.GlibcRwLock;
import dev.jmmcheck.structures.lock.RwSpinLock;
import dev.jmmcheck.structures.lock.TurnSequencer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LockChecksTest {
  @ParameterizedTest
  @CsvSource({"2, 1", "1, 2"})
  void spinLockIsVerifiedAndNeedsItsOrderings(int readers, int writers) {
    Check check = Check.named("rw-spinlock", readers, writers);
    check.verifies();
    check.reaches(RwSpinLock.class, "backOut");
    assertThat(check.withOpaque(RwSpinLock.class, "tryLock", "compareAndSet").races())
        .contains("value");
    assertThat(check.withOpaque(RwSpinLock.class, "unlock", "getAndBitwiseAndRelease").races())
        .contains("value");
    assertThat(check.withOpaque(RwSpinLock.class, "tryLockShared", "getAndAddAcquire").races())
        .contains("value");
    assertThat(check.withOpaque(RwSpinLock.class, "unlockShared", "getAndAddRelease").races())
        .contains("value");
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "1, 2"})
  void glibcLockIsVerifiedAndNeedsEachRepair(int readers, int writers) {
    Check.named("glibc-rwlock", readers, writers).verifies();
    assertThat(Check.named("glibc-rwlock-inverted-wait", readers, writers).races())
        .contains("value");
    Check.named("glibc-rwlock-no-handover", readers, writers).fails(Violation.Kind.LIVELOCK);
    assertThat(Check.named("glibc-rwlock-opaque-wait", readers, writers).races()).contains("value");
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "1, 2"})
  void thePrintedLockDiffersOnlyInItsFaults(int readers, int writers) {
    assertThat(Check.of(Repaired.class, "run", readers, writers).verifies().executions())
        .isEqualTo(Check.named("glibc-rwlock", readers, writers).verifies().executions());
  }

  @Test
  void scHidesTheOpaqueWait() {
    Check.named("glibc-rwlock-opaque-wait").under(MemoryModel.SC).verifies();
  }

  @Test
  void theGlibcClientsReachEveryWait() {
    Check check = Check.named("glibc-rwlock", 1, 2);
    check.reaches(GlibcRwLock.class, "succeedOtherWriter");
    check.reaches(GlibcRwLock.class, "inReadPhase");
    check.reaches(GlibcRwLock.class, "inWritePhase");
  }

  @ParameterizedTest
  @ValueSource(strings = {"turn-sequencer", "single-element-queue"})
  void turnsNeedTheirOrderings(String name) {
    Check.named(name).withOpaque(TurnSequencer.class, "complete", "setRelease").races();
    Check.named(name).withOpaque(TurnSequencer.class, "hasCome", "getAcquire").races();
    Check.named(name).without(TurnSequencer.class, "complete").fails(Violation.Kind.LIVELOCK);
  }

  static final class Repaired {
    static void run(String[] sizes) {
      LockClients.printed(sizes, new PrintedGlibcLock(false, false));
    }
  }
}
