package dev.jmmcheck.internal.history;

import java.util.HashMap;
import java.util.Map;

/**
 * What the specification did at the last call, or pair, of a sequence. Answers form a tree of the
 * sequences asked about so far, which stands in for the specification's states.
 */
final class Answer {
  enum Kind {
    FITS,
    DIFFERS,
    WAITS
  }

  final Kind kind;

  /** For one that differs: whether it does in the second of a pair, and what it gave there. */
  final boolean inSecond;

  final String instead;

  /** The children, keyed by the cache's numbers for the next call or pair. */
  final Map<Long, Answer> next = new HashMap<>(4);

  Answer(Kind kind, boolean inSecond, String instead) {
    this.kind = kind;
    this.inSecond = inSecond;
    this.instead = instead;
  }
}
