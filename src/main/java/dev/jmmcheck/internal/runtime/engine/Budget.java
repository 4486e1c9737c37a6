package dev.jmmcheck.internal.runtime.engine;

/** Says when a worker is to report. It is asked after each run. */
public interface Budget {
  /**
   * Whether it has run out.
   *
   * @param work of this slice, in units of {@code Work}
   * @param canBeSplit whether what is left could be shared with another worker
   */
  boolean isSpent(long work, boolean canBeSplit);
}
