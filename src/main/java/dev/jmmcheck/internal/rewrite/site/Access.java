package dev.jmmcheck.internal.rewrite.site;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;

/**
 * What a site does to memory.
 *
 * @param kind a read, a write or a fence; an update is given as its read
 * @param answer what an update returns
 * @param repeated whether this is a write that every further iteration of its loop makes again
 */
public record Access(EventKind kind, Mode mode, Update update, Answer answer, boolean repeated) {
  private Access(EventKind kind, Mode mode, Update update, Answer answer) {
    this(kind, mode, update, answer, false);
  }

  /** What an update gives back to its caller. */
  public enum Answer {
    OLD_VALUE,
    NEW_VALUE,
    SUCCESS,
    /** A value that the caller drops. */
    UNUSED
  }

  public static Access read(Mode mode) {
    return new Access(EventKind.READ, mode, Update.NONE, Answer.OLD_VALUE);
  }

  public static Access write(Mode mode) {
    return new Access(EventKind.WRITE, mode, Update.NONE, Answer.OLD_VALUE);
  }

  static Access fence(Mode mode) {
    return new Access(EventKind.FENCE, mode, Update.NONE, Answer.OLD_VALUE);
  }

  /** Both halves of an update are at least opaque, since the whole is atomic. */
  public static Access update(Update update, Mode mode, Answer answer) {
    return new Access(EventKind.READ, mode == Mode.PLAIN ? Mode.OPAQUE : mode, update, answer);
  }

  Access withMode(Mode newMode) {
    return update == Update.NONE
        ? new Access(kind, newMode, update, answer)
        : update(update, newMode, answer);
  }

  public Access asRepeated() {
    return new Access(kind, mode, update, answer, true);
  }

  public Access strong() {
    return update == Update.WEAK_COMPARE ? update(Update.COMPARE, mode, answer) : this;
  }

  /** How many values the caller passes, apart from those that say where. */
  public int operandCount() {
    if (update == Update.NONE) {
      return kind == EventKind.WRITE ? 1 : 0;
    }
    return update.compares() ? 2 : 1;
  }
}
