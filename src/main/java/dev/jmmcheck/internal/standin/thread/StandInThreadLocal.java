package dev.jmmcheck.internal.standin.thread;

import dev.jmmcheck.internal.runtime.hooks.FeatureHooks;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes the place of {@code ThreadLocal}. Each thread keeps a list of its values. */
@SuppressWarnings("ReferenceEquality") // Keys are compared by identity.
public class StandInThreadLocal<T> {
  /** One thread's value of one variable. */
  static final class Entry {
    final StandInThreadLocal<?> key;
    final @Nullable Entry next;
    @Nullable Object value;
    boolean present;

    Entry(StandInThreadLocal<?> key, @Nullable Entry next) {
      this.key = key;
      this.next = next;
    }
  }

  /** Takes the place of {@code InheritableThreadLocal}. */
  public static class Inheritable<T> extends StandInThreadLocal<T> {
    protected @Nullable T childValue(@Nullable T parentValue) {
      return parentValue;
    }
  }

  public static <S> StandInThreadLocal<S> withInitial(Supplier<? extends S> supplier) {
    Objects.requireNonNull(supplier);
    return new StandInThreadLocal<>() {
      @Override
      protected S initialValue() {
        return supplier.get();
      }
    };
  }

  protected @Nullable T initialValue() {
    return null;
  }

  public @Nullable T get() {
    Entry entry = entry();
    if (!entry.present) {
      entry.value = initialValue();
      entry.present = true;
    }
    return valueOf(entry);
  }

  public void set(@Nullable T value) {
    Entry entry = entry();
    entry.value = value;
    entry.present = true;
  }

  public void remove() {
    Entry entry = entry();
    entry.value = null;
    entry.present = false;
  }

  /** Whether the current thread has a value of any variable. */
  public static boolean anyPresent() {
    Entry entry = StandInThread.currentThread().locals;
    while (entry != null && !entry.present) {
      entry = entry.next;
    }
    return entry != null;
  }

  /** The values with which a child of the thread that has these starts. */
  static @Nullable Entry inherited(@Nullable Entry parents) {
    Entry children = null;
    for (Entry entry = parents; entry != null; entry = entry.next) {
      if (entry.present && entry.key instanceof Inheritable<?> key) {
        children = new Entry(key, children);
        children.value = childValue(key, entry);
        children.present = true;
      }
    }
    return children;
  }

  private static <T> @Nullable T childValue(Inheritable<T> key, Entry parents) {
    return key.childValue(key.valueOf(parents));
  }

  @SuppressWarnings("unchecked") // Only this variable stores into its entries.
  final @Nullable T valueOf(Entry entry) {
    return (T) entry.value;
  }

  private Entry entry() {
    FeatureHooks.noteLocalUse();
    StandInThread thread = StandInThread.currentThread();
    for (Entry entry = thread.locals; entry != null; entry = entry.next) {
      if (entry.key == this) {
        return entry;
      }
    }
    var added = new Entry(this, thread.locals);
    thread.locals = added;
    return added;
  }
}
