package dev.jmmcheck.internal.runtime.engine;

/**
 * One of the parts of a search that run with no contact between them.
 *
 * @param number from 1 to {@code count}
 */
public record Shard(int number, int count) {
  public static final int MAX_COUNT = 1_000;

  public Shard {
    if (count < 1 || count > MAX_COUNT || number < 1 || number > count) {
      throw new IllegalArgumentException(
          "give I/N, such as 2/4, with I from 1 to N and N at most " + MAX_COUNT);
    }
  }

  @Override
  public String toString() {
    return number + "/" + count;
  }
}
