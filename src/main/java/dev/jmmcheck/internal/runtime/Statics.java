package dev.jmmcheck.internal.runtime;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.rewrite.Access;
import dev.jmmcheck.internal.rewrite.ForeignTypes;
import dev.jmmcheck.internal.runtime.ClassState.Phase;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Initialises classes afresh in each execution.
 *
 * <p>Most initialisers only build the class's own state, and then it does not matter which thread
 * runs one, or when. Such an initialiser is <em>early</em>: it runs on real memory as if before
 * everything, and adds no executions. One that turns out to touch anything else makes the search
 * start again with its class <em>ordered</em>: threads then race to initialise it, as in the JVM.
 */
@SuppressWarnings("ReferenceEquality") // There is one state for each class.
final class Statics {
  private static final int CLAIM =
      LinkedSite.shapeOf(Access.update(Update.COMPARE, Mode.ACQUIRE, Access.Answer.OLD_VALUE));
  private static final int ANNOUNCE = LinkedSite.shapeOf(Access.write(Mode.RELEASE));
  private static final int UNCLAIMED = 0;
  private static final int CLAIMED = 1;
  private static final int FINISHED = 2;

  private final Execution execution;
  private final Heap heap;
  private final List<ClassState> used = new ArrayList<>();
  private final List<ClassState> constants = new ArrayList<>();

  Statics(Execution execution, Heap heap) {
    this.execution = execution;
    this.heap = heap;
  }

  void reset() {
    for (int i = 0; i < used.size(); i++) {
      ClassState state = used.get(i);
      if (state.constant) {
        constants.add(state);
      } else {
        state.forget();
      }
    }
    used.clear();
  }

  void forgetAll() {
    reset();
    constants.forEach(ClassState::forget);
    constants.clear();
  }

  /** Does what the JVM does before a class is used. */
  void use(ClassState state, LinkedSite site) {
    ClassState running = execution.earlyInitializer;
    if (!state.usable) {
      prepareForUse(state, site);
    }
    if (running != null && running != state && !state.constant) {
      running.selfContained &= state.phase == Phase.INITIALIZING && !state.info.hasInitializer();
    }
  }

  /** Uses a class, and says whether the static that a site reads can no longer change. */
  boolean isSettled(ClassState state, LinkedSite site) {
    use(state, site);
    return state.constant
        || (site.readsFinal && state.usable && execution.earlyInitializer == null);
  }

  /** Checks that an early initialiser's access would do the same at any other time. */
  void checkEarlyAccess(Slot slot, boolean writes) {
    ClassState running = Objects.requireNonNull(execution.earlyInitializer);
    if (slot.shadow.initializer != running) {
      if (writes || slot.writer != NONE || slot.storedWrite != NONE) {
        requireOrder();
      } else if (!execution.alone) {
        slot.readByInitializer = running;
      }
    }
  }

  /** An initialiser owns the objects that it is first to touch, but not those that it finds. */
  void reachedEarly(Object value, @Nullable Shadow holder) {
    long shadowOffset = execution.linker.traits(value.getClass()).shadowOffset;
    boolean found = holder == null || holder.initializer != execution.earlyInitializer;
    if (found
        && shadowOffset < 0
        && !value.getClass().isArray()
        && !ForeignTypes.isLeaf(value.getClass().getName().replace('.', '/'))) {
      // No hook sees what a lambda or a collection of the JDK's hands over.
      Objects.requireNonNull(execution.earlyInitializer).meetsStrangers = true;
    }
    if (found && heap.find(value, shadowOffset) == null) {
      heap.add(value, shadowOffset).initializer = null;
    }
  }

  void checkLateWrite(Slot slot) {
    if (slot.readByInitializer != null) {
      order(slot.readByInitializer);
    }
  }

