package example.existing;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.StringJoiner;
import sun.misc.Unsafe;

/** Makes seeded accesses of every size and kind to a few small memories, and logs the results. */
@SuppressWarnings({"deprecation", "removal"})
final class ByteOperations {
  private static final int SIZE = 32;

  private final Unsafe unsafe = AtomicsTest.unsafe();
  private final byte[] bytes = new byte[SIZE];
  private final char[] chars = new char[SIZE / Character.BYTES];
  private final long[] longs = new long[SIZE / Long.BYTES];
  private final ByteBuffer direct = ByteBuffer.allocateDirect(SIZE);
  private final long directAddress =
      unsafe.getLong(direct, unsafe.objectFieldOffset(Buffer.class.getDeclaredField("address")));
  private final StringJoiner log = new StringJoiner(" ");
  private long block = unsafe.allocateMemory(SIZE);
  private long state;

  private record Place(Object base, long offset) {}

  ByteOperations(int seed) throws ReflectiveOperationException {
    state = seed;
    unsafe.setMemory(block, SIZE, (byte) 0);
  }

  void make(int calls) {
    for (int call = 0; call < calls; call++) {
      try {
        Object result =
            switch (below(7)) {
              case 0, 1 -> throughUnsafe(place(), number());
              case 2 -> inBulk(place(), place(), below(SIZE / 2));
              case 3 -> throughBuffer(buffer(), below(SIZE) - 1, number());
              case 4, 5 -> throughView(below(3) == 0 ? bytes : buffer(), number());
              default -> throughElements();
            };
        log.add(String.valueOf(result));
      } catch (RuntimeException e) {
        log.add(e.getClass().getSimpleName());
      }
    }
  }

  String finish() {
    byte[] rest = new byte[SIZE];
    unsafe.copyMemory(null, block, rest, Unsafe.ARRAY_BYTE_BASE_OFFSET, SIZE);
    unsafe.freeMemory(block);
    return log
        + Arrays.toString(rest)
        + Arrays.toString(bytes)
        + Arrays.toString(longs)
        + Arrays.hashCode(chars)
        + direct.hashCode();
  }

  private Object throughUnsafe(Place place, long value) {
    Object base = place.base;
    long any = place.offset + below(SIZE - 7);
    long ofInt = place.offset + 4 * below(SIZE / 4);
    long ofLong = place.offset + 8 * below(SIZE / 8);
    switch (below(18)) {
      case 0 -> unsafe.putByte(base, any, (byte) value);
      case 1 -> unsafe.putChar(base, any, (char) value);
      case 2 -> unsafe.putInt(base, any, (int) value);
      case 3 -> unsafe.putDouble(base, any, (double) value);
      case 4 -> unsafe.putOrderedInt(base, ofInt, (int) value);
      case 5 -> unsafe.putLongVolatile(base, ofLong, value);
      case 6 -> unsafe.putShortVolatile(base, ofInt + 2, (short) value);
      case 7 -> unsafe.putLong(block + below(SIZE - 7), value);
      default -> {
        return switch (below(11)) {
          case 0 -> unsafe.getShort(base, any);
          case 1 -> unsafe.getLong(base, any);
          case 2 -> Float.floatToIntBits(unsafe.getFloat(base, any));
          case 3 -> unsafe.getByteVolatile(base, any);
          case 4 -> (int) unsafe.getCharVolatile(base, ofInt);
          case 5 -> unsafe.getAndAddInt(base, ofInt, (int) value);
          case 6 -> unsafe.getAndSetLong(base, ofLong, value);
          case 7 -> unsafe.compareAndSwapInt(base, ofInt, unsafe.getInt(base, ofInt) ^ below(2), 9);
          case 8 -> unsafe.getInt(block + below(SIZE - 3));
          case 9 -> unsafe.getAddress(directAddress + 8);
          default -> unsafe.getLongVolatile(base, ofLong);
        };
      }
    }
    return "";
  }

  private long throughElements() {
    bytes[below(SIZE)] += 3;
    chars[below(chars.length)] += 5;
    longs[below(longs.length)] -= 7;
    return longs[below(longs.length)] + chars[below(chars.length)] + bytes[below(SIZE)];
  }

