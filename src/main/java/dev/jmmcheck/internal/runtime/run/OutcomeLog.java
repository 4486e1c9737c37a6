package dev.jmmcheck.internal.runtime.run;

import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.trace.OutcomeOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The records of one execution, which {@link OutcomeOrder} joins into its outcome. */
public final class OutcomeLog {
  private static final OutcomeOrder<ScenarioThread> ORDER =
      new OutcomeOrder<>(thread -> thread.parent, OutcomeLog::groupRank);

  private final List<OutcomeOrder.Entry<ScenarioThread>> entries = new ArrayList<>();

  private @Nullable String predicted;

  void clear() {
    entries.clear();
    predicted = null;
  }

  /** Takes the outcome of an execution that has not been run. */
  void replaceBy(@Nullable String outcome) {
    entries.clear();
    predicted = outcome;
  }

  /** What a thread has recorded so far, with null where it has started another. */
  @Nullable String[] recordsOf(ScenarioThread thread) {
    @Nullable String[] records = new String[thread.nextRank];
    for (OutcomeOrder.Entry<ScenarioThread> entry : entries) {
      if (entry.thread().id == thread.id) {
        records[entry.rank()] = entry.text();
      }
    }
    return records;
  }

  public static String format(@Nullable Object @Nullable [] values) {
    if (values == null) {
      return "null";
    }
    var text = new StringJoiner(", ");
    for (Object value : values) {
      if (value != null && value.getClass().isArray()) {
        String wrapped = Arrays.deepToString(new Object[] {value});
        text.add(wrapped.substring(1, wrapped.length() - 1));
      } else {
        text.add(String.valueOf(value));
      }
    }
    return text.toString();
  }

  public void add(ScenarioThread thread, String text) {
    entries.add(new OutcomeOrder.Entry<>(thread, thread.nextRank++, text));
  }

  public @Nullable String outcome() {
    return predicted != null ? predicted : ORDER.join(entries);
  }

  private static int groupRank(ScenarioThread thread) {
    return thread.twin == null ? thread.rank : groupRank(thread.twin);
  }
}
