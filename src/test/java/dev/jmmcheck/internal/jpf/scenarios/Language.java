package dev.jmmcheck.internal.jpf.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Java that an unaided JPF runs wrongly. Each method records what it computed. */
public final class Language {
  private Language() {}

  record Point(int x, double y, String name, List<Integer> more) {}

  enum Size {
    SMALL,
    LARGE
  }

  interface Greeter {
    default String greet() {
      return "base";
    }
  }

  interface LoudGreeter extends Greeter {
    @Override
    default String greet() {
      return "loud";
    }
  }

  static class Parent {
    private String secret() {
      return "parent";
    }

    Supplier<String> lambda() {
      return () -> secret();
    }
  }

  static final class Child extends Parent implements Greeter, LoudGreeter {
    String secret() {
      return "child";
    }
  }

  static void records() {
    var cell = new IntCell();
    Threads.run(
        () -> cell.setOpaque(1),
        () -> {
          var point = new Point(cell.getOpaque(), 0.5, "p", List.of(1));
          var other = new Point(1, 0.5, "p", new ArrayList<>(List.of(1)));
          Outcomes.record(point, point.equals(other), point.hashCode(), point.equals(null));
        });
  }

  static void methodReferences() {
    BinaryOperator<Integer> sum = Integer::sum;
    LongBinaryOperator max = Math::max;
    Function<Integer, Long> widen = Long::valueOf;
    IntFunction<int[]> array = int[]::new;
    Supplier<StringBuilder> make = StringBuilder::new;
    Function<String, Integer> length = String::length;
    Consumer<String> discard = new ArrayList<String>()::add;
    discard.accept("a");
    Outcomes.record(
        sum.apply(2, 3),
        max.applyAsLong(1L << 40, 3),
        widen.apply(4),
        array.apply(2).length,
        make.get().append("x"),
        length.apply("abc"));
  }

  static void concatenation() {
    byte small = -1;
    char letter = 'c';
    Object nothing = null;
    long large = 1L << 40;
    Outcomes.record("\1" + small + letter + nothing + large + 0.25f * small + "\2" + (small < 0));
  }

  static void streams() {
    List<Integer> numbers = new ArrayList<>(List.of(3, 1, 2));
    numbers.sort(Comparator.comparing(Integer::intValue));
    Outcomes.record(
        numbers.stream().map(String::valueOf).collect(Collectors.toList()),
        numbers.stream().collect(Collectors.counting()),
        numbers.stream().reduce(0, Integer::sum));
  }

  static void dispatch() {
    Parent parent = new Child();
    Outcomes.record(parent.secret(), parent.lambda().get(), ((Greeter) parent).greet());
  }

  static void enumByName() {
    Outcomes.record(Size.valueOf("LARGE").ordinal());
  }

  static void privateCallOnNull() {
    Parent nothing = null;
    try {
      Outcomes.record(nothing.secret());
    } catch (NullPointerException e) {
      Outcomes.record("thrown");
    }
  }

  static void seededRandom() {
    var random = new java.util.Random(7);
    Outcomes.record(random.nextInt(100), random.nextInt(), random.nextLong(), random.nextBoolean());
  }

  static void assertJ() {
    var cell = new IntCell();
    Runnable add = () -> assertThat(cell.getAndAdd(1)).isBetween(0, 1);
    Threads.run(add, add);
    Outcomes.record(cell.getPlain());
  }

  static void divisionsByZero() {
    float none = 0;
    long zero = 0;
    Outcomes.record(1 / none, 1 % none, 1d / none, 1d % none, 7 / (none + 2), 7.5 % (none + 2));
    try {
      Outcomes.record(1 % zero);
    } catch (ArithmeticException e) {
      Outcomes.record("thrown");
    }
  }

  static void arrayComparisons() {
    Outcomes.record(
        Arrays.mismatch(new int[] {1, 2, 3, 4}, new int[] {1, 2, 0, 4}),
        Arrays.mismatch(new long[] {0, 1, 2, 3}, 1, 4, new long[] {1, 2, 4}, 0, 3),
        Arrays.equals(new double[] {1, Double.NaN}, new double[] {1, Double.NaN}),
        Arrays.equals(new float[] {1, 0f}, new float[] {1, -0f}),
        Arrays.compare("abcdefghij".toCharArray(), "abcdefghik".toCharArray()),
        Arrays.equals(new boolean[20], new boolean[20]));
  }
}
