package example.existing;

import static example.existing.Tasks.together;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.memory.IntCell;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sun.misc.Unsafe;

/** A random program has the same executions, whichever API it makes its accesses through. */
class EquivalentApisTest {
  private static final int STEPS = 3;

  /** The accesses that all the APIs have. */
  record Variable(
      IntSupplier read,
      IntConsumer write,
      IntConsumer release,
      IntUnaryOperator add,
      IntPredicate claim) {}

  static final class Holder {
    volatile int value;
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "2", "3", "4", "5"})
  void agreeWithTheMemoryLayer(String seed) {
    Result layer = Checker.create().check(EquivalentApisTest.class, "run", "cell", seed);
    layer.assertVerified();
    assertThat(layer.outcomes()).hasSizeGreaterThan(1);
    for (String api : List.of("atomic", "atomic array", "updater", "handle", "unsafe")) {
      assertThat(Checker.create().check(EquivalentApisTest.class, "run", api, seed).outcomes())
          .as(api)
          .isEqualTo(layer.outcomes());
    }
  }

  static void run(String api, String seed) throws Exception {
    Variable[] variables = {variable(api), variable(api)};
    var seeds = new SplittableRandom(Long.parseLong(seed));
    together(steps(variables, seeds.split()), steps(variables, seeds.split()));
    Outcomes.record(variables[0].read.getAsInt(), variables[1].read.getAsInt());
  }

  private static Tasks.Task steps(Variable[] variables, SplittableRandom random) {
    return () -> {
      for (int i = 0; i < STEPS; i++) {
        Variable variable = variables[random.nextInt(2)];
        int value = 1 + random.nextInt(9);
        switch (random.nextInt(5)) {
          case 0 -> variable.write.accept(value);
          case 1 -> variable.release.accept(value);
          case 2 -> Outcomes.record(variable.add.applyAsInt(value));
          case 3 -> Outcomes.record(variable.claim.test(value));
          default -> Outcomes.record(variable.read.getAsInt());
        }
      }
    };
  }

  private static Variable variable(String api) throws ReflectiveOperationException {
    var holder = new Holder();
    switch (api) {
      case "cell" -> {
        var cell = new IntCell();
        return new Variable(
            cell::getVolatile,
            cell::setVolatile,
            cell::setRelease,
            cell::getAndAdd,
            n -> cell.compareAndSet(0, n));
      }
      case "atomic" -> {
        var atomic = new AtomicInteger();
        return new Variable(
            atomic::get,
            atomic::set,
            atomic::lazySet,
            atomic::getAndAdd,
            n -> atomic.compareAndSet(0, n));
      }
      case "atomic array" -> {
        var array = new AtomicIntegerArray(2);
        return new Variable(
            () -> array.get(1),
            n -> array.set(1, n),
            n -> array.lazySet(1, n),
            n -> array.getAndAdd(1, n),
            n -> array.compareAndSet(1, 0, n));
      }
      case "updater" -> {
        var updater = AtomicIntegerFieldUpdater.newUpdater(Holder.class, "value");
        return new Variable(
            () -> updater.get(holder),
            n -> updater.set(holder, n),
            n -> updater.lazySet(holder, n),
            n -> updater.getAndAdd(holder, n),
            n -> updater.compareAndSet(holder, 0, n));
      }
      case "handle" -> {
        VarHandle handle = MethodHandles.lookup().findVarHandle(Holder.class, "value", int.class);
        return new Variable(
            () -> holder.value,
            n -> handle.setVolatile(holder, n),
            n -> handle.setRelease(holder, n),
            n -> (int) handle.getAndAdd(holder, n),
            n -> handle.compareAndSet(holder, 0, n));
      }
      default -> {
        Unsafe unsafe = AtomicsTest.unsafe();
        long offset = unsafe.objectFieldOffset(Holder.class.getDeclaredField("value"));
        return new Variable(
            () -> unsafe.getIntVolatile(holder, offset),
            n -> unsafe.putIntVolatile(holder, offset, n),
            n -> unsafe.putOrderedInt(holder, offset, n),
            n -> unsafe.getAndAddInt(holder, offset, n),
            n -> unsafe.compareAndSwapInt(holder, offset, 0, n));
      }
    }
  }
}
