package dev.jmmcheck.internal.catalogue;

import dev.jmmcheck.internal.scenario.Refusal;

/**
 * A size that a catalogue scenario takes as an argument.
 *
 * @param usual the value taken when none is given
 */
public record Parameter(String name, int least, int usual) {
  /** Far beyond what can be explored, and small enough to allocate. */
  static final int MOST = 1000;

  /** Returns the argument in its plain form, or refuses it. */
  String check(String entry, String argument) {
    if (argument.matches("[0-9]{1,9}")) {
      int value = Integer.parseInt(argument);
      if (value >= least && value <= MOST) {
        return Integer.toString(value);
      }
    }
    throw new Refusal(
        entry
            + ": "
            + name
            + " must be a whole number from "
            + least
            + " to "
            + MOST
            + ", not '"
            + argument
            + "'");
  }
}
