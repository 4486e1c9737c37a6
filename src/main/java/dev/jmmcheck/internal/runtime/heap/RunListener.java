package dev.jmmcheck.internal.runtime.heap;

import dev.jmmcheck.internal.runtime.link.LinkedSite;
import org.jspecify.annotations.Nullable;

/** Is told of all by which the current thread affects other threads, or depends on them. */
public interface RunListener {
  /** The thread is about to do something for which there is no method here. */
  void actsOtherwise();

  /** Rewritten code has made an object. */
  void made(Shadow shadow, LinkedSite site);

  /** A constructor of a class with final fields has ended. */
  void froze(Shadow shadow, int classId);

  /** Precedes a read of a final field of that class, in an object of another thread's making. */
  void readsFinal(Shadow shadow, int classId);

  /** Precedes a read that is no event. */
  void readsReally(Slot slot);

  /** Precedes a write that is no event. Its value is given as bits or as a reference. */
  void writesReally(Slot slot, long bits, @Nullable Object reference);

  /** Precedes such a write that {@code RepeatedWrites} excuses unless another thread was first. */
  void writesUnshared(Slot slot);

  /** A guard is about to check that all that causes the thread's last event happens before it. */
  void reliesOnOrder();

  /** The same of the writes that its last event, a write, depends on. */
  void reliesOnPast();

  /** The thread's next event does not validate a load, although the graph would let it. */
  void doesNotValidate();

  /** The thread has reached an event of the graph, which has not changed real memory yet. */
  void reached(int event, @Nullable Slot slot, LinkedSite site);

  /** The thread stops after a failed try of so many events, which may be a dead end. */
  void waits(int events);

  /** Precedes a wait for the end of the threads that have these numbers, or one between. */
  void awaits(int firstThread, int lastThread);

  void beginsEpilogue();

  /** The thread has ended normally. */
  void ended();
}
