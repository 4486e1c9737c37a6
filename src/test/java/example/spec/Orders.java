package example.spec;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.spec.Specification;

/** Scenarios whose verdict depends on nothing but the order that the calls must respect. */
public final class Orders {
  private Orders() {}

  /** One reader sees the new value, and then another the old one, with no edge between them. */
  static void inversion() {
    checkInversion(TwoCopies::readFirst, TwoCopies::readSecond);
  }

  static void inversionBetweenPlainAccesses() {
    checkInversion(
        r -> {
          int value = r.readFirst();
          r.firstReads++;
          return value;
        },
        r -> {
          r.secondReads++;
          return r.readSecond();
        });
  }

  static void inversionAfterRetries() {
    checkInversion(r -> r.counted(r.readFirst()), r -> r.counted(r.readSecond()));
  }

  static void inversionAfterAWait() {
    checkInversion(
        r -> {
          Spin.until(() -> r.first.getVolatile() == 1);
          return 1;
        },
        TwoCopies::readSecond);
  }

  /** The first reader waits for both copies, so it no longer ends before the second starts. */
  static void noInversion() {
    checkInversion(
        r -> {
          int value = r.readFirst();
          Spin.until(() -> r.second.getVolatile() >= value);
          return value;
        },
        TwoCopies::readSecond);
  }

  static void forgetsWhatItAcquires() {
    checkRead(c -> 0 * c.getAcquire());
  }

  static void forgetsWhatItSees() {
    checkRead(c -> 0 * c.getOpaque());
  }

  static void touchesNothing() {
    checkRead(c -> 0);
  }

  static void readsOpaquely() {
    checkRead(c -> c.getOpaque());
  }

  private static void checkRead(Specification.Function<IntCell> reading) {
    var spec = Specification.of(IntCell::new, () -> new int[1]);
    var write = spec.procedure("write", (c, x) -> c.setRelease(x), (m, x) -> m[0] = x);
    var read = spec.function("read", reading, m -> m[0]);
    spec.client().thread(write.with(1)).thread(read).check();
  }

  private static void checkInversion(
      Specification.Function<TwoCopies> one, Specification.Function<TwoCopies> other) {
    var spec = Specification.of(TwoCopies::new, () -> new int[1]);
    var write = spec.procedure("write", TwoCopies::write, (m, x) -> m[0] = x);
    var readFirst = spec.function("readFirst", one, m -> m[0]);
    var readSecond = spec.function("readSecond", other, m -> m[0]);
    spec.client().thread(readSecond).thread(readFirst).thread(write.with(1)).check();
  }

  static final class TwoCopies {
    final IntCell first = new IntCell();
    final IntCell second = new IntCell();
    final IntCell reads = new IntCell();
    int firstReads;
    int secondReads;

    void write(int value) {
      first.setVolatile(value);
      second.setVolatile(value);
    }

    int readFirst() {
      return first.getVolatile();
    }

    int readSecond() {
      return second.getVolatile();
    }

    int counted(int value) {
      while (true) {
        int before = reads.getOpaque();
        if (reads.compareAndExchangeAcquire(before, before + 1) == before) {
          return value;
        }
      }
    }
  }
}
