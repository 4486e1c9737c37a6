package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.model.LoadBuffering;
import dev.jmmcheck.internal.runtime.buffering.SecondPass;
import dev.jmmcheck.internal.runtime.run.Check;
import dev.jmmcheck.internal.trace.Assumption;
import dev.jmmcheck.internal.trace.Findings;
import dev.jmmcheck.internal.trace.SourceLine;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The second pass remembers what it has seen, so it cannot be divided, and merge runs no code. So a
 * shard whose part calls for it makes all of it, and merge adds that to the whole search.
 */
final class SecondPassOfShard implements AutoCloseable {
  private static final Duration TIME_SLICE = Duration.ofMillis(100);

  private final Check check;
  private final Round round;
  private final long ownRuns;
  private @Nullable RemoteWorker counter;
  private @Nullable Range uncounted = Range.EVERYTHING;
  private long countedRuns;

  private SecondPassOfShard(Check check, Round round, long ownRuns) {
    this.check = check;
    this.round = round;
    this.ownRuns = ownRuns;
  }

  /** The findings of the pass alone, or null if the shard has no cause for it. */
  static @Nullable Findings run(ShardEnd end, Check check, Duration spent) {
    Findings own = end.findings();
    if (own.failure() != null
        || !own.notes().contains(LoadBuffering.NOTE)
        || end.share().pieces().stream().anyMatch(piece -> piece.open() || piece.stop() != null)) {
      return null;
    }
    var noted =
        new Findings(null, null, null, 0, 0, new TreeMap<>(), List.of(LoadBuffering.NOTE), false);
    try (var pass =
        new SecondPassOfShard(check, end.share().round(), own.executions() + own.blocked())) {
      return SecondPass.isDue(noted, check)
          ? SecondPass.after(noted, check, spent, pass::searchHasFewerRuns)
          : null;
    }
  }

  /** What one worker has after the pass, given the whole search before it. */
  static Findings addTo(Findings search, Findings pass) {
    if (pass.failure() != null) {
      return search.withFailureOf(pass);
    }
    Map<String, List<SourceLine>> lines = new HashMap<>(pass.noteLines());
    lines.putAll(search.noteLines());
    List<String> notes =
        Arrays.stream(Assumption.values())
            .map(Assumption::note)
            .filter(
                note ->
                    pass.notes().contains(note)
                        || (search.notes().contains(note) && !note.equals(LoadBuffering.NOTE)))
            .toList();
    return search
        .withCycles(pass.cyclic(), notes, Map.copyOf(lines))
        .withLimit(pass.limitReached());
  }

  @Override
  public void close() {
    if (counter != null) {
      counter.close();
    }
  }

  /** The pass's budget depends on the size of the whole search, which is counted only as needed. */
  private boolean searchHasFewerRuns(long runs) {
    try {
      while (Math.max(ownRuns, countedRuns) < runs && uncounted != null) {
        if (counter == null) {
          counter = new RemoteWorker(check);
        }
        Slice slice = counter.explore(List.of(round.item(uncounted)), TIME_SLICE).get(0);
        countedRuns += slice.totals().executions() + slice.totals().blocked();
        uncounted = slice.rest();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Math.max(ownRuns, countedRuns) < runs;
  }
}
