package example.existing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.memory.Threads;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded sequences of calls on the JDK's objects give the same under the checker as on the JVM. */
class JdkOperationsPropertyTest {
  private static final int CALLS = 300;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void theInterpreterAgreesWithTheJvm(int seed) {
    Result result =
        Checker.create().withoutTraces().check(getClass(), "record", String.valueOf(seed));

    assertThat(result.assertVerified().outcomes()).containsOnlyKeys(run(seed));
  }

  static void record(String seed) {
    Threads.run(() -> Outcomes.record(run(Integer.parseInt(seed))));
  }

  private static String run(int seed) {
    var random = new Random(seed);
    List<Long> list = new ArrayList<>();
    NavigableMap<Long, Float> tree = new TreeMap<>();
    Map<Long, Double> table = new HashMap<>();
    Queue<Long> heap = new PriorityQueue<>();
    var bits = new BitSet();
    var text = new StringBuilder();
    var statistics = new DoubleSummaryStatistics();
    ByteBuffer buffer = ByteBuffer.allocate(24);
    var log = new StringJoiner(" ");
    for (int call = 0; call < CALLS; call++) {
      int index = random.nextInt(-1, 20);
      long number = random.nextLong() >> random.nextInt(64);
      float fraction = random.nextFloat(-9, 9);
      try {
        Object result =
            switch (random.nextInt(14)) {
              case 0 -> list.add(number);
              case 1 -> list.remove(index);
              case 2 -> list.stream().sorted().mapToLong(n -> n).asDoubleStream().average();
              case 3 -> tree.put(number % 16, fraction);
              case 4 -> tree.headMap((long) index, true).pollLastEntry();
              case 5 ->
                  table.merge(number << 32 | number & 0xFFFFFFFFL, (double) fraction, Double::sum);
              case 6 -> index % 2 == 0 ? heap.offer(number) : heap.remove();
              case 7 -> {
                bits.flip(index * 7, index * 11);
                yield bits.previousClearBit(index * 9);
              }
              case 8 -> text.insert(index, fraction).append(number).length();
              case 9 -> text.delete(index, 4 * index).reverse().indexOf("1");
              case 10 -> buffer.putLong(index, number).getFloat(index / 2);
              case 11 ->
                  buffer
                      .order(number < 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
                      .putFloat(index, fraction)
                      .getShort(index + 1);
              case 12 -> {
                statistics.accept((double) fraction / index);
                yield statistics.getSum();
              }
              default -> new Random(number).nextExponential();
            };
        log.add(String.valueOf(result));
      } catch (RuntimeException e) {
        log.add(e.getClass().getSimpleName());
      }
    }
    return log + " " + list + tree + table + heap + bits + text + buffer.hashCode();
  }
}
