package dev.jmmcheck.spec;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Compares and spells what calls give. */
final class Results {
  /** The result of a procedure. */
  static final Object NOTHING = Nothing.INSTANCE;

  private enum Nothing {
    INSTANCE
  }

  /** The result of a call that has thrown. JPF cannot run a record's equals. */
  static final class Thrown {
    private final Class<?> type;

    Thrown(Class<?> type) {
      this.type = type;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Thrown thrown && type == thrown.type;
    }

    @Override
    public int hashCode() {
      return type.getName().hashCode();
    }
  }

  private Results() {}

  static boolean equal(@Nullable Object expected, @Nullable Object actual) {
    return Objects.deepEquals(expected, actual);
  }

  static String text(@Nullable Object result) {
    if (result instanceof Nothing) {
      return "";
    } else if (result instanceof Thrown thrown) {
      return "throws " + thrown.type.getName();
    } else if (result instanceof String string) {
      return '"' + string + '"';
    } else if (result instanceof Enum<?> constant) {
      return constant.name();
    } else if (result != null && result.getClass().isArray()) {
      String wrapped = Arrays.deepToString(new Object[] {result});
      return wrapped.substring(1, wrapped.length() - 1);
    }
    return String.valueOf(result);
  }

  /**
   * What, with its text, decides which results this one equals, or null if nothing does. Only then
   * does the model's answer hold for other executions.
   */
  static @Nullable String exactType(@Nullable Object result) {
    if (result == null || result instanceof Thrown) {
      return "";
    }
    boolean exact =
        result instanceof Integer
            || result instanceof Boolean
            || result instanceof Enum<?>
            || result instanceof Long
            || result instanceof String
            || result instanceof Character
            || result instanceof Short
            || result instanceof Byte;
    return exact ? result.getClass().getName() : null;
  }

  /** Spells what the model gave so that it differs from what the structure gave. */
  static String contrast(@Nullable Object expected, @Nullable Object actual) {
    String text = text(expected);
    if (expected == null || actual == null || !text.equals(text(actual))) {
      return text;
    }
    return expected.getClass() == actual.getClass()
        ? "another " + text + " that is not equal to it"
        : text
            + " as a "
            + expected.getClass().getName()
            + ", not a "
            + actual.getClass().getName();
  }
}
