package dev.jmmcheck.internal.runtime.heap;

import org.jspecify.annotations.Nullable;

/**
 * The end of a constructor that sets the final fields of one class.
 *
 * @param epoch the thread's epoch then; see {@code ScenarioThread.epoch}
 * @param event the thread's last event then
 * @param tick the thread's tick then, which is lower than that of any later access
 * @param escaped whether an event had had the object as its value before then
 * @param earlier the freeze of the same object's superclass
 */
public record Freeze(
    int classId,
    int thread,
    int epoch,
    int event,
    int tick,
    boolean escaped,
    @Nullable Freeze earlier) {}
