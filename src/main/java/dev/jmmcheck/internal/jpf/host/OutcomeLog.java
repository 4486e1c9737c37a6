package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.trace.OutcomeOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An execution's records, and the starts of threads by which {@link OutcomeOrder} joins them. */
final class OutcomeLog {
  private final UndoLog undoLog;
  private final List<OutcomeOrder.Entry<Integer>> entries = new ArrayList<>();
  private final Map<Integer, Integer> parents = new HashMap<>();
  private final Map<Integer, Integer> startRanks = new HashMap<>();

  OutcomeLog(UndoLog undoLog) {
    this.undoLog = undoLog;
  }

  void noteRecord(int thread, String text) {
    undoLog.add(entries, new OutcomeOrder.Entry<>(thread, nextRank(), text));
  }

  /** A copy is numbered right after the thread that it copies, since one step starts them all. */
  void noteStart(int thread, int child, boolean isCopy) {
    undoLog.put(startRanks, child, isCopy ? startRankOf(child - 1) : nextRank());
    undoLog.put(parents, child, thread);
  }

  @Nullable String outcome() {
    return new OutcomeOrder<Integer>(parents::get, this::startRankOf).join(entries);
  }

  private int startRankOf(int thread) {
    return startRanks.getOrDefault(thread, 0);
  }

  private int nextRank() {
    return entries.size() + parents.size();
  }
}
