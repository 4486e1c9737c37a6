package example.spec;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.spec.Specification;

/** Failures whose reports are compared with golden files. */
public final class Histories {
  private final IntCell count = new IntCell();

  static void lostIncrement() {
    var spec = Specification.of(Histories::new, () -> new int[1]);
    spec.procedure("increment", Histories::increment, m -> m[0]++);
    spec.function("get", s -> s.count.getVolatile(), m -> m[0]);
    spec.checkEveryClient(3, 5);
  }

  static void lonelyPut() {
    var spec = Specification.of(Histories::new, () -> new int[1]);
    var put = spec.procedure("put", (s, x) -> s.count.setVolatile(x), (m, x) -> m[0] = x);
    var take = spec.function("take", Histories::await, m -> m[0]);
    spec.pair(put, take).client().thread(put.with(7)).thread(take).check();
  }

  static void endlessClient() {
    var spec = Specification.of(Histories::new, Histories::new);
    var get = spec.function("get", s -> s.count.getVolatile(), m -> m.count.getVolatile());
    spec.client()
        .thread(get)
        .thread(spec.function("await", Histories::await, Histories::await))
        .check();
  }

  static void stalledIncrement() {
    var spec = Specification.of(Histories::new, Histories::new).lockFree();
    var increment = spec.procedure("increment", Histories::increment, Histories::increment);
    var await = spec.function("await", Histories::await, Histories::await);
    spec.client().thread(increment).thread(await).check();
  }

  static void raceInACall() {
    var spec = Specification.of(() -> new int[1], () -> new int[1]);
    var set = spec.procedure("set", (s, x) -> s[0] = x, (m, x) -> m[0] = x);
    spec.client().thread(set.with(1)).thread(set.with(2)).check();
  }

  private void increment() {
    count.setVolatile(count.getVolatile() + 1);
  }

  private int await() {
    Spin.until(() -> count.getVolatile() != 0);
    return count.getVolatile();
  }
}
