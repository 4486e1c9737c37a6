package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** Field updaters on VarHandles. The JDK's own ask the JVM who their caller is. */
public final class FieldUpdaters {
  private FieldUpdaters() {}

  /** Holds the factory of {@code AtomicIntegerFieldUpdater}. */
  public static final class OfInt {
    private OfInt() {}

    public static <T> AtomicIntegerFieldUpdater<T> newUpdater(Class<T> holder, String name) {
      return new IntUpdater<>(handleOf(holder, name, int.class, true));
    }
  }

  /** Holds the factory of {@code AtomicLongFieldUpdater}. */
  public static final class OfLong {
    private OfLong() {}

    public static <T> AtomicLongFieldUpdater<T> newUpdater(Class<T> holder, String name) {
      return new LongUpdater<>(handleOf(holder, name, long.class, true));
    }
  }

  public static <T, V> AtomicReferenceFieldUpdater<T, V> newUpdater(
      Class<T> holder, Class<V> type, String name) {
    return new ReferenceUpdater<>(handleOf(holder, name, type, false), type);
  }

  /** The caller must have access to the field, as if it named the field in its own code. */
  private static VarHandle handleOf(Class<?> holder, String name, Class<?> type, boolean numeric) {
    Field field;
    VarHandle handle;
    try {
      field = holder.getDeclaredField(name);
      handle =
          MethodHandles.privateLookupIn(Intrinsics.caller(), MethodHandles.lookup())
              .unreflectVarHandle(field);
    } catch (ReflectiveOperationException | NullPointerException e) {
      throw new RuntimeException(e);
    }
    if (field.getType() != type) {
      throw numeric
          ? new IllegalArgumentException("the field's type is not " + type)
          : new ClassCastException();
    }
    int modifiers = field.getModifiers();
    if (type.isPrimitive() != numeric
        || !Modifier.isVolatile(modifiers)
        || Modifier.isStatic(modifiers)) {
      throw new IllegalArgumentException("the field is static, primitive or not volatile");
    }
    return handle;
  }

  /** An updater takes null for an object of the wrong class. */
  private static <T> T checked(@Nullable T holder) {
    if (holder == null) {
      throw new ClassCastException();
    }
    return holder;
  }

  private static final class IntUpdater<T> extends AtomicIntegerFieldUpdater<T> {
    private final VarHandle handle;

    IntUpdater(VarHandle handle) {
      this.handle = handle;
    }

    @Override
    public int get(T holder) {
      return (int) handle.getVolatile(checked(holder));
    }

    @Override
    public void set(T holder, int value) {
      handle.setVolatile(checked(holder), value);
    }

    @Override
    public void lazySet(T holder, int value) {
      handle.setRelease(checked(holder), value);
    }

    @Override
    public boolean compareAndSet(T holder, int expected, int value) {
      return handle.compareAndSet(checked(holder), expected, value);
    }

    @Override
    public boolean weakCompareAndSet(T holder, int expected, int value) {
      return handle.weakCompareAndSetPlain(checked(holder), expected, value);
    }

    @Override
    public int getAndSet(T holder, int value) {
      return (int) handle.getAndSet(checked(holder), value);
    }

    @Override
    public int getAndAdd(T holder, int delta) {
      return (int) handle.getAndAdd(checked(holder), delta);
    }

    @Override
    public int addAndGet(T holder, int delta) {
      return getAndAdd(holder, delta) + delta;
    }

    @Override
    public int getAndIncrement(T holder) {
      return getAndAdd(holder, 1);
    }

    @Override
    public int getAndDecrement(T holder) {
      return getAndAdd(holder, -1);
    }

    @Override
    public int incrementAndGet(T holder) {
      return addAndGet(holder, 1);
    }

    @Override
    public int decrementAndGet(T holder) {
      return addAndGet(holder, -1);
    }
  }

  private static final class LongUpdater<T> extends AtomicLongFieldUpdater<T> {
    private final VarHandle handle;

    LongUpdater(VarHandle handle) {
      this.handle = handle;
    }

    @Override
    public long get(T holder) {
      return (long) handle.getVolatile(checked(holder));
    }

    @Override
    public void set(T holder, long value) {
      handle.setVolatile(checked(holder), value);
    }

    @Override
    public void lazySet(T holder, long value) {
      handle.setRelease(checked(holder), value);
    }

    @Override
    public boolean compareAndSet(T holder, long expected, long value) {
      return handle.compareAndSet(checked(holder), expected, value);
    }

    @Override
    public boolean weakCompareAndSet(T holder, long expected, long value) {
      return handle.weakCompareAndSetPlain(checked(holder), expected, value);
    }

    @Override
    public long getAndSet(T holder, long value) {
      return (long) handle.getAndSet(checked(holder), value);
    }

    @Override
    public long getAndAdd(T holder, long delta) {
      return (long) handle.getAndAdd(checked(holder), delta);
    }

    @Override
    public long addAndGet(T holder, long delta) {
      return getAndAdd(holder, delta) + delta;
    }

    @Override
    public long getAndIncrement(T holder) {
      return getAndAdd(holder, 1);
    }

    @Override
    public long getAndDecrement(T holder) {
      return getAndAdd(holder, -1);
    }

    @Override
    public long incrementAndGet(T holder) {
      return addAndGet(holder, 1);
    }

    @Override
    public long decrementAndGet(T holder) {
      return addAndGet(holder, -1);
    }
  }

  @SuppressWarnings("unchecked") // The handle checks the type.
  private static final class ReferenceUpdater<T, V> extends AtomicReferenceFieldUpdater<T, V> {
    private final VarHandle handle;
    private final Class<V> type;

    ReferenceUpdater(VarHandle handle, Class<V> type) {
      this.type = type;
      this.handle = handle;
    }

    @Override
    public @Nullable V get(T holder) {
      return (V) handle.getVolatile(checked(holder));
    }

    @Override
    public void set(T holder, @Nullable V value) {
      handle.setVolatile(checked(holder), value);
    }

    @Override
    public void lazySet(T holder, @Nullable V value) {
      handle.setRelease(checked(holder), value);
    }

    @Override
    public boolean compareAndSet(T holder, @Nullable V expected, @Nullable V value) {
      return canBeFound(holder, expected, value)
          && handle.compareAndSet(checked(holder), expected, value);
    }

    @Override
    public boolean weakCompareAndSet(T holder, @Nullable V expected, @Nullable V value) {
      return canBeFound(holder, expected, value)
          && handle.weakCompareAndSetPlain(checked(holder), expected, value);
    }

    @Override
    public @Nullable V getAndSet(T holder, @Nullable V value) {
      return (V) handle.getAndSet(checked(holder), value);
    }

    /** An updater checks only the new value's type, where a handle checks both. */
    private boolean canBeFound(T holder, @Nullable V expected, @Nullable V value) {
      if (expected == null || type.isAssignableFrom(expected.getClass())) {
        return true;
      }
      var unused = type.cast(value);
      unused = get(holder);
      return false;
    }
  }
}
