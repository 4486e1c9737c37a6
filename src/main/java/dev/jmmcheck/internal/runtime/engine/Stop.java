package dev.jmmcheck.internal.runtime.engine;

import dev.jmmcheck.internal.runtime.threads.Ending;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A run at which one worker alone would end its pass through the tree.
 *
 * @param reason which limit, or why the scenario is refused
 */
public record Stop(Ending ending, List<Integer> path, @Nullable String reason) {
  boolean restarts() {
    return ending == Ending.RESTART || ending == Ending.PINNED;
  }
}
