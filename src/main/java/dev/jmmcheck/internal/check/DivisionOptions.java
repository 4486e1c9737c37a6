package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.division.RestartTicket;
import dev.jmmcheck.internal.runtime.engine.Shard;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The options that spread a search over time and machines. None changes its result.
 *
 * @param checkpoint a file, or a folder with a file for each check
 * @param restarts where merge has said that shards should start
 * @param shardResults the folder in which a shard saves its result
 * @param spark the master
 */
public record DivisionOptions(
    @Nullable Path checkpoint,
    @Nullable Shard shard,
    List<RestartTicket> restarts,
    @Nullable Path shardResults,
    @Nullable String spark) {
  public static final DivisionOptions NONE = new DivisionOptions(null, null, List.of(), null, null);

  public boolean divides() {
    return checkpoint != null || shard != null || spark != null;
  }

  public DivisionOptions withCheckpoint(Path file) {
    return new DivisionOptions(Objects.requireNonNull(file), shard, restarts, shardResults, spark);
  }

  public DivisionOptions withShard(int number, int count) {
    return new DivisionOptions(checkpoint, new Shard(number, count), restarts, shardResults, spark);
  }

  public DivisionOptions withoutShard() {
    return new DivisionOptions(checkpoint, null, restarts, shardResults, spark);
  }

  public DivisionOptions withShardResults(Path folder) {
    return new DivisionOptions(checkpoint, shard, restarts, Objects.requireNonNull(folder), spark);
  }

  public DivisionOptions withSpark(String master) {
    if (master.isBlank()) {
      throw new IllegalArgumentException("give a master, such as local[4] or spark://host:7077");
    }
    return new DivisionOptions(checkpoint, shard, restarts, shardResults, master.strip());
  }

  /** Takes I/N. */
  DivisionOptions withShard(String text) {
    Matcher parts = Pattern.compile("(\\d{1,9}) */ *(\\d{1,9})").matcher(text.strip());
    return parts.matches()
        ? withShard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
        : withShard(0, 0);
  }

  /** Takes tickets with commas between them. A script may pass none. */
  DivisionOptions withRestarts(String text) {
    List<RestartTicket> more = new ArrayList<>(restarts);
    for (String word : text.split(",")) {
      if (!word.isBlank()) {
        more.add(RestartTicket.parse(word.strip()));
      }
    }
    return new DivisionOptions(checkpoint, shard, List.copyOf(more), shardResults, spark);
  }
}
