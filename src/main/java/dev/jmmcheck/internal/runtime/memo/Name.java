package dev.jmmcheck.internal.runtime.memo;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An object, as it is known from one run to the next: by the history of the thread that has made
 * it. That history also fixes its class and its hash code.
 */
final class Name {
  /** The {@link #site} of a name that stands for all of one thread's objects that have none. */
  static final int OF_UNNAMED = -1;

  /**
   * The {@link #site} of the holder of all statics, and of an enum's constant, a box or a string.
   */
  static final int OF_CONSTANT = -2;

  /** Is positive. */
  final int id;

  /** Where the object is made. */
  final int site;

  // Most objects have one variable.
  private @Nullable Variable first;
  private @Nullable Map<Long, Variable> others;

  /** The last pass in which the graph has had it as a value, and its number there. */
  long numberedIn;

  int number;

  Name(int id, int site) {
    this.id = id;
    this.site = site;
  }

  @Nullable Variable variable(long key) {
    if (first == null || first.key == key) {
      return first;
    }
    return others == null ? null : others.get(key);
  }

  void add(Variable variable) {
    if (first == null) {
      first = variable;
      return;
    }
    if (others == null) {
      others = new HashMap<>();
    }
    others.put(variable.key, variable);
  }
}
