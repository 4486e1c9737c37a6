package dev.jmmcheck.internal.runtime.reduction;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs a class initialiser <em>early</em>: on real memory, as if before everything.
 *
 * <p><b>Skips:</b> the executions that differ only in which thread initialises the class, and when.
 *
 * <p><b>Sound because:</b> an initialiser that only builds the class's own state does the same on
 * any thread at any time, and it happens before every use of that state.
 *
 * <p><b>Guard:</b> every access of an early initialiser is checked here. If it writes what it has
 * not made, takes a monitor that others can reach, reads what another thread writes, depends on its
 * thread or time, uses an ordered class, or is in a cycle of classes, the search starts again with
 * its class <em>ordered</em>: threads then race to initialise it, as in the JVM.
 */
@SuppressWarnings("ReferenceEquality") // There is one state for each class.
public final class EarlyInitialization {
  private final Linker linker;
  private final RunPhase phase;
  private final Termination termination;
  private final Heap heap;
  private final boolean enabled;

  public EarlyInitialization(
      Linker linker, RunPhase phase, Termination termination, Heap heap, boolean enabled) {
    this.linker = linker;
    this.phase = phase;
    this.termination = termination;
    this.heap = heap;
    this.enabled = enabled;
  }

  /** With the reduction off, the classes of the JDK and the stand-ins are still early. */
  public void orderIfDisabled(ClassState state) {
    if (!enabled && Names.origin(state.info.binaryName()) == Origin.USER) {
      state.progress.track();
    }
  }

  /** Begins to run an initialiser early. */
  public void begin(ClassState state) {

    state.selfContained = true;
    state.mayReachOlderObjects = false;
    phase.setEarlyInitializer(state);
  }

  /** Notes that an early initialiser has used a class, whose statics it may now depend on. */
  public void noteUse(ClassState running, ClassState used) {
    if (running != used && !used.constant && !isBodyOfConstant(used, running)) {
      running.selfContained = false;
    }
  }

  /**
   * Whether a class only gives methods to an object of its outer class, as an enum constant's does.
   */
  private static boolean isBodyOfConstant(ClassState inner, ClassState outer) {
    return inner.hasNoStateOfItsOwn()
        && inner.initializedBefore.size() == 1
        && inner.initializedBefore.get(0) == outer
        && !inner.progress.tracked
        && isAnonymousIn(inner, outer);
  }

  /** Notes that the running early initialiser has allocated what lasts for one execution only. */
  public void noteAllocation() {
    Objects.requireNonNull(phase.earlyInitializer()).selfContained = false;
  }

  /**
   * Is called on a use of a class that is being initialised: two threads could enter a cycle at
   * different ends.
   */
  public void checkCycle(ClassState state) {
    ClassState running = phase.earlyInitializer();
    if (running == null || running == state || isAnonymousIn(running, state)) {
      return;
    }
    if (!phase.isAlone()) {
      throw order(state);
    }
    // Another execution may reach the classes while threads run, so it has to initialise them too.
    running.selfContained = false;
  }

  /** Only the outer class's code names such a class, so no thread can begin at that end. */
  private static boolean isAnonymousIn(ClassState inner, ClassState outer) {
    String name = inner.info.name;
    int digits = outer.info.name.length() + 1;
    boolean anonymous =
        name.length() > digits
            && name.startsWith(outer.info.name)
            && name.charAt(digits - 1) == '$';
    for (int i = digits; anonymous && i < name.length(); i++) {
      anonymous = name.charAt(i) >= '0' && name.charAt(i) <= '9';
    }
    return anonymous;
  }

  /** Checks that an early initialiser's access would do the same at any other time. */
  public void checkEarlyAccess(Slot slot, boolean writes) {
    ClassState running = Objects.requireNonNull(phase.earlyInitializer());
    if (slot.shadow.initializer != running) {
      if (writes || slot.writer != NONE || slot.storedWrite != NONE) {
        requireOrder();
      } else if (!phase.isAlone()) {
        slot.readByInitializer = running;
      }
    }
  }

  /** An initialiser owns the objects that it is first to touch, but not those that it finds. */
  public void reachedEarly(Object value, @Nullable Shadow holder) {
    long shadowOffset = linker.traits(value.getClass()).shadowOffset;
    boolean found = holder == null || holder.initializer != phase.earlyInitializer();
    if (found
        && shadowOffset < 0
        && !value.getClass().isArray()
        && !linker.traits(value.getClass()).isValue) {
      // No hook sees what a lambda or a native method hands over.
      Objects.requireNonNull(phase.earlyInitializer()).mayReachOlderObjects = true;
    }
    if (found) {
      heap.shadowOfOlder(value, shadowOffset);
    }
  }

  public void checkLateWrite(Slot slot) {
    if (slot.readByInitializer != null) {
      throw order(slot.readByInitializer);
    }
  }

  /**
   * Says that the running code depends on its thread or its time. If it is an early initialiser, it
   * goes on as an ordinary part of the main thread's setup, or else the search starts again.
   */
  public void requireOrder() {
    ClassState running = phase.earlyInitializer();
    if (running != null) {
      if (!phase.isAlone()) {
        throw order(running);
      }
      running.selfContained = false;
    }
  }

  /** Like {@link #requireOrder}, for code that may start threads, wait or make a choice. */
  public void requireEvents() {
    if (phase.earlyInitializer() != null) {
      throw order(phase.earlyInitializer());
    }
  }

  /** Starts the search again with threads racing to initialise the class. */
  public Abandon order(ClassState state) {
    return termination.restart(() -> state.progress.track());
  }
}
