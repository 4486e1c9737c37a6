package dev.jmmcheck.internal.runtime.foreign;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a thread has logged, with its arguments as text.
 *
 * @param log4j whether it came through Log4j 2 rather than SLF4J
 * @param context the thread's diagnostic context
 */
public record LogLine(
    boolean log4j,
    String logger,
    String level,
    String pattern,
    List<String> arguments,
    @Nullable Throwable thrown,
    String thread,
    Map<String, String> context) {
  LogLine with(Throwable other) {
    return new LogLine(log4j, logger, level, pattern, arguments, other, thread, context);
  }
}
