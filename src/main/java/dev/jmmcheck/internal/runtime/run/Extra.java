package dev.jmmcheck.internal.runtime.run;

/** What a check does for a person beside the one search, which a tool that makes many needs not. */
public enum Extra {
  /** After a race, it looks for the other racy variables. */
  RACE_LIST,
  /** A long search shares its time with random executions, and its size is estimated. */
  BUGS_FIRST,
  /** An endless loop gets a bound that deepens. */
  DEEPENING,
  /** A second pass explores load buffering, as far as that takes little longer than the search. */
  LOAD_BUFFERING,
  /** That pass goes on to its end. */
  ALL_LOAD_BUFFERING
}
