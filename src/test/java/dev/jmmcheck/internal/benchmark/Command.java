package dev.jmmcheck.internal.benchmark;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A process to time.
 *
 * @param tool what a table calls it
 * @param exit the code with which it must end
 * @param proof what its output must contain, if it has done the whole job
 */
record Command(
    String tool, List<String> words, Map<String, String> environment, int exit, Pattern proof) {
  /** As the value of a variable, this stands for a new, empty folder in each run. */
  static final String EMPTY_FOLDER = "<empty folder>";

  Command(String tool, List<String> words, int exit, String proof) {
    this(tool, words, Map.of(), exit, Pattern.compile(proof));
  }

  Command with(String variable, String value) {
    Map<String, String> more = new HashMap<>(environment);
    more.put(variable, value);
    return new Command(tool, words, more, exit, proof);
  }

  Command named(String name) {
    return new Command(name, words, environment, exit, proof);
  }
}
