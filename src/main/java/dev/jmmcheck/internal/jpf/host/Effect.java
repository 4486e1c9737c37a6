package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Update;

/**
 * What came of an access.
 *
 * @param found the value read
 * @param wrote whether there was a write
 * @param held what the heap must hold from now on
 */
public record Effect(long found, boolean wrote, long held) {
  /** The effect of an access that is no event, and so simply acts on the heap. */
  public static Effect direct(Access access) {
    long held = access.slot().held();
    Update update = access.operation().update();
    boolean writes =
        update.compares()
            ? held == access.expected()
            : update != Update.NONE || access.operation().kind() == EventKind.WRITE;
    return new Effect(
        held, writes, writes ? update.apply(access.type(), held, access.operand()) : held);
  }
}
