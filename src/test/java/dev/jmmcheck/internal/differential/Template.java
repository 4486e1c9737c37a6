package dev.jmmcheck.internal.differential;

import java.util.List;

/**
 * One line of Java that a thread can run. In it, {@code BODY} stands for nested operations, each
 * {@code @} for a label of its own, and {@code #} for the number of the operation.
 *
 * @param partners what another thread should do, one of them, for this to be of interest
 */
record Template(Feature feature, String code, Place place, List<Template> partners) {
  /** Operations on a thread are all aimed at {@code t1}. */
  enum Place {
    ANYWHERE,
    IN_TARGET,
    OUTSIDE_TARGET;

    boolean allows(int thread) {
      return this == ANYWHERE || (this == IN_TARGET) == (thread == RandomProgram.TARGET);
    }
  }

  boolean hasBody() {
    return code.contains("BODY");
  }
}
