package dev.jmmcheck.internal.runtime.engine;

/**
 * How a shard gets its part of a round.
 *
 * @param commonStart how much every shard explores before the deal, in units of {@code Work}
 * @param itemsToTakeOver how many items of other shards it explores, if they come before a restart
 */
record Dealing(Shard shard, long commonStart, int items, int itemsToTakeOver) {
  /** Some thousands of executions. */
  private static final long COMMON_START = 400_000;

  private static final int ITEMS_PER_SHARD = 128;
  private static final int MAX_ITEMS = 32_768;

  /** So with up to four shards, it takes over all. */
  private static final int SHARES_TO_TAKE_OVER = 4;

  static Dealing of(Shard shard) {
    int items = Math.min(MAX_ITEMS, ITEMS_PER_SHARD * shard.count());
    return new Dealing(shard, COMMON_START, items, SHARES_TO_TAKE_OVER * items / shard.count());
  }
}
