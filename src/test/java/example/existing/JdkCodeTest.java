package example.existing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.StringReader;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.text.DecimalFormat;
import java.text.MessageFormat;
import java.text.NumberFormat;
import java.text.SimpleDateFormat;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Calendar;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.Scanner;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.StringTokenizer;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The JDK's code gives the same under the checker as on the JVM, on two threads at once. */
class JdkCodeTest {
  enum Colour {
    RED,
    GREEN
  }

  record Pair(List<Integer> list, float weight) {}

  static Stream<String> uses() {
    return Stream.of(Uses.class.getDeclaredMethods())
        .filter(method -> !method.isSynthetic())
        .map(Method::getName)
        .sorted();
  }

  @ParameterizedTest
  @MethodSource("uses")
  void givesWhatTheJvmGives(String use) throws Exception {
    Result result = Checker.create().withoutTraces().check(JdkCodeTest.class, "onTwoThreads", use);

    assertThat(result.assertVerified().outcomes()).containsOnlyKeys(run(use) + ", " + run(use));
  }

  static void onTwoThreads(String use) throws Exception {
    String[] results = new String[2];
    Tasks.together(() -> results[0] = run(use), () -> results[1] = run(use));
    Outcomes.record(results[0], results[1]);
  }

  private static String run(String use) throws Exception {
    return String.valueOf(Uses.class.getDeclaredMethod(use).invoke(null));
  }

  static final class Uses {
    static Object lists() {
      List<Integer> l = new ArrayList<>(List.of(3, 1, 2));
      l.sort(Comparator.reverseOrder());
      l.subList(0, 1).clear();
      l.removeIf(n -> n == 1);
      return l + " " + new LinkedList<>(l).peekLast() + l.hashCode();
    }

    static Object maps() {
      Map<String, Integer> m =
          new TreeMap<>(
              Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()));
      for (String w : "a bb a ccc".split(" ")) {
        m.merge(w, 1, Integer::sum);
      }
      return m + " " + new HashMap<>(m) + new Hashtable<>(m).keySet();
    }

    static Object enums() {
      Map<TimeUnit, Colour> m = new EnumMap<>(TimeUnit.class);
      m.put(TimeUnit.DAYS, Colour.valueOf("RED"));
      return m
          + " "
          + EnumSet.complementOf(EnumSet.of(Colour.RED))
          + Set.of(TimeUnit.DAYS, Colour.RED, String.class)
              .containsAll(List.of(String.class, Colour.RED));
    }

    static Object properties() throws Exception {
      var p = new Properties();
      p.load(new StringReader("a=1\nb=2"));
      p.setProperty("c", "3");
      return new TreeMap<>(p);
    }

    static Object streams() {
      return Stream.of("a", "bb", "cc", "a")
              .distinct()
              .sorted()
              .flatMap(w -> w.chars().boxed())
              .collect(Collectors.groupingBy(c -> c, TreeMap::new, Collectors.counting()))
          + " "
          + Stream.iterate(1, n -> 2 * n).filter(n -> n > 9).findFirst();
    }

    static Object numberStreams() {
      return IntStream.range(0, 5).asDoubleStream().map(Math::sqrt).sum()
          + " "
          + LongStream.of(4, 9).summaryStatistics()
          + Stream.of(1, 2).map(String::valueOf).collect(Collectors.joining("+"));
    }

    static Object builders() {
      var b =
          new StringBuilder("é")
              .append(1.5f)
              .append(-2e-9)
              .append(Long.MIN_VALUE)
              .insert(1, "€")
              .reverse();
      return new StringBuffer(b).append(new char[] {'x'}).toString()
          + b.indexOf("5")
          + "ab".contentEquals(b);
    }

    static Object strings() throws Exception {
      return new String("é€".getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8)
          + Arrays.toString("a,b".split("[,;]"))
          + String.join("-", List.of("x", "y"))
          + "a\nb".lines().count()
          + "Ab".toUpperCase(Locale.ROOT).replace("A", "c")
          + new String("ab".getBytes("UTF-16"), "UTF-16");
    }

