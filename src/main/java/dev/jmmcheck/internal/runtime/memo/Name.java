package dev.jmmcheck.internal.runtime.memo;

import java.util.HashMap;
import java.util.Map;

/**
 * An object, as it is known from one run to the next: by the history of the thread that has made
 * it. That history also fixes its class and its hash code.
 */
final class Name {
  /** The {@link #site} of a name that stands for all of one thread's objects that have none. */
  static final int OF_UNNAMED = -1;

  /** The {@link #site} of the holder of all statics, and of an enum's constant or a box. */
  static final int OF_CONSTANT = -2;

  /** Is positive. */
  final int id;

  /** Where the object is made. */
  final int site;

  final Map<Long, Variable> variables = new HashMap<>(2);

  /** The last pass in which the graph has had it as a value, and its number there. */
  long numberedIn;

  int number;

  Name(int id, int site) {
    this.id = id;
    this.site = site;
  }
}
