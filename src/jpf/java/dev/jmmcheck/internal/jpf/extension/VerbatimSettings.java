package dev.jmmcheck.internal.jpf.extension;

import gov.nasa.jpf.Config;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the same files and command line again, and keeps each value as it was written. JPF trims a
 * value, expands {@code ${key}}, turns {@code off} into {@code false} and drops {@code null}.
 */
final class VerbatimSettings {
  private VerbatimSettings() {}

  static Map<String, String> of(Config config) {
    Map<String, String> written = new HashMap<>();
    Config unused =
        new Config(config.getArgs()) {
          private static final long serialVersionUID = 1L;

          @Override
          public synchronized Object put(Object key, @Nullable Object value) {
            if (value != null) {
              written.put((String) key, (String) value);
            }
            return super.put(key, value);
          }

          @Override
          protected void processArg(String argument) {
            super.processArg(argument);
            String[] parts = argument.split("=", 2);
            written.put(parts[0].strip(), parts.length == 2 ? parts[1] : "");
          }
        };
    return written;
  }
}
