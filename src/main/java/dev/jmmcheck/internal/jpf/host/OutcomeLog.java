package dev.jmmcheck.internal.jpf.host;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An execution's records. Those of a thread stand where its parent started it, and those of copies
 * are sorted.
 */
final class OutcomeLog {
  private final UndoLog undoLog;
  private final List<Entry> entries = new ArrayList<>();

  /** A text that a thread recorded, or else a child that it started. */
  private record Entry(int thread, @Nullable String text, int child, boolean isCopy) {}

  OutcomeLog(UndoLog undoLog) {
    this.undoLog = undoLog;
  }

  void noteRecord(int thread, String text) {
    undoLog.add(entries, new Entry(thread, text, 0, false));
  }

  void noteStart(int thread, int child, boolean isCopy) {
    undoLog.add(entries, new Entry(thread, null, child, isCopy));
  }

  @Nullable String outcome() {
    return textOf(0);
  }

  private @Nullable String textOf(int thread) {
    List<String> texts = new ArrayList<>();
    int firstOfGroup = 0;
    for (Entry entry : entries) {
      if (entry.thread == thread) {
        firstOfGroup = entry.isCopy ? firstOfGroup : texts.size();
        String text = entry.text != null ? entry.text : textOf(entry.child);
        if (text != null) {
          texts.add(text);
          texts.subList(firstOfGroup, texts.size()).sort(null);
        }
      }
    }
    return texts.isEmpty() ? null : String.join(", ", texts);
  }
}
