package dev.jmmcheck.internal.benchmark;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A process to time.
 *
 * @param proof what its output must contain, if it has done the whole job
 */
record Command(List<String> words, Map<String, String> environment, Pattern proof) {
  Command(List<String> words, String proof) {
    this(words, Map.of(), Pattern.compile(proof));
  }

  Command with(String variable, String value) {
    return new Command(words, Map.of(variable, value), proof);
  }
}
