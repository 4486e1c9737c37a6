package dev.jmmcheck.internal.standin.logging;

import dev.jmmcheck.internal.runtime.hooks.LoggingHooks;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One thread's MDC, which is also its {@code ThreadContext}. A new thread starts with none. */
final class DiagnosticContext {
  private static final ThreadLocal<DiagnosticContext> CURRENT =
      ThreadLocal.withInitial(DiagnosticContext::new);

  private final Map<String, String> values = new HashMap<>();

  /** SLF4J has a stack for each key, and Log4j one without a key. */
  private final Map<@Nullable String, Deque<String>> stacks = new HashMap<>();

  private DiagnosticContext() {}

  /** Stands for a method of either library. */
  static @Nullable Object call(String method, @Nullable Object[] arguments) {
    DiagnosticContext context = CURRENT.get();
    Object result = context.apply(method, arguments);
    LoggingHooks.setContext(context.values);
    return result;
  }

  @SuppressWarnings("unchecked") // The libraries' signatures have these types.
  private @Nullable Object apply(String method, @Nullable Object[] arguments) {
    Object first = arguments.length > 0 ? arguments[0] : null;
    String key = first instanceof String text ? text : null;
    String value = arguments.length > 1 && arguments[1] instanceof String text ? text : null;
    switch (method) {
      case "put" -> values.put(key, value);
      case "putIfNull" -> values.putIfAbsent(key, value);
      case "remove" -> values.remove(key);
      case "clear", "clearMap" -> values.clear();
      case "putAll", "setContextMap" -> {
        if (method.equals("setContextMap")) {
          values.clear();
        }
        values.putAll(first == null ? Map.of() : (Map<String, String>) first);
      }
      case "removeAll" -> {
        if (first instanceof Iterable<?> keys) {
          keys.forEach(values::remove);
        }
      }
      case "clearAll" -> {
        values.clear();
        stacks.remove(null);
      }
      case "clearStack", "removeStack", "clearDequeByKey" -> stacks.remove(key);
      case "pushByKey" -> stackOf(key).push(String.valueOf(value));
      case "push" -> {
        if (arguments.length > 1) {
          throw Facade.unknown();
        }
        stackOf(null).push(String.valueOf(key));
      }
      default -> {
        return query(method, key);
      }
    }
    return null;
  }

  private @Nullable Object query(String method, @Nullable String key) {
    return switch (method) {
      case "get" -> values.get(key);
      case "containsKey" -> values.containsKey(key);
      case "isEmpty" -> values.isEmpty();
      case "getCopyOfContextMap", "getContext", "getImmutableContext" -> new HashMap<>(values);
      case "popByKey" -> stackOf(key).poll();
      case "getCopyOfDequeByKey" -> new ArrayDeque<>(stackOf(key));
      case "getDepth" -> stackOf(null).size();
      case "pop" -> stackOf(null).isEmpty() ? "" : stackOf(null).pop();
      case "peek" -> stackOf(null).isEmpty() ? "" : stackOf(null).peek();
      default -> throw Facade.unknown();
    };
  }

  private Deque<String> stackOf(@Nullable String key) {
    return stacks.computeIfAbsent(key, unused -> new ArrayDeque<>());
  }
}
