package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Takes back what a run has changed of the JVM's settings, so that each execution starts from the
 * same ones: system properties, the default locale and time zone, the standard streams and loggers.
 */
final class JvmSettings {
  private final Deque<Runnable> undoing = new ArrayDeque<>();

  /** Whether all that the method changes outside the heap can be taken back. */
  static boolean canUndo(ForeignMethod method) {
    return method.owner == System.class
        || method.owner == Properties.class
        || method.owner == Locale.class
        || method.owner == TimeZone.class
        || List.of("java.util.logging.Logger", "java.util.logging.Handler")
            .contains(method.owner.getName());
  }

  /** Is called before a method that {@link #canUndo}, and returns what must run after it. */
  Runnable save(ForeignMethod method, @Nullable Object[] arguments) {
    if (method.owner == Locale.class) {
      Locale general = Locale.getDefault();
      for (Locale.Category category : Locale.Category.values()) {
        Locale special = Locale.getDefault(category);
        undoing.push(() -> Locale.setDefault(category, special));
      }
      undoing.push(() -> Locale.setDefault(general));
    } else if (method.owner == TimeZone.class) {
      TimeZone zone = TimeZone.getDefault();
      undoing.push(() -> TimeZone.setDefault(zone));
    } else if (method.owner == System.class || method.owner == Properties.class) {
      return saveSystem(method.name);
    } else {
      undoing.push(Logging.restorerOf(arguments[0]));
    }
    return () -> {};
  }

  void restore() {
    while (!undoing.isEmpty()) {
      undoing.pop().run();
    }
  }

  /** Other threads of the JVM may set properties too, so only what the call changes is undone. */
  private Runnable saveSystem(String setter) {
    Properties properties = System.getProperties();
    InputStream in = System.in;
    PrintStream out = System.out;
    PrintStream err = System.err;
    switch (setter) {
      case "setIn" -> undoing.push(() -> System.setIn(in));
      case "setOut" -> undoing.push(() -> System.setOut(out));
      case "setErr" -> undoing.push(() -> System.setErr(err));
      case "setProperties" -> undoing.push(() -> System.setProperties(properties));
      default -> {}
    }
    Map<Object, Object> before = new HashMap<>(properties);
    return () -> {
      Set<Object> keys = new HashSet<>(before.keySet());
      keys.addAll(properties.keySet());
      for (Object key : keys) {
        Object old = before.get(key);
        if (!Objects.equals(old, properties.get(key))) {
          undoing.push(() -> properties.compute(key, (unused, value) -> old));
        }
      }
    };
  }
}
