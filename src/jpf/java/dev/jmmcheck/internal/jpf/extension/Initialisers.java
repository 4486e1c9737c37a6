package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.SideEffects;
import dev.jmmcheck.internal.scenario.Refusal;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.StackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import org.jspecify.annotations.Nullable;

/**
 * A class initialiser runs in one step, in whichever thread comes first, and its accesses are no
 * events. That is sound while it changes only what it makes itself.
 */
final class Initialisers {
  private final SideEffects sideEffects;
  private long outermostBegan;

  Initialisers(SideEffects sideEffects) {
    this.sideEffects = sideEffects;
  }

  static @Nullable MethodInfo innermost(ThreadInfo thread) {
    return innermostFrom(thread.getTopFrame());
  }

  private static @Nullable MethodInfo innermostFrom(StackFrame top) {
    for (StackFrame frame = top; frame != null; frame = frame.getPrevious()) {
      if (frame.getMethodInfo().isClinit()) {
        return frame.getMethodInfo();
      }
    }
    return null;
  }

  void enter(ThreadInfo thread, int number, MethodInfo initialiser) {
    if (innermostFrom(thread.getTopFrame().getPrevious()) == null) {
      outermostBegan = sideEffects.now();
    }
    sideEffects.noteAllocation(number, Slots.staticsOf(initialiser.getClassInfo()));
  }

  /** Refuses a cycle, whose values depend on which thread comes first, and which can deadlock. */
  static void checkUse(ThreadInfo thread, ClassInfo used) {
    if (used.isInitialized()) {
      return;
    }
    MethodInfo innermost = innermost(thread);
    if (innermost == null || innermost.getClassInfo().equals(used)) {
      return;
    }
    for (StackFrame frame : thread) {
      if (frame.getMethodInfo().isClinit() && frame.getClassInfo().equals(used)) {
        throw new Refusal(
            "initialisers that need each other, of "
                + used.getName()
                + " and "
                + innermost.getClassName()
                + ", after threads start");
      }
    }
  }

  /** Whether the initialisers that are running made an object. */
  boolean made(int thread, int owner) {
    return sideEffects.allocatedSince(thread, owner, outermostBegan);
  }
}
