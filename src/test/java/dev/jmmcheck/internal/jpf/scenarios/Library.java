package dev.jmmcheck.internal.jpf.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Threads;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Calls of the library code that may run on JPF, in groups whose results a JVM can give too. */
public final class Library {
  /** The names that {@link #results} takes. */
  public static final List<String> GROUPS =
      List.of(
          "objects",
          "types",
          "throwables",
          "strings",
          "builders",
          "boxes",
          "arithmetic",
          "random",
          "arrays",
          "lists",
          "maps",
          "sets",
          "streams",
          "assertions");

  private final List<Object> results = new ArrayList<>();

  private Library() {}

  enum Colour {
    RED,
    GREEN {
      @Override
      public String toString() {
        return "green";
      }
    }
  }

  static final class Pair implements Cloneable {
    int first = 1;

    Pair copy() {
      try {
        return (Pair) clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }

  /** Two threads make the same calls, so any state that the library shares between them shows. */
  static void recordResults(String group) {
    Runnable calls = () -> Outcomes.record(results(group));
    Threads.run(calls, calls);
  }

  /** One result to a line. */
  public static String results(String group) {
    var library = new Library();
    switch (group) {
      case "objects" -> library.objects();
      case "types" -> library.types();
      case "throwables" -> library.throwables();
      case "strings" -> library.strings();
      case "builders" -> library.builders();
      case "boxes" -> library.boxes();
      case "arithmetic" -> library.arithmetic();
      case "random" -> library.random();
      case "arrays" -> library.arrays();
      case "lists" -> library.lists();
      case "maps" -> library.maps();
      case "sets" -> library.sets();
      case "streams" -> library.streams();
      case "assertions" -> library.assertions();
      default -> throw new IllegalArgumentException(group);
    }
    var text = new StringBuilder();
    library.results.forEach(result -> text.append(result).append('\n'));
    return text.toString();
  }

  private void add(Object... values) {
    results.add(Arrays.deepToString(values));
  }

  private static String thrownBy(Runnable action) {
    try {
      action.run();
      return "nothing";
    } catch (RuntimeException e) {
      return e.getClass().getName();
    }
  }

  private void objects() {
    var object = new Object();
    add(
        object.equals(object),
        object.equals(new Object()),
        object.getClass(),
        new Pair().copy().first);
    add(object.hashCode() == System.identityHashCode(object), System.lineSeparator());
    add(
        Colour.values(),
        Colour.GREEN.name(),
        Colour.GREEN.ordinal(),
        Colour.RED.compareTo(Colour.GREEN));
    add(Colour.class.getEnumConstants(), Colour.GREEN.getDeclaringClass().getName());
    add(Objects.hash(1, "a"), Objects.toString(null), Objects.requireNonNullElse(null, 1));
    add(thrownBy(() -> Objects.checkIndex(2, 2)), thrownBy(() -> Optional.empty().orElseThrow()));
    add(
        Optional.of(1).map(n -> n + 1).filter(n -> n > 1),
        OptionalInt.of(1),
        OptionalLong.empty(),
        OptionalDouble.of(0.5));
    add(
        Function.<Integer>identity().andThen(n -> n * 2).apply(4),
        Predicate.<String>not(String::isEmpty).test(""));
    System.out.print("");
    System.err.printf("%s", "").format("").flush();
  }

  private void types() {
    Object[] samples = {
      "a",
      1,
      new int[0],
      new int[0][],
      new String[0],
      new String[0][],
      new Object[0],
      new List<?>[0],
      null
    };
    Class<?>[] types = {
      Object.class,
      Serializable.class,
      Cloneable.class,
      Number.class,
      int.class,
      int[].class,
      long[].class,
      Object[].class,
      Object[][].class,
      CharSequence[].class,
      CharSequence[][].class,
      Cloneable[].class
    };
    for (Object sample : samples) {
      for (Class<?> type : types) {
        add(
            type.getName(),
            type.isInstance(sample),
            sample != null && type.isAssignableFrom(sample.getClass()),
            thrownBy(() -> type.cast(sample)));
      }
      add(
          sample instanceof Object[],
          sample instanceof Object[][],
          sample instanceof CharSequence[][],
          sample instanceof int[],
          sample instanceof Cloneable[],
          sample instanceof Serializable);
      add(
          thrownBy(() -> Objects.isNull((Object[]) sample)),
          thrownBy(() -> Objects.isNull((Object[][]) sample)),
          thrownBy(() -> Objects.isNull((CharSequence[][]) sample)),
          thrownBy(() -> Objects.isNull((int[]) sample)),
          thrownBy(() -> Objects.isNull((long[]) sample)));
    }
    add(
        Pair.class.getSimpleName(),
        Library.class.getSimpleName(),
        Map.Entry.class.getSimpleName(),
        int.class.getSimpleName(),
        List.class.toString());
    add(
        int[].class.isArray(),
        String[][].class.getComponentType().getName(),
        String.class.getComponentType());
  }

  private void throwables() {
    var cause = new IllegalStateException("why");
    var wrapper = new RuntimeException(cause);
    wrapper.addSuppressed(new Error());
    add(
        wrapper.getMessage(),
        wrapper.getCause(),
        cause.getCause(),
        cause.getLocalizedMessage(),
        cause.fillInStackTrace().toString());
    add(
        new Error().initCause(cause).getCause(),
        thrownBy(() -> wrapper.initCause(cause)),
        new AssertionError(1),
        new NullPointerException("n").getMessage());
    int[] none = {};
    int zero = none.length;
    add(
        thrownBy(() -> none[0]++),
        thrownBy(() -> add(new int[zero - 1])),
        thrownBy(() -> add(1 / zero)),
        thrownBy(() -> add(1L / zero)),
        thrownBy(() -> add(1 % zero)));
    add(
        thrownBy(() -> Integer.parseInt("x")),
        thrownBy(() -> Long.parseLong("")),
        thrownBy(() -> System.arraycopy(null, 0, none, 0, 0)));
  }

  @SuppressWarnings("ReferenceEquality") // The JDK specifies these identities.
  private void strings() {
    String text = "Hello, world";
    char[] letters = text.toCharArray();
    byte[] bytes = text.getBytes();
    add(
        new String(),
        new String(text),
        new String(letters),
        new String(letters, 1, 2),
        new String(bytes),
        new String(bytes, 2, 3),
        new String(new StringBuilder("b")));
    add(
        text.length(),
        text.isEmpty(),
        text.charAt(1),
        text.codePointAt(1),
        text.hashCode(),
        "".hashCode(),
        letters,
        bytes);
    add(
        text.equals(new String(text)),
        text.equals(null),
        text.equals((Object) 1),
        text.equals((Object) new StringBuilder(text)),
        text.equalsIgnoreCase("HELLO, WORLD"),
        text.compareTo("Help"),
        text.compareToIgnoreCase("help"));
    add(
        text.startsWith("He"),
        text.startsWith("l", 2),
        text.endsWith("ld"),
        "d".endsWith(text),
        text.contains("o, w"));
    add(
        text.indexOf('o'),
        text.indexOf('o', 5),
        text.indexOf("l"),
        text.indexOf("l", 4),
        text.lastIndexOf('l'),
        text.lastIndexOf('l', 4),
        text.lastIndexOf("o"),
        text.lastIndexOf("o", 5));
    add(
        text.substring(7),
        text.substring(1, 3),
        text.subSequence(0, 1),
        text.concat("!"),
        "ab".repeat(3),
        "".repeat(2),
        "a".repeat(0),
        " a ".trim());
    add(
        text.replace('l', 'L'),
        text.matches("H.*"),
        text.replaceFirst("l+", "_"),
        text.replaceAll("[lo]", ""),
        "a,,b,".split(","),
        "a,,b,".split(",", -1));
    add(
        text.toLowerCase(),
        text.toUpperCase(),
        text.toString(),
        String.format("%d %s %b %5.2f %c %s", 1, "a", true, 0.5, 'c', null));
    add(
        String.valueOf(1),
        String.valueOf(1L),
        String.valueOf(0.1f),
        String.valueOf(0.1),
        String.valueOf('c'),
        String.valueOf(true),
        String.valueOf(letters),
        String.valueOf((Object) null));
    add(
        new String(text).intern() == text,
        text.concat("") == text,
        text.trim() == text,
        text.replace('x', 'y') == text,
        text.substring(0) == text);
    text.getChars(7, 9, letters, 0);
    add((Object) letters);
  }

  private void builders() {
    var builder =
        new StringBuilder("a")
            .append(1)
            .append(2L)
            .append('c')
            .append(true)
            .append(0.5)
            .append(0.25f)
            .append((Object) null)
            .append(new char[] {'x'});
    add(builder.toString(), builder.length(), builder.charAt(2), builder.substring(1, 3));
    builder.deleteCharAt(3).delete(4, 6).reverse().replace(0, 1, "yz").setCharAt(0, 'Y');
    builder.append("0123456789".repeat(5)).setLength(40);
    add(builder, builder.isEmpty(), thrownBy(() -> builder.charAt(99)));
    var buffer = new StringBuffer("a").append(1).append("b");
    add(buffer.toString(), buffer.length());
  }

  @SuppressWarnings("ReferenceEquality") // Small boxes are cached.
  private void boxes() {
    for (int n : new int[] {-129, -128, 0, 127, 128}) {
      add(
          Integer.valueOf(n) == Integer.valueOf(n),
          Long.valueOf(n) == Long.valueOf(n),
          Short.valueOf((short) n) == Short.valueOf((short) n),
          Byte.valueOf((byte) n) == Byte.valueOf((byte) n));
      add(
          Integer.toString(n),
          Integer.toString(n, 7),
          Integer.toHexString(n),
          Integer.toOctalString(n),
          Integer.toBinaryString(n),
          Short.toString((short) n));
      add(
          Long.toString(n),
          Long.toString(n, 7),
          Long.toHexString(n),
          Long.toOctalString(n),
          Long.toBinaryString(n),
          Long.hashCode(n));
      add(
          Integer.bitCount(n),
          Integer.highestOneBit(n),
          Long.numberOfTrailingZeros(n),
          Integer.compareUnsigned(n, 1),
          Integer.valueOf(n).byteValue());
    }
    add(
        Boolean.valueOf(true) == Boolean.TRUE,
        Boolean.parseBoolean("TRUE"),
        Character.valueOf((char) 127) == Character.valueOf((char) 127),
        Character.valueOf((char) 128) == Character.valueOf((char) 128));
    add(
        Integer.parseInt("-12"),
        Integer.parseInt("z", 36),
        Integer.valueOf("7"),
        Long.parseLong("12"),
        Short.parseShort("3"));
    for (char c : "aZ7 _".toCharArray()) {
      add(
          Character.isDigit(c),
          Character.isLetter(c),
          Character.isLetterOrDigit(c),
          Character.isWhitespace(c),
          Character.isUpperCase(c),
          Character.isLowerCase(c));
      add(
          Character.toUpperCase(c),
          Character.toLowerCase(c),
          Character.digit(c, 16),
          Character.forDigit(11, 16),
          Character.getNumericValue(c));
    }
    for (double d : new double[] {-0.0, 0.1, 1e21, Double.NaN, Double.NEGATIVE_INFINITY}) {
      float f = (float) d;
      add(
          Double.toString(d),
          Double.doubleToLongBits(d),
          Double.longBitsToDouble(Double.doubleToRawLongBits(d)),
          Double.isNaN(d),
          Double.isInfinite(d),
          Double.compare(d, 0));
      add(
          Float.toString(f),
          Float.floatToIntBits(f),
          Float.intBitsToFloat(Float.floatToRawIntBits(f)),
          Float.isNaN(f),
          Float.isInfinite(f));
    }
  }

  private void arithmetic() {
    double[] reals = {-0.0, -2.5, 0.5, 3e10, 1e300, Double.NaN, Double.POSITIVE_INFINITY};
    for (double x : reals) {
      float f = (float) x;
      add(
          Math.abs(x),
          Math.abs(f),
          Math.sqrt(x),
          Math.round(x),
          Math.round(f),
          Math.ceil(x),
          Math.floor(x),
          Math.rint(x));
      add((int) x, (long) x, (int) f, (long) f, (double) f, -x, -f);
      for (double y : reals) {
        float g = (float) y;
        add(
            x < y,
            x > y,
            x == y,
            f < g,
            f >= g,
            f == g,
            Double.hashCode(x / y),
            Double.hashCode(x % y),
            Float.hashCode(f / g),
            Float.hashCode(f * g - f),
            Double.hashCode(Math.min(x, y) + Math.max(f, g)));
      }
    }
    add(
        Math.pow(2, 10),
        Math.exp(0),
        Math.log(1),
        Math.log10(1000),
        Math.sin(0),
        Math.cos(0),
        Math.tan(0));
    long[] whole = {Long.MIN_VALUE, Integer.MIN_VALUE, -1, 7, 200, (1L << 40) + 33};
    for (long x : whole) {
      int i = (int) x;
      add(
          Math.abs(x),
          Math.abs(i),
          (byte) i,
          (short) i,
          (int) (char) i,
          (float) x,
          (double) i,
          thrownBy(() -> Math.toIntExact(x)));
      for (long y : whole) {
        int j = (int) y | 1;
        add(
            x / y,
            x % y,
            i / j,
            i % j,
            x << j,
            x >> j,
            x >>> j,
            i << j,
            i >> j,
            i >>> j,
            x * y,
            x < y,
            Math.floorMod(x, y),
            Math.min(x, y),
            Math.max(i, j));
      }
    }
  }

  private void random() {
    var first = new Random(7);
    var second = new Random(7);
    add(
        first.nextInt(),
        second.nextInt(10),
        first.nextInt(16),
        second.nextLong(),
        first.nextBoolean(),
        second.nextFloat(),
        first.nextDouble());
    first.setSeed(3);
    List<Integer> numbers = new ArrayList<>(List.of(1, 2, 3, 4, 5));
    Collections.shuffle(numbers, first);
    add(numbers);
  }

  private void arrays() {
    int[] numbers = IntStream.range(0, 70).map(n -> n * 37 % 71).toArray();
    Integer[] boxes = Arrays.stream(numbers).boxed().toArray(Integer[]::new);
    int[] copy = numbers.clone();
    Arrays.sort(numbers);
    add(
        numbers,
        copy,
        Arrays.binarySearch(numbers, 5),
        Arrays.hashCode(copy),
        Arrays.equals(copy, numbers),
        Arrays.mismatch(copy, numbers));
    Arrays.sort(boxes);
    Arrays.sort(boxes, 0, 50, Comparator.reverseOrder());
    System.arraycopy(copy, 0, copy, 1, 5);
    Arrays.fill(copy, 7, 70, 0);
    add(
        boxes,
        copy,
        Arrays.copyOf(boxes, 2).getClass().getName(),
        Arrays.copyOfRange(copy, 1, 3),
        Arrays.asList(1, 2));
    int[][] rows = {{1}, {2, 3}};
    add(
        rows.clone(),
        rows.clone().getClass().getName(),
        Arrays.deepEquals(rows, new int[][] {{1}, {2, 3}}),
        new long[2][1],
        new String[1][2].clone());
    add(
        Arrays.copyOf(rows, 3),
        Arrays.copyOf(rows, 3).getClass().getName(),
        Arrays.copyOf(new String[][] {{"a"}}, 2).getClass().getName());
  }

  private void lists() {
    for (List<Integer> list : List.<List<Integer>>of(new ArrayList<>(), new LinkedList<>())) {
      IntStream.range(0, 20).forEach(n -> list.add(n * 7 % 20));
      list.removeIf(n -> n % 3 == 0);
      list.subList(1, 3).clear();
      list.sort(
          Comparator.<Integer>comparingInt(n -> n % 2).thenComparing(Comparator.naturalOrder()));
      list.replaceAll(n -> n + 1);
      Collections.reverse(list);
      add(
          list,
          list.hashCode(),
          list.indexOf(5),
          list.toArray(new Integer[0]),
          Collections.max(list),
          list.equals(List.copyOf(list)));
      add(
          thrownBy(() -> list.get(99)),
          thrownBy(() -> list.forEach(list::remove)),
          thrownBy(() -> Collections.unmodifiableList(list).clear()));
    }
    for (Queue<Integer> queue :
        List.<Queue<Integer>>of(new ArrayDeque<>(), new PriorityQueue<>(), new LinkedList<>())) {
      IntStream.range(0, 20).forEach(n -> queue.add(n * 7 % 20));
      add(
          queue.poll(),
          queue.remove(),
          queue.peek(),
          queue.remove(3),
          queue,
          thrownBy(() -> queue.add(null)));
    }
    var stack = new Stack<Integer>();
    stack.push(1);
    add(stack.push(2), stack.pop(), stack.peek(), stack.size(), stack.isEmpty());
    add(
        List.of(),
        List.of(1, 2, 3).subList(1, 2),
        Collections.nCopies(2, "a"),
        Collections.emptyList(),
        thrownBy(() -> List.of(1).add(2)));
  }

  private void maps() {
    for (Map<Integer, String> map :
        List.<Map<Integer, String>>of(new HashMap<>(), new LinkedHashMap<>(), new TreeMap<>())) {
      IntStream.range(0, 20).forEach(n -> map.put(n * 7 % 20 * 5, "v" + n));
      map.merge(5, "w", String::concat);
      map.computeIfAbsent(-1, String::valueOf);
      map.keySet().removeIf(key -> key % 3 == 0);
      add(
          map,
          map.hashCode(),
          map.getOrDefault(2, "none"),
          map.values(),
          map.equals(Map.copyOf(map)));
    }
    Map<Object, Integer> identities = new IdentityHashMap<>();
    identities.put(new String("a"), 1);
    add(
        identities.get("a"),
        identities.size(),
        Map.of(1, 2, 3, 4).get(3),
        Map.entry(1, 2),
        new TreeMap<>(Map.of(1, 2, 3, 4)).floorKey(2));
  }

  private void sets() {
    for (Set<String> set :
        List.<Set<String>>of(new HashSet<>(), new LinkedHashSet<>(), new TreeSet<>())) {
      Collections.addAll(set, "pear", "fig", "apple", "fig", "lime");
      set.retainAll(Set.of("fig", "pear", "lime"));
      add(
          set,
          set.hashCode(),
          set.contains("fig"),
          set.equals(Set.of("lime", "pear", "fig")),
          set.containsAll(Set.of("fig", "pear")));
    }
    add(
        EnumSet.allOf(Colour.class),
        EnumSet.of(Colour.RED).contains(Colour.GREEN),
        new EnumMap<>(Map.of(Colour.GREEN, 1)));
    var bits = new BitSet();
    bits.set(3, 70);
    bits.flip(5);
    add(bits, bits.cardinality(), bits.nextClearBit(3));
  }

  private void streams() {
    Supplier<Stream<String>> words = () -> Stream.of("pear", "fig", "apple", "fig");
    add(
        words.get().distinct().sorted().skip(1).collect(Collectors.toList()),
        words.get().collect(Collectors.groupingBy(String::length)));
    add(
        words.get().collect(Collectors.toSet()),
        words.get().anyMatch(String::isEmpty),
        words.get().findFirst(),
        words.get().count());
    add(
        words.get().flatMap(word -> Stream.of(word, word)).limit(3).reduce("", String::concat),
        words.get().mapToInt(String::length).max());
    add(
        IntStream.rangeClosed(1, 4).sum(),
        LongStream.range(0, 4).average(),
        IntStream.of(1, 5).summaryStatistics().getMax(),
        LongStream.of(2).summaryStatistics().getSum(),
        IntStream.of(1).iterator().next());
  }

  private void assertions() {
    assertEquals(List.of(1), List.of(1));
    assertEquals(0.5, 0.5);
    assertThat(new ArrayList<>(List.of(1, 2))).containsExactly(1, 2).doesNotHaveDuplicates();
    assertThat(new int[] {1}).containsExactly(1);
    assertNotEquals("a", null);
    assertArrayEquals(new Object[] {new int[] {1}}, new Object[] {new int[] {1}});
    assertIterableEquals(List.of(1), new ArrayDeque<>(List.of(1)));
    add(
        assertInstanceOf(Object[].class, new String[0]),
        assertThrows(ArithmeticException.class, () -> Math.addExact(1, Integer.MAX_VALUE)));
  }
}
