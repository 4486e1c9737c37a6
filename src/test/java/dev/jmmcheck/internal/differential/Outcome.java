package dev.jmmcheck.internal.differential;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;

/**
 * What the threads had recorded when none could go on. A hang is an outcome like any other, so it
 * hides neither those of other executions nor another hang.
 *
 * @param records each a label and a value, sorted
 */
record Outcome(List<String> records) implements Serializable {
  static Outcome of(Collection<String> records) {
    return new Outcome(records.stream().sorted().toList());
  }

  /** Takes apart the text into which the checker joins an execution's records. */
  static Outcome parse(String joined) {
    return of(joined.isEmpty() ? List.of() : List.of(joined.split(", (?=@)")));
  }

  boolean hangs() {
    return !records.contains("@main, ends");
  }

  @Override
  public String toString() {
    String text = String.join(" ", records.stream().map(r -> r.replaceFirst(", ", "=")).toList());
    return hangs() ? (text + " HANG").strip() : text;
  }
}
