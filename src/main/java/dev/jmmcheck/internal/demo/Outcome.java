package dev.jmmcheck.internal.demo;

import java.util.Comparator;

/**
 * A row of a lesson's table. The wrong ones sort last.
 *
 * @param wrong whether the lesson's assertion rejects it, or it is a hang
 */
record Outcome(String text, boolean wrong) implements Comparable<Outcome> {
  static final Outcome HANGS = new Outcome("never ends", true);

  private static final Comparator<Outcome> ORDER =
      Comparator.comparing(Outcome::wrong).thenComparing(Outcome::text);

  /** From what a run of {@link ObservedClasses} recorded. */
  static Outcome parse(String recorded) {
    String text = recorded.replace(", " + ObservedClasses.FAILS, "");
    return new Outcome(text, !text.equals(recorded));
  }

  @Override
  public int compareTo(Outcome other) {
    return ORDER.compare(this, other);
  }
}
