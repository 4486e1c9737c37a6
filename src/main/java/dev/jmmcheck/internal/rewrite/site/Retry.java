package dev.jmmcheck.internal.rewrite.site;

/** Which results of an access lead straight back to the start of the try. */
public enum Retry {
  /** Every failure of a compare-and-set. */
  ON_FAILURE,
  /** Every value but the one that the code compares it with. */
  UNLESS_EQUAL,
  /** Just that value. */
  IF_EQUAL
}