  private Object inBulk(Place from, Place to, int size) {
    switch (below(5)) {
      case 0 -> unsafe.setMemory(to.base, to.offset + below(SIZE / 2), size - 1, (byte) number());
      case 1 -> block = unsafe.reallocateMemory(block, SIZE + size);
      case 2 -> System.arraycopy(bytes, below(SIZE / 2), bytes, below(SIZE / 2), size);
      default ->
          unsafe.copyMemory(
              from.base, from.offset + below(SIZE / 2), to.base, to.offset + below(SIZE / 2), size);
    }
    return "";
  }

  private Object throughBuffer(ByteBuffer buffer, int index, long value) {
    return switch (below(12)) {
      case 0 -> buffer.putLong(index, value).getShort(index + 1);
      case 1 -> buffer.putShort(index, (short) value).getInt(index);
      case 2 -> buffer.put(index, (byte) value).getLong(index);
      case 3 -> buffer.put(index, bytes, 3, 9).get(index);
      case 4 -> buffer.get(index, bytes, 5, 11).position();
      case 5 -> buffer.asIntBuffer().put(new int[] {1, 2, (int) value}).get(index / 8);
      case 6 -> buffer.asLongBuffer().get(0, longs, 0, 2).get(index / 8);
      case 7 -> buffer.asCharBuffer().get(chars, 1, 7).put("ab").position();
      case 8 -> buffer.position(index).compact().flip().hashCode();
      case 9 -> buffer.put(direct.slice(index, 8)).flip().mismatch(direct);
      case 10 -> UTF_8.decode(buffer).hashCode();
      default -> buffer.compareTo(ByteBuffer.wrap(bytes));
    };
  }

  private Object throughView(Object memory, long value) {
    Class<?> type =
        new Class<?>[] {short[].class, int[].class, long[].class, double[].class}[below(4)];
    VarHandle view =
        memory instanceof byte[]
            ? MethodHandles.byteArrayViewVarHandle(type, order())
            : MethodHandles.byteBufferViewVarHandle(type, order());
    int index = below(6) == 0 ? below(SIZE + 2) - 1 : 8 * below(3);
    short operand = (short) value;
    switch (below(12)) {
      case 0 -> view.set(memory, index, operand);
      case 1 -> view.setRelease(memory, index, operand);
      case 2 -> view.setOpaque(memory, index, operand);
      default -> {
        Object found =
            switch (below(8)) {
              case 0 -> (Object) view.get(memory, index);
              case 1 -> (Object) view.getAcquire(memory, index);
              case 2, 3 -> (Object) view.getAndAdd(memory, index, operand);
              case 4 -> (Object) view.getAndBitwiseXorRelease(memory, index, operand);
              case 5 -> (Object) view.getAndSet(memory, index, operand);
              case 6 -> (Object) view.compareAndExchange(memory, index, (short) 0, operand);
              default ->
                  (boolean)
                      view.compareAndSet(memory, index, (Object) view.get(memory, index), operand);
            };
        return found instanceof Double number
            ? Long.valueOf(Double.doubleToLongBits(number))
            : found;
      }
    }
    return "";
  }

  private Place place() {
    return switch (below(5)) {
      case 0 -> new Place(bytes, Unsafe.ARRAY_BYTE_BASE_OFFSET);
      case 1 -> new Place(chars, Unsafe.ARRAY_CHAR_BASE_OFFSET);
      case 2 -> new Place(longs, Unsafe.ARRAY_LONG_BASE_OFFSET);
      case 3 -> new Place(null, directAddress);
      default -> new Place(null, block);
    };
  }

  private ByteBuffer buffer() {
    ByteBuffer whole = below(3) == 0 ? ByteBuffer.wrap(bytes) : direct;
    ByteBuffer part =
        switch (below(8)) {
          case 0 -> whole.asReadOnlyBuffer();
          case 1 -> whole.slice(3, 24);
          case 2 -> whole.slice(8, 20);
          default -> whole.duplicate();
        };
    return part.order(order());
  }

  private ByteOrder order() {
    return below(2) == 0 ? BIG_ENDIAN : LITTLE_ENDIAN;
  }

  private long number() {
    state = state * 6364136223846793005L + 1442695040888963407L;
    return state ^ state >>> 29;
  }

  private int below(int bound) {
    return (int) ((number() >>> 33) % bound);
  }
}