    static Object formatting() {
      return String.format(
          Locale.ROOT, "%s %05d %.2f %x %tY", List.of(1), 42, 1.005, 255, new Date(1L << 40));
    }

    static Object textFormats() throws Exception {
      return new DecimalFormat("#,##0.00").format(1234.5)
          + MessageFormat.format("{0} {1}", 1, List.of(2))
          + NumberFormat.getInstance(Locale.US).parse("1,200");
    }

    static Object dates() throws Exception {
      var f = new SimpleDateFormat("yyyy MMM dd", Locale.US);
      f.setTimeZone(TimeZone.getTimeZone("UTC"));
      var c = new GregorianCalendar(2020, Calendar.MAY, 1);
      c.add(Calendar.DATE, 40);
      return f.format(f.parse("2001 Feb 03")) + c.get(Calendar.MONTH) + new Date(0);
    }

    static Object time() {
      return LocalDate.parse("2020-02-28")
              .plusDays(2)
              .atStartOfDay(ZoneId.of("Europe/Paris"))
              .format(DateTimeFormatter.ISO_ZONED_DATE_TIME)
          + Duration.between(Instant.EPOCH, Instant.ofEpochSecond(90)).plus(1, ChronoUnit.HOURS)
          + DateTimeFormatter.ofPattern("d MMM", Locale.US).format(LocalDate.EPOCH);
    }

    static Object bigNumbers() {
      return new BigDecimal("1.10").divide(BigDecimal.valueOf(3), MathContext.DECIMAL32)
          + " "
          + Arrays.toString(
              new BigInteger(new byte[] {1, 2, 3}).pow(9).divideAndRemainder(BigInteger.TEN));
    }

    static Object regularExpressions() {
      Matcher m = Pattern.compile("(\\w+)@([a-z]+)").matcher("x a@b c@d");
      var out = new StringBuilder();
      while (m.find()) {
        m.appendReplacement(out, "$2");
      }
      return m.appendTail(out);
    }

    static Object scanner() {
      var s = new Scanner("1 two 3.5").useLocale(Locale.US);
      return s.nextInt() + s.next() + s.nextDouble() + new StringTokenizer("a b").countTokens();
    }

    static Object buffers() {
      ByteBuffer b =
          ByteBuffer.allocate(32)
              .putLong(-2)
              .order(ByteOrder.LITTLE_ENDIAN)
              .put((byte) 1)
              .putDouble(0.5)
              .put(new byte[9]);
      b.asIntBuffer().put(7);
      return Arrays.toString(b.array())
          + b.flip().duplicate().getInt()
          + StandardCharsets.UTF_8.decode(StandardCharsets.UTF_8.encode("é"));
    }

    static Object dataStreams() throws Exception {
      var bytes = new ByteArrayOutputStream();
      try (var out = new DataOutputStream(new BufferedOutputStream(bytes, 16))) {
        out.writeLong(-3);
        out.writeUTF("é");
      }
      var in = new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
      return in.readLong() + in.readUTF();
    }

    static Object writers() throws Exception {
      var bytes = new ByteArrayOutputStream();
      try (var out = new PrintStream(bytes, true, StandardCharsets.UTF_8)) {
        out.printf("%d é%n", 1);
      }
      return new BufferedReader(
              new InputStreamReader(
                  new ByteArrayInputStream(bytes.toByteArray()), StandardCharsets.UTF_8))
          .readLine();
    }

    static Object compression() throws Exception {
      var bytes = new ByteArrayOutputStream();
      try (var out = new GZIPOutputStream(bytes)) {
        out.write(new byte[] {1, 1, 2});
      }
      try (var in = new GZIPInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
        return Base64.getEncoder().encodeToString(in.readNBytes(3));
      }
    }

