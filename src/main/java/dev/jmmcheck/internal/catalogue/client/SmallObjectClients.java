package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.spec.Specification;
import dev.jmmcheck.structures.atomic.Counter;
import dev.jmmcheck.structures.atomic.DescriptorVector;
import dev.jmmcheck.structures.atomic.EvenOdd;
import dev.jmmcheck.structures.atomic.RdcssCell;
import dev.jmmcheck.structures.set.ListSet;
import java.util.ArrayList;
import java.util.HashSet;

/** Holds the small objects to sequential ones. The argument is a {@link Script}. */
public final class SmallObjectClients {
  private SmallObjectClients() {}

  /** The letter i increments, d decrements and g gets. */
  public static void counter(String client) {
    var spec = Specification.of(() -> new Counter(), () -> new PlainNumber()).lockFree();
    var increment = spec.function("increment", c -> c.increment(), m -> m.value++);
    var decrement =
        spec.function("decrement", c -> c.decrement(), m -> m.value == 0 ? 0 : m.value--);
    var get = spec.function("get", c -> c.get(), m -> m.value);
    Script.check(
        spec,
        client,
        (letter, item) -> letter == 'i' ? increment : letter == 'd' ? decrement : get);
  }

  /** The letter o makes the number odd, e makes it even, and g gets it. */
  public static void evenOdd(String client) {
    var spec = Specification.of(() -> new EvenOdd(), () -> new PlainNumber()).lockFree();
    var odd = spec.function("makeOdd", n -> n.makeOdd(), m -> m.stepFrom(0));
    var even = spec.function("makeEven", n -> n.makeEven(), m -> m.stepFrom(1));
    var get = spec.function("get", n -> n.get(), m -> m.value);
    Script.check(spec, client, (letter, item) -> letter == 'o' ? odd : letter == 'e' ? even : get);
  }

  /** A appends, s reads the size, and f and g get the first and the second element. */
  public static void descriptor(String client) {
    int room = Script.room(client);
    var spec =
        Specification.of(() -> new DescriptorVector<Payload>(room), () -> new ArrayList<Integer>());
    var append =
        spec.function(
            "append",
            (v, item) -> v.append(new Payload(item)),
            (m, item) -> {
              m.add(item);
              return m.size() - 1;
            });
    var size = spec.function("size", v -> v.size(), m -> m.size());
    var get =
        spec.function(
                "get",
                (v, index) -> Payload.valueOf(v.get(index)),
                (m, index) -> index < m.size() ? m.get(index) : null)
            .over(0, 1);
    Script.check(
        spec.lockFree(),
        client,
        (letter, item) ->
            letter == 'A' ? append.with(item) : letter == 's' ? size : get.with(letter - 'f'));
  }

  /** A, B and C add 0, 1 and 2; a, b and c remove them; x, y and z look for them. */
  public static void listSet(String client) {
    var spec = Specification.of(() -> new ListSet<Integer>(), () -> new HashSet<Integer>());
    var add = spec.function("add", (s, key) -> s.add(key), (m, key) -> m.add(key)).over(0, 1);
    var remove =
        spec.function("remove", (s, key) -> s.remove(key), (m, key) -> m.remove(key)).over(0, 1);
    var contains =
        spec.function("contains", (s, key) -> s.contains(key), (m, key) -> m.contains(key))
            .over(0, 1);
    Script.check(
        spec.lockFree(),
        client,
        (letter, item) ->
            letter >= 'x'
                ? contains.with(letter - 'x')
                : letter >= 'a' ? remove.with(letter - 'a') : add.with(letter - 'A'));
  }

  /** S swaps 0 for its item unless the control cell is set, c sets that cell, and g gets. */
  public static void rdcss(String client) {
    var spec = Specification.of(() -> new GuardedCell(), () -> new PlainGuardedCell()).lockFree();
    var swap = spec.function("swap", (c, item) -> c.swap(item), (m, item) -> m.swap(item));
    var close =
        spec.procedure("setControl", c -> c.control.setVolatile(c.first), m -> m.closed = true);
    var get = spec.function("get", c -> c.data.get().value, m -> m.data);
    Script.check(
        spec,
        client,
        (letter, item) -> letter == 'S' ? swap.with(item) : letter == 'c' ? close : get);
  }

  private static final class PlainNumber {
    long value;

    boolean stepFrom(int parity) {
      boolean steps = value % 2 == parity;
      value += steps ? 1 : 0;
      return steps;
    }
  }

  private static final class GuardedCell {
    final Payload first = new Payload(0);
    final RdcssCell<Payload> data = new RdcssCell<>(first);
    final RefCell<Payload> control = new RefCell<>();

    int swap(int item) {
      return data.compareAndExchangeIf(control, null, first, new Payload(item)).value;
    }
  }

  private static final class PlainGuardedCell {
    int data;
    boolean closed;

    int swap(int item) {
      int found = data;
      data = found == 0 && !closed ? item : found;
      return found;
    }
  }
}
