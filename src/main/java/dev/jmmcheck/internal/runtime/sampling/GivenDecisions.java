package dev.jmmcheck.internal.runtime.sampling;

import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Follows a list of turns as far as it fits. The turn of a thread that is not ready is left out,
 * and after the list a thread runs on as long as it can.
 */
final class GivenDecisions implements Decisions {
  private final Iterator<Turn> turns;
  private int lastThread;
  private int option;

  GivenDecisions(List<Turn> turns) {
    this.turns = turns.iterator();
  }

  @Override
  public ScenarioThread pick(List<ScenarioThread> ready) {
    while (turns.hasNext()) {
      Turn turn = turns.next();
      ScenarioThread thread = find(ready, turn.thread());
      if (thread != null) {
        lastThread = thread.id;
        option = turn.option();
        return thread;
      }
    }
    option = 0;
    ScenarioThread next = Objects.requireNonNullElse(find(ready, lastThread), ready.get(0));
    lastThread = next.id;
    return next;
  }

  @Override
  public int choose(int count, boolean ofAccess) {
    return Math.min(option, count - 1);
  }

  private static @Nullable ScenarioThread find(List<ScenarioThread> ready, int id) {
    for (ScenarioThread thread : ready) {
      if (thread.id == id) {
        return thread;
      }
    }
    return null;
  }
}
