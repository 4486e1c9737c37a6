package dev.jmmcheck.internal.litmus;

/** What a test claims about its condition. */
enum Quantifier {
  EXISTS("exists", "Allowed"),
  NOT_EXISTS("~exists", "Forbidden"),
  FORALL("forall", "Required");

  final String keyword;
  final String claim;

  Quantifier(String keyword, String claim) {
    this.keyword = keyword;
    this.claim = claim;
  }

  /** Whether the claim holds, given how many executions do and do not satisfy the condition. */
  boolean holds(long satisfying, long others) {
    return switch (this) {
      case EXISTS -> satisfying > 0;
      case NOT_EXISTS -> satisfying == 0;
      case FORALL -> others == 0;
    };
  }
}
