package dev.jmmcheck.internal.litmus;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Carries a failed division's position as text, since the engine may run in another VM. */
final class DivisionByZero {
  private static final String PREFIX = "division by zero at ";
  private static final Pattern MESSAGE = Pattern.compile(PREFIX + "([0-9]+):([0-9]+)");

  private DivisionByZero() {}

  static String messageFor(Position position) {
    return PREFIX + position;
  }

  static @Nullable Position positionIn(String violation) {
    Matcher matcher = MESSAGE.matcher(violation);
    return matcher.find()
        ? new Position(Integer.parseInt(matcher.group(1)), Integer.parseInt(matcher.group(2)))
        : null;
  }
}