  /**
   * Says that the running code depends on its thread or its time. If it is an early initialiser, it
   * goes on as an ordinary part of the main thread's setup, or else the search starts again.
   */
  void requireOrder() {
    ClassState running = execution.earlyInitializer;
    if (running != null) {
      if (!execution.alone) {
        order(running);
      }
      running.selfContained = false;
    }
  }

  /** Like {@link #requireOrder}, for code that may start threads, wait or make a choice. */
  void requireEvents() {
    if (execution.earlyInitializer != null) {
      order(execution.earlyInitializer);
    }
  }

  private void order(ClassState state) {
    throw execution.restart(() -> state.progress.tracked = true);
  }

  private void prepareForUse(ClassState state, LinkedSite site) {
    if (state.progress.tracked) {
      useOrdered(state, site);
    } else if (state.phase == Phase.UNUSED) {
      initializeEarly(state, site);
    } else if (execution.earlyInitializer != state && !execution.alone && isCycle(state)) {
      // Two threads could enter this cycle of initialisers at different ends.
      order(state);
    }
  }

  private boolean isCycle(ClassState state) {
    ClassState running = execution.earlyInitializer;
    return running != null && running.info.hasInitializer() && state.info.hasInitializer();
  }

  private void initializeEarly(ClassState state, LinkedSite site) {
    ClassState outer = execution.earlyInitializer;
    begin(state);
    state.shadow().initializer = state;
    state.selfContained = true;
    state.meetsStrangers = false;
    execution.setEarlyInitializer(state);
    if (initialize(state, site) != null) {
      order(state);
    }
    execution.setEarlyInitializer(outer);
    state.usable = true;
    state.constant = state.selfContained && Constants.holdsOnlyConstants(state, execution.linker);
  }

  private void useOrdered(ClassState state, LinkedSite site) {
    Strand self = execution.current;
    if (execution.histories.judging) {
      // A model makes no events, and has no thread to race with.
      if (state.phase == Phase.UNUSED) {
        begin(state);
        state.phase = initialize(state, site) == null ? Phase.READY : Phase.FAILED;
      }
    } else if (!state.users.get(self.id)) {
      requireEvents();
      // A trace must show that the class is ordered, even if the main thread is still alone.
      execution.endSetup();
      state.users.set(self.id);
      if (claim(state, site)) {
        Throwable failure = initialize(state, site);
        state.phase = failure == null ? Phase.READY : Phase.FAILED;
        execution.events.access(progressOf(state), site, ANNOUNCE, 0, FINISHED, null, null);
        self.changedOldState();
        execution.events.setAsideIfUnneeded();
        if (failure != null) {
          throw failure instanceof Error error ? error : new ExceptionInInitializerError(failure);
        }
      }
    }
    if (state.phase == Phase.FAILED) {
      throw new NoClassDefFoundError("Could not initialize class " + state.info.binaryName());
    }
  }

  private boolean claim(ClassState state, LinkedSite site) {
    if (state.phase == Phase.UNUSED) {
      begin(state);
    }
    int position = execution.current.position;
    int read =
        execution.events.access(progressOf(state), site, CLAIM, UNCLAIMED, CLAIMED, null, null);
    long found = execution.graph.valueRead(read);
    execution.events.setAsideIfUnneeded();
    if (found == CLAIMED) {
      throw execution.waits.block(position);
    }
    return found == UNCLAIMED;
  }

  private static Slot progressOf(ClassState state) {
    return state.shadow().hiddenState(state.progress);
  }

  private void begin(ClassState state) {
    used.add(state);
    state.prepare(heap.newShadow(state.type));
  }

  /** Runs the initialisers of a class and its supertypes, and returns what they threw. */
  private @Nullable Throwable initialize(ClassState state, LinkedSite site) {
    try {
      for (ClassState supertype : state.initializedBefore) {
        use(supertype, site);
      }
      state.runInitializer();
      state.phase = Phase.READY;
      return null;
    } catch (Throwable thrown) {
      execution.caught(thrown);
      return thrown;
    }
  }
}
