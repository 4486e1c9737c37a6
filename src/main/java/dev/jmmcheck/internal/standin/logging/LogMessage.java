package dev.jmmcheck.internal.standin.logging;

import dev.jmmcheck.internal.runtime.hooks.LoggingHooks;
import java.util.Arrays;
import java.util.IllegalFormatException;
import org.jspecify.annotations.Nullable;

/** A pattern and its arguments. The user's code runs here just where a library would call it. */
final class LogMessage {
  private static final String LOG4J = "org.apache.logging.log4j.";

  private final boolean log4j;
  private final String pattern;
  private final @Nullable Object[] values;
  private final @Nullable Throwable thrown;

  private LogMessage(
      boolean log4j, String pattern, @Nullable Object[] values, @Nullable Throwable thrown) {
    this.log4j = log4j;
    this.pattern = pattern;
    this.values = values;
    this.thrown = thrown;
  }

  /** Reads a call's arguments from an index on; see {@link Facade#call} for the types. */
  static LogMessage of(
      String types, @Nullable Object[] arguments, int from, boolean log4j, boolean formats)
      throws Throwable {
    // A marker, and the place of the call, come before the message.
    int at = Math.max(from, Math.max(types.indexOf('K'), types.indexOf('E')) + 1);
    if (at == arguments.length) {
      return new LogMessage(log4j, "", new Object[0], null);
    }
    @Nullable Object[] values = valuesOf(types, arguments, at + 1);
    Object last = values.length == 0 ? null : values[values.length - 1];
    Throwable thrown = last instanceof Throwable throwable ? throwable : null;
    if (types.charAt(at) != 'S' || arguments[at] == null) {
      Object message = types.charAt(at) == 'U' ? supplied(arguments[at]) : arguments[at];
      Object text = LoggedValues.wholeMessage(formatted(message), log4j);
      return new LogMessage(log4j, "{}", new Object[] {text}, thrown);
    }
    String pattern = String.valueOf(arguments[at]);
    if (formats && values.length > 0 && !types.endsWith("T")) {
      return new LogMessage(log4j, "{}", new Object[] {format(pattern, values)}, thrown);
    }
    int places = (pattern.length() - pattern.replace("{}", "").length()) / 2;
    if (log4j && places >= values.length && !types.endsWith("T")) {
      thrown = null;
    }
    int count = Math.min(places, values.length - (thrown == null ? 0 : 1));
    return new LogMessage(log4j, pattern, Arrays.copyOf(values, count), thrown);
  }

  /** A word of Log4j's followed by all of a call's arguments. */
  static LogMessage ofAll(String word, String types, @Nullable Object[] arguments)
      throws Throwable {
    int from = types.startsWith("S") ? 1 : 0;
    @Nullable Object[] values = valuesOf(types, arguments, from);
    for (int i = 0; i < values.length; i++) {
      values[i] = formatted(values[i]);
    }
    String rest =
        from == 1 && arguments[0] != null ? " " + arguments[0] : " {}".repeat(values.length);
    return new LogMessage(true, word + rest, values, null);
  }

  LogMessage withCause(@Nullable Throwable cause) {
    return cause == null ? this : new LogMessage(log4j, pattern, values, cause);
  }

  void write(String logger, String level) {
    String[] texts = new String[values.length];
    for (int i = 0; i < texts.length; i++) {
      texts[i] = log4j ? LoggedValues.log4jText(values[i]) : LoggedValues.text(values[i]);
    }
    if (thrown != null) {
      LoggedValues.read(thrown, log4j);
    }
    LoggingHooks.log(log4j, logger, level, pattern, texts, thrown);
  }

  private static @Nullable Object[] valuesOf(String types, @Nullable Object[] arguments, int from)
      throws Throwable {
    boolean supplies = types.endsWith("V");
    if (!supplies && !types.endsWith("A")) {
      return Arrays.copyOfRange(arguments, from, arguments.length);
    }
    var given = (@Nullable Object[]) arguments[arguments.length - 1];
    @Nullable Object[] values = new Object[given == null ? 0 : given.length];
    for (int i = 0; given != null && i < values.length; i++) {
      values[i] = supplies ? formatted(supplied(given[i])) : given[i];
    }
    return values;
  }

  private static @Nullable Object supplied(@Nullable Object supplier) throws Throwable {
    if (supplier == null) {
      return null;
    }
    Class<?> type = Facade.type(LOG4J + "util.Supplier");
    type = type.isInstance(supplier) ? type : Facade.type(LOG4J + "util.MessageSupplier");
    return Facade.ask(type, "get", supplier);
  }

  private static @Nullable Object formatted(@Nullable Object message) throws Throwable {
    if (message == null || message instanceof String) {
      return message;
    }
    Class<?> type = Facade.type(LOG4J + "message.Message");
    return type.isInstance(message) ? Facade.ask(type, "getFormattedMessage", message) : message;
  }

  private static String format(String pattern, @Nullable Object[] values) {
    try {
      return String.format(pattern, values);
    } catch (IllegalFormatException e) {
      return pattern;
    }
  }
}
