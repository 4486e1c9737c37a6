package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.rewrite.classes.Names;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Makes an object of the JDK's own class with the present value of an object of its copy. */
public final class Snapshots {
  private Snapshots() {}

  /**
   * Reads the copy as the scenario would. Returns null if no snapshot will do.
   *
   * @param type the binary name of the JDK's class or interface
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The caller casts it back.
  public static @Nullable Object of(Object copy, String type) throws Throwable {
    return switch (type.substring(type.lastIndexOf('.') + 1)) {
      case "AtomicInteger" -> new AtomicInteger(((Number) copy).intValue());
      case "AtomicLong" -> new AtomicLong(((Number) copy).longValue());
      case "AtomicBoolean" -> new AtomicBoolean(Boolean.TRUE.equals(call(copy, type, "get")));
      case "AtomicReference" -> new AtomicReference<>(call(copy, type, "get"));
      case "AtomicIntegerArray" ->
          new AtomicIntegerArray(
              elements(copy, type).stream().mapToInt(Integer.class::cast).toArray());
      case "AtomicLongArray" ->
          new AtomicLongArray(elements(copy, type).stream().mapToLong(Long.class::cast).toArray());
      case "AtomicReferenceArray" -> new AtomicReferenceArray<>(elements(copy, type).toArray());
      case "LongAdder" -> {
        var adder = new LongAdder();
        adder.add(((Number) copy).longValue());
        yield adder;
      }
      case "Future", "CompletableFuture" -> futureOf(copy, type);
      default -> null;
    };
  }

  /** The library might wait for a future that is not done, and the snapshot would never be. */
  private static @Nullable CompletableFuture<?> futureOf(Object copy, String type)
      throws Throwable {
    if (!Boolean.TRUE.equals(call(copy, type, "isDone"))) {
      return null;
    }
    try {
      return CompletableFuture.completedFuture(call(copy, type, "get"));
    } catch (ExecutionException e) {
      return CompletableFuture.failedFuture(Objects.requireNonNullElse(e.getCause(), e));
    } catch (CancellationException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  private static List<@Nullable Object> elements(Object array, String type) throws Throwable {
    List<@Nullable Object> elements = new ArrayList<>();
    int length = (Integer) Objects.requireNonNull(call(array, type, "length"));
    for (int i = 0; i < length; i++) {
      elements.add(call(array, type, "get", i));
    }
    return elements;
  }

  private static @Nullable Object call(Object copy, String type, String name, Object... indices)
      throws Throwable {
    Class<?>[] parameters = new Class<?>[indices.length];
    Arrays.fill(parameters, int.class);
    Class<?> declaring =
        Class.forName(Names.substitute(type), false, copy.getClass().getClassLoader());
    try {
      return declaring.getMethod(name, parameters).invoke(copy, indices);
    } catch (InvocationTargetException e) {
      throw Objects.requireNonNullElse(e.getCause(), e);
    }
  }
}
