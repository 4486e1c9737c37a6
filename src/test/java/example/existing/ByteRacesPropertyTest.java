package example.existing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.Checker;
import dev.jmmcheck.Result;
import dev.jmmcheck.ViolationKind;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sun.misc.Unsafe;

/**
 * Two threads make seeded accesses to one array, with nothing to order them. Which bytes each
 * touches then says whether there is a race.
 */
@SuppressWarnings({"deprecation", "removal"})
class ByteRacesPropertyTest {
  private static final int SIZE = 24;

  private enum Kind {
    ELEMENT,
    PLAIN,
    BULK,
    ATOMIC
  }

  private record Access(Kind kind, int first, int size, boolean writes) {
    boolean conflictsWith(Access other) {
      return (writes || other.writes)
          && first < other.first + other.size
          && other.first < first + size;
    }

    void make(Unsafe unsafe, byte[] bytes) {
      long at = Unsafe.ARRAY_BYTE_BASE_OFFSET + (long) first;
      switch (kind + (writes ? " write " : " read ") + (kind == Kind.BULK ? 0 : size)) {
        case "ELEMENT write 1" -> bytes[first] = 1;
        case "ELEMENT read 1" -> System.arraycopy(bytes, first, new byte[1], 0, 1);
        case "PLAIN write 2" -> unsafe.putShort(bytes, at, (short) 2);
        case "PLAIN read 2" -> unsafe.getShort(bytes, at);
        case "PLAIN write 8" -> unsafe.putLong(bytes, at, 3);
        case "PLAIN read 8" -> unsafe.getLong(bytes, at);
        case "BULK write 0" -> unsafe.setMemory(bytes, at, size, (byte) 4);
        case "BULK read 0" -> unsafe.copyMemory(bytes, at, new byte[size], at - first, size);
        case "ATOMIC write 4" -> unsafe.putOrderedInt(bytes, at, 5);
        case "ATOMIC read 4" -> unsafe.getIntVolatile(bytes, at);
        case "ATOMIC write 8" -> unsafe.putOrderedLong(bytes, at, 6);
        case "ATOMIC read 8" -> unsafe.getLongVolatile(bytes, at);
        default -> throw new IllegalArgumentException(toString());
      }
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("jmmcheck.byte-races", 20));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aRaceIsNeverMissedOrMadeUp(int seed) {
    List<Access> accesses = accessesOf(seed);
    boolean plainConflict = false;
    boolean mixedAtomicConflict = false;
    for (Access left : accesses.subList(0, 3)) {
      for (Access right : accesses.subList(3, 6)) {
        if (left.conflictsWith(right)) {
          boolean same = left.first == right.first && left.size == right.size;
          plainConflict |= left.kind != Kind.ATOMIC || right.kind != Kind.ATOMIC;
          mixedAtomicConflict |= !same && (left.kind == Kind.ATOMIC || right.kind == Kind.ATOMIC);
          // Pieces that another race has made smaller no longer match an atomic access.
          mixedAtomicConflict |= (left.kind == Kind.ATOMIC) != (right.kind == Kind.ATOMIC);
        }
      }
    }

    try {
      Result result =
          Checker.create().withoutTraces().check(getClass(), "run", String.valueOf(seed));
      assertThat(result.violation().orElse(null))
          .as("%s: %s", accesses, result)
          .isEqualTo(plainConflict || mixedAtomicConflict ? ViolationKind.DATA_RACE : null);
    } catch (CannotCheckException e) {
      assertThat(e).hasMessageContaining("accesses of different sizes");
      assertThat(mixedAtomicConflict).as("%s: %s", accesses, e).isTrue();
    }
  }

  static void run(String seed) throws ReflectiveOperationException {
    Unsafe unsafe = AtomicsTest.unsafe();
    byte[] bytes = new byte[SIZE];
    List<Access> accesses = accessesOf(Integer.parseInt(seed));
    Threads.run(
        () -> accesses.subList(0, 3).forEach(access -> access.make(unsafe, bytes)),
        () -> accesses.subList(3, 6).forEach(access -> access.make(unsafe, bytes)));
  }

  private static List<Access> accessesOf(int seed) {
    var random = new Random(seed * 7919L);
    List<Access> accesses = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      Kind kind = Kind.values()[Math.max(random.nextInt(5) - 1, 0)];
      int size =
          switch (kind) {
            case ELEMENT -> 1;
            case PLAIN -> random.nextBoolean() ? 2 : 8;
            case BULK -> 1 + random.nextInt(9);
            case ATOMIC -> random.nextBoolean() ? 4 : 8;
          };
      int first = random.nextInt(SIZE - size + 1);
      accesses.add(
          new Access(
              kind, kind == Kind.ATOMIC ? first & -size : first, size, random.nextInt(3) == 0));
    }
    return accesses;
  }
}
