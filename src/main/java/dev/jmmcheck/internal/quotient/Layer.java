package dev.jmmcheck.internal.quotient;

import dev.jmmcheck.internal.runtime.observe.SequentialRun.Move;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a representative: reads, the one write that succeeds, and the attempts that it makes
 * fail. With no write, it is one thread's reads.
 *
 * @param failures the failing steps, each after any read of its thread that has to precede it
 * @param defeated those of them that fail because of this write
 * @param loopsIn if it has no write and is a whole path: the states in which it could stand
 */
public record Layer(
    List<Move> reads,
    @Nullable Move write,
    List<Move> failures,
    List<Move> defeated,
    List<Integer> loopsIn,
    int from,
    int to) {
  public List<Move> steps() {
    List<Move> steps = new ArrayList<>(reads);
    if (write != null) {
      steps.add(write);
    }
    steps.addAll(failures);
    return steps;
  }
}
