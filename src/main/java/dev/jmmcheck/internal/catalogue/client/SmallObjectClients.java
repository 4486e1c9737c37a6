package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.structures.atomic.Counter;
import dev.jmmcheck.structures.atomic.DescriptorVector;
import dev.jmmcheck.structures.atomic.EvenOdd;
import dev.jmmcheck.structures.atomic.RdcssCell;
import dev.jmmcheck.structures.set.ListSet;

/** Runs a {@link Script} on a small object, and checks that its results add up. */
public final class SmallObjectClients {
  private SmallObjectClients() {}

  /** I increments and d decrements. */
  public static void counter(String[] arguments) {
    Counter counter = new Counter();
    Script script =
        Script.run(
            arguments[0],
            (operation, item) ->
                (int) (operation == 'I' ? counter.increment() : counter.decrement()));
    int taken = script.count('d') - script.count('d', 0);
    Expect.equal("the count", (long) script.count('I') - taken, counter.get());
  }

  /** The letter o makes the number odd, and e even. */
  public static void evenOdd(String[] arguments) {
    EvenOdd number = new EvenOdd();
    Script script =
        Script.run(
            arguments[0],
            (operation, item) -> bit(operation == 'o' ? number.makeOdd() : number.makeEven()));
    Expect.equal("steps to odd", (number.get() + 1) / 2, script.count('o', 1));
    Expect.equal("steps to even", number.get() / 2, script.count('e', 1));
  }

  /** A appends, s reads the size, and f and g get the first and the second element. */
  public static void descriptor(String[] arguments) {
    DescriptorVector<Payload> vector = new DescriptorVector<>(arguments[0].length());
    Script script =
        Script.run(
            arguments[0],
            (operation, item) ->
                switch (operation) {
                  case 'A' -> vector.append(new Payload(item));
                  case 's' -> {
                    int size = vector.size();
                    Expect.that(
                        size == 0 || vector.get(size - 1) != null,
                        "an element is counted but absent");
                    yield size;
                  }
                  default -> {
                    Payload found = vector.get(operation - 'f');
                    yield found == null ? Script.EMPTY : found.value;
                  }
                });
    for (int index = 0; index < script.count('A'); index++) {
      Expect.equal("appends at an index", 1, script.count('A', index));
    }
  }

  /** A, B and C add 0, 1 and 2; a, b and c remove them; x, y and z look for them. */
  public static void listSet(String[] arguments) {
    ListSet<Integer> set = new ListSet<>();
    Script script =
        Script.run(
            arguments[0],
            (operation, item) -> {
              if (operation >= 'x') {
                return bit(set.contains(operation - 'x'));
              }
              return bit(operation >= 'a' ? set.remove(operation - 'a') : set.add(operation - 'A'));
            });
    for (int key = 0; key < 3; key++) {
      int balance = script.count((char) ('A' + key), 1) - script.count((char) ('a' + key), 1);
      Expect.equal("additions less removals", bit(set.contains(key)), balance);
    }
  }

  /**
   * The letter s swaps the first value for its item while the control cell is unset, C sets that
   * cell, and g reads the value. The first value reads as 0.
   */
  public static void rdcss(String[] arguments) {
    Payload first = new Payload(0);
    RdcssCell<Payload> data = new RdcssCell<>(first);
    RefCell<Payload> control = new RefCell<>();
    Payload afterControl = new Payload(Script.VOID);
    Script.run(
        arguments[0],
        (operation, item) ->
            switch (operation) {
              case 's' -> data.compareAndExchangeIf(control, null, first, new Payload(item)).value;
              case 'C' -> {
                control.setVolatile(first);
                afterControl.value = data.get().value;
                yield Script.VOID;
              }
              default -> data.get().value;
            });
    Expect.that(
        afterControl.value == Script.VOID || afterControl.value == data.get().value,
        "the value changed after the control cell was set");
  }

  private static int bit(boolean value) {
    return value ? 1 : 0;
  }
}
