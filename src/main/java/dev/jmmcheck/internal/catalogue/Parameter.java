package dev.jmmcheck.internal.catalogue;

import dev.jmmcheck.internal.scenario.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * A size, or a client, that a catalogue scenario takes as an argument.
 *
 * @param usual the value taken when none is given
 * @param letters the operations of a client's script, or null for a size
 */
public record Parameter(String name, int least, String usual, @Nullable String letters) {
  /** Far beyond what can be explored, and small enough to allocate. */
  static final int MOST = 1000;

  Parameter(String name, int least, int usual) {
    this(name, least, Integer.toString(usual), null);
  }

  static Parameter client(String letters, String usual) {
    return new Parameter("client", 0, usual, letters);
  }

  /** Returns the argument in its plain form, or refuses it. */
  String check(String entry, String argument) {
    if (letters != null) {
      return checkClient(entry, argument, "[" + letters + "]");
    }
    if (argument.matches("[0-9]{1,9}")) {
      int value = Integer.parseInt(argument);
      if (value >= least && value <= MOST) {
        return Integer.toString(value);
      }
    }
    throw new Refusal(
        "%s: %s must be a whole number from %s to %s, not '%s'"
            .formatted(entry, name, least, MOST, argument));
  }

  private String checkClient(String entry, String argument, String letter) {
    String script = "L*/L+(,L+)*/L*".replace("L", letter);
    if (argument.length() <= MOST && argument.matches(script + "|[2-9]x[2-9]")) {
      return argument;
    }
    throw new Refusal(
        "%s: the client must be BEFORE/THREAD,THREAD/AFTER with the letters %s, or THREADSxCALLS such as 2x4, not '%s'"
            .formatted(entry, letters, argument));
  }
}
