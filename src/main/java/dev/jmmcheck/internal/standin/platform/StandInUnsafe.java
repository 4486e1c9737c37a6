package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.ByteHooks;
import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.thread.StandInLockSupport;
import dev.jmmcheck.internal.standin.thread.StandInThread;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Takes the place of {@code sun.misc.Unsafe} and of the JDK's own Unsafe. It lacks the accesses and
 * fences, which are rewritten where they are called; any other method that it lacks is refused.
 */
public final class StandInUnsafe {
  public static final int ARRAY_BOOLEAN_BASE_OFFSET = Intrinsics.arrayBaseOffset(boolean[].class);
  public static final int ARRAY_BOOLEAN_INDEX_SCALE = Intrinsics.arrayIndexScale(boolean[].class);
  public static final int ARRAY_BYTE_BASE_OFFSET = Intrinsics.arrayBaseOffset(byte[].class);
  public static final int ARRAY_BYTE_INDEX_SCALE = Intrinsics.arrayIndexScale(byte[].class);
  public static final int ARRAY_SHORT_BASE_OFFSET = Intrinsics.arrayBaseOffset(short[].class);
  public static final int ARRAY_SHORT_INDEX_SCALE = Intrinsics.arrayIndexScale(short[].class);
  public static final int ARRAY_CHAR_BASE_OFFSET = Intrinsics.arrayBaseOffset(char[].class);
  public static final int ARRAY_CHAR_INDEX_SCALE = Intrinsics.arrayIndexScale(char[].class);
  public static final int ARRAY_INT_BASE_OFFSET = Intrinsics.arrayBaseOffset(int[].class);
  public static final int ARRAY_INT_INDEX_SCALE = Intrinsics.arrayIndexScale(int[].class);
  public static final int ARRAY_LONG_BASE_OFFSET = Intrinsics.arrayBaseOffset(long[].class);
  public static final int ARRAY_LONG_INDEX_SCALE = Intrinsics.arrayIndexScale(long[].class);
  public static final int ARRAY_FLOAT_BASE_OFFSET = Intrinsics.arrayBaseOffset(float[].class);
  public static final int ARRAY_FLOAT_INDEX_SCALE = Intrinsics.arrayIndexScale(float[].class);
  public static final int ARRAY_DOUBLE_BASE_OFFSET = Intrinsics.arrayBaseOffset(double[].class);
  public static final int ARRAY_DOUBLE_INDEX_SCALE = Intrinsics.arrayIndexScale(double[].class);
  public static final int ARRAY_OBJECT_BASE_OFFSET = Intrinsics.arrayBaseOffset(Object[].class);
  public static final int ARRAY_OBJECT_INDEX_SCALE = Intrinsics.arrayIndexScale(Object[].class);
  public static final int ADDRESS_SIZE = 8;

  @SuppressWarnings("checkstyle:ConstantName") // Libraries look it up by this name.
  private static final StandInUnsafe theUnsafe = new StandInUnsafe();

  private StandInUnsafe() {}

  public static StandInUnsafe getUnsafe() {
    return theUnsafe;
  }

  public long objectFieldOffset(Field field) {
    return Intrinsics.offsetOf(field.getDeclaringClass(), field.getName());
  }

  public long objectFieldOffset(Class<?> holder, String name) {
    return Intrinsics.offsetOf(holder, name);
  }

  public long staticFieldOffset(Field field) {
    return objectFieldOffset(field);
  }

  public Object staticFieldBase(Field field) {
    return field.getDeclaringClass();
  }

  public int arrayBaseOffset(Class<?> arrayType) {
    return Intrinsics.arrayBaseOffset(arrayType);
  }

  public int arrayIndexScale(Class<?> arrayType) {
    return Intrinsics.arrayIndexScale(arrayType);
  }

  public int addressSize() {
    return ADDRESS_SIZE;
  }

  public int pageSize() {
    return 4096;
  }

  public Object allocateInstance(Class<?> type) throws InstantiationException {
    return Intrinsics.allocateInstance(type);
  }

  public long allocateMemory(long size) {
    return ByteHooks.allocate(size);
  }

  public long reallocateMemory(long address, long size) {
    return ByteHooks.reallocate(address, size);
  }

  public void freeMemory(long address) {
    ByteHooks.free(address);
  }

  public void invokeCleaner(ByteBuffer buffer) {
    ByteHooks.clean(buffer);
  }

  public void setMemory(@Nullable Object base, long offset, long size, byte value) {
    ByteHooks.fill(base, offset, size, value);
  }

  public void setMemory(long address, long size, byte value) {
    ByteHooks.fill(null, address, size, value);
  }

  public void copyMemory(
      @Nullable Object from, long fromOffset, @Nullable Object to, long toOffset, long size) {
    ByteHooks.copy(from, fromOffset, to, toOffset, size, 1);
  }

  public void copyMemory(long from, long to, long size) {
    ByteHooks.copy(null, from, null, to, size, 1);
  }

  public boolean isBigEndian() {
    return ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN);
  }

  public boolean unalignedAccess() {
    return true;
  }

  public void throwException(Throwable thrown) {
    throw Intrinsics.rethrow(thrown);
  }

  public void park(boolean absolute, long time) {
    if (absolute) {
      StandInLockSupport.parkUntil(time);
    } else if (time == 0) {
      FeatureHooks.notePark();
      StandInLockSupport.park();
    } else {
      StandInLockSupport.parkNanos(time);
    }
  }

  public void unpark(@Nullable Object thread) {
    StandInLockSupport.unpark((StandInThread) thread);
  }
}
