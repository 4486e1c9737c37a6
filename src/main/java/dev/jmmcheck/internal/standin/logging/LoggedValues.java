package dev.jmmcheck.internal.standin.logging;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Makes the calls on a line's arguments and throwable that its library would make. */
@SuppressWarnings("ReferenceEquality") // A value may contain itself.
final class LoggedValues {
  private static final String FORMATTABLE =
      "org.apache.logging.log4j.util.StringBuilderFormattable";

  private LoggedValues() {}

  /** The libraries log on when a {@code toString} throws. */
  static String text(@Nullable Object value) {
    try {
      if (value == null || !value.getClass().isArray()) {
        return value == null ? "null" : Objects.toString(value.toString());
      }
      String nested = Arrays.deepToString(new Object[] {value});
      return nested.substring(1, nested.length() - 1);
    } catch (Throwable e) {
      return failure(e);
    }
  }

  /** Log4j iterates over a collection itself, so without the lock that its toString would take. */
  static String log4jText(@Nullable Object value) {
    try {
      return value instanceof String text ? text : log4jText(value, new ArrayList<>());
    } catch (Throwable e) {
      return failure(e);
    }
  }

  /** It does not for one that is the whole message. */
  static String wholeMessage(@Nullable Object message, boolean log4j) {
    try {
      String own = log4j ? ownText(message) : null;
      return own != null ? own : text(message);
    } catch (Throwable e) {
      return failure(e);
    }
  }

  /** Reads a throwable, its causes and those that they have suppressed, as a layout does. */
  static void read(Throwable thrown, boolean log4j) {
    read(thrown, log4j, new ArrayList<>());
  }

  private static void read(@Nullable Throwable thrown, boolean log4j, List<Object> seen) {
    if (thrown == null || holds(seen, thrown)) {
      return;
    }
    seen.add(thrown);
    var unused = thrown.getMessage();
    if (log4j) {
      // Its layouts differ in which of these they call.
      var unusedLocalized = thrown.getLocalizedMessage();
      var unusedText = thrown.toString();
    }
    for (Throwable suppressed : thrown.getSuppressed()) {
      read(suppressed, log4j, seen);
    }
    read(thrown.getCause(), log4j, seen);
  }

  private static String log4jText(@Nullable Object value, List<Object> enclosing) throws Throwable {
    String own = ownText(value);
    if (own != null) {
      return own;
    } else if (!(value instanceof Map
        || value instanceof Collection
        || value instanceof Object[])) {
      return text(value);
    } else if (holds(enclosing, value)) {
      return "[...]";
    }
    enclosing.add(value);
    StringJoiner parts;
    if (value instanceof Map<?, ?> map) {
      parts = new StringJoiner(", ", "{", "}");
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        parts.add(
            log4jText(entry.getKey(), enclosing) + "=" + log4jText(entry.getValue(), enclosing));
      }
    } else {
      parts = new StringJoiner(", ", "[", "]");
      for (Object element :
          value instanceof Object[] array ? Arrays.asList(array) : (Collection<?>) value) {
        parts.add(log4jText(element, enclosing));
      }
    }
    enclosing.remove(enclosing.size() - 1);
    return parts.toString();
  }

  /** The text of a value that Log4j lets write itself, or null. */
  private static @Nullable String ownText(@Nullable Object value) throws Throwable {
    if (value instanceof String text) {
      return text;
    }
    Class<?> formattable;
    try {
      formattable = Facade.type(FORMATTABLE);
    } catch (ClassNotFoundException olderVersion) {
      return null;
    }
    var text = new StringBuilder();
    if (value != null && formattable.isInstance(value)) {
      Facade.invoke(formattable.getMethod("formatTo", StringBuilder.class), value, text);
      return text.toString();
    }
    return value instanceof CharSequence chars ? text.append(chars).toString() : null;
  }

  private static String failure(Throwable thrown) {
    return "[toString() threw " + thrown.getClass().getName() + "]";
  }

  private static boolean holds(List<Object> objects, Object wanted) {
    for (Object object : objects) {
      if (object == wanted) {
        return true;
      }
    }
    return false;
  }
}