    static Object digests() throws Exception {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(new byte[] {1}))
          + UUID.nameUUIDFromBytes(new byte[] {2});
    }

    static Object randomNumbers() {
      var r = new Random(7);
      List<Integer> l = new ArrayList<>(List.of(1, 2, 3, 4));
      Collections.shuffle(l, r);
      return l
          + " "
          + r.nextGaussian()
          + r.ints(2, 0, 9).sum()
          + new SplittableRandom(1).nextDouble();
    }

    static Object arrays() {
      double[] d = {2, Double.NaN, -0.0, 0};
      Arrays.sort(d);
      long[][] grid = {{1}, {2, 3}};
      return Arrays.toString(d)
          + Arrays.deepToString(grid)
          + Arrays.deepHashCode(grid)
          + Arrays.mismatch(new int[] {1, 2, 3, 4, 5}, new int[] {1, 2, 3, 9, 5})
          + Arrays.equals(new char[9], new char[9]);
    }

    static Object reflectedArrays() {
      Object a = Array.newInstance(long.class, 2);
      Array.setInt(a, 1, 5);
      return Array.getDouble(a, 1) + " " + Array.get(a, 0);
    }

    static Object records() {
      var p = new Pair(new ArrayList<>(List.of(1)), Float.NaN);
      return p + " " + p.hashCode() + p.equals(new Pair(List.of(1), Float.NaN));
    }

    static Object subclasses() {
      Map<Integer, Integer> m =
          new LinkedHashMap<>(4, 1, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<Integer, Integer> eldest) {
              return size() > 2;
            }
          };
      for (int i = 0; i < 4; i++) {
        m.put(i, m.size());
      }
      return m + " " + new HashSet<>(List.of(1, 2)) {}.clone();
    }

    static Object throwables() {
      try {
        return new ArrayList<>(List.of(1)).get(3);
      } catch (IndexOutOfBoundsException e) {
        var outer = new IllegalStateException(e);
        outer.addSuppressed(new AssertionError(List.of(1)));
        return outer + " " + outer.getSuppressed()[0] + outer.getStackTrace()[0].getMethodName();
      }
    }

    static Object failedCasts() {
      try {
        return new TreeSet<Object>(List.of(new Object(), 1));
      } catch (ClassCastException e) {
        return "not comparable";
      }
    }

    static Object paths() {
      return Path.of("a", "b").resolve("c").getParent()
          + " "
          + URI.create("x://h/a/../b").normalize()
          + new File("a", "b").getName();
    }

    static Object weakMaps() {
      Object key = new Object();
      Map<Object, Integer> m = new WeakHashMap<>();
      m.put(key, 1);
      return m.get(key) + " " + m.size() + m.remove(key);
    }

    static Object identities() {
      Object plain = new Object();
      Map<Object, Integer> m = new IdentityHashMap<>();
      m.put(plain, 1);
      m.put(new int[0], 2);
      return m.get(plain) + " " + (plain.getClass() == Object.class) + m.size();
    }

    static Object junit() {
      assertIterableEquals(List.of(1), new ArrayDeque<>(List.of(1)));
      assertAll(() -> assertArrayEquals(new int[] {1}, new int[] {1}));
      return assertThrows(AssertionError.class, () -> assertEquals(List.of(1), new ArrayList<>()))
          .getMessage();
    }

    static Object assertj() {
      assertThat(new ArrayList<>(List.of("a", "b")))
          .hasSize(2)
          .containsExactlyInAnyOrder("b", "a")
          .allMatch(w -> !w.isEmpty());
      assertThat(Map.of(1, new int[] {2})).containsKey(1);
      assertThat(new Pair(List.of(), 1))
          .usingRecursiveComparison()
          .isEqualTo(new Pair(List.of(), 1));
      assertThat("ab").startsWith("a");
      return catchThrowable(() -> assertThat(List.of(1)).as("list").contains(2)).getMessage();
    }
  }
}
