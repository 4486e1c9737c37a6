package example.existing;

import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static example.existing.Tasks.together;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Ways to make one object lazily, after the ideas of jcstress's singleton samples. */
class SingletonTest {
  final AtomicReference<Service> atomic = new AtomicReference<>();
  final ThreadLocal<Boolean> hasSynchronized = ThreadLocal.withInitial(() -> false);
  Service plain;
  volatile Service ordered;
  Wrapper wrapper;

  static final class Service {
    int state = 1;
  }

  record Wrapper(Service service) {}

  static final class Holder {
    static final Service INSTANCE = new Service();
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"one", "two", "null", "unfinished"})
  void unsynchronized() throws Exception {
    getTwice(
        () -> {
          if (plain == null) {
            plain = new Service();
          }
          return plain;
        });
  }

  @ModelCheck(outcomes = {"one", "two"})
  void volatileAlone() throws Exception {
    getTwice(
        () -> {
          if (ordered == null) {
            ordered = new Service();
          }
          return ordered;
        });
  }

  @ModelCheck(outcomes = "one")
  void compareAndSet() throws Exception {
    getTwice(
        () -> {
          if (atomic.get() == null) {
            atomic.compareAndSet(null, new Service());
          }
          return atomic.get();
        });
  }

  @ModelCheck(outcomes = "one")
  void alwaysLocked() throws Exception {
    getTwice(this::underLock);
  }

  @ModelCheck(outcomes = "one")
  void doubleChecked() throws Exception {
    getTwice(
        () -> {
          if (ordered == null) {
            synchronized (this) {
              if (ordered == null) {
                ordered = new Service();
              }
            }
          }
          return ordered;
        });
  }

  @ModelCheck(outcomes = "one")
  void doubleCheckedByReleaseAndAcquire() throws Exception {
    getTwice(
        () -> {
          if (atomic.getAcquire() == null) {
            synchronized (this) {
              if (atomic.getPlain() == null) {
                atomic.setRelease(new Service());
              }
            }
          }
          return atomic.getAcquire();
        });
  }

  @ModelCheck(
      allowRaces = true,
      outcomes = {"one", "null", "unfinished"})
  void doubleCheckedOnAPlainField() throws Exception {
    getTwice(() -> plain == null ? underLock() : plain);
  }

  @ModelCheck(expect = DATA_RACE)
  void whichIsARace() throws Exception {
    getTwice(() -> plain == null ? underLock() : plain);
  }

  @ModelCheck(allowRace = "wrapper", outcomes = "one")
  void behindAFinalField() throws Exception {
    getTwice(
        () -> {
          Wrapper seen = wrapper;
          if (seen == null) {
            synchronized (this) {
              seen = wrapper;
              if (seen == null) {
                seen = new Wrapper(new Service());
                wrapper = seen;
              }
            }
          }
          return seen.service();
        });
  }

  @ModelCheck(outcomes = "one")
  void inAHolderClass() throws Exception {
    getTwice(() -> Holder.INSTANCE);
  }

  @ModelCheck(outcomes = "one")
  void lockedOncePerThread() throws Exception {
    getTwice(
        () -> {
          if (!hasSynchronized.get()) {
            underLock();
            hasSynchronized.set(true);
          }
          return plain;
        });
  }

  private synchronized Service underLock() {
    if (plain == null) {
      plain = new Service();
    }
    return plain;
  }

  private static void getTwice(Supplier<Service> getter) throws InterruptedException {
    Service[] got = new Service[2];
    int[] states = new int[2];
    IntFunction<Tasks.Task> get =
        i ->
            () -> {
              got[i] = getter.get();
              states[i] = got[i] == null ? -1 : got[i].state;
            };
    together(get.apply(0), get.apply(1));
    int worst = Math.min(states[0], states[1]);
    Outcomes.record(
        worst < 0 ? "null" : worst == 0 ? "unfinished" : got[0] == got[1] ? "one" : "two");
  }
}
