package dev.jmmcheck.internal.runtime.sync;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.runtime.events.Events;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.ClassState.Phase;
import dev.jmmcheck.internal.runtime.link.Constants;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.Epilogue;
import dev.jmmcheck.internal.runtime.threads.NextStep;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Initialises classes afresh in each execution: early where {@link EarlyInitialization} allows it,
 * or else as JLS 12.4.2 says, with an event by which a thread claims the class and one by which it
 * announces the end.
 */
public final class ClassInitialization {
  private static final int CLAIM =
      LinkedSite.shapeOf(Access.update(Update.COMPARE, Mode.ACQUIRE, Access.Answer.OLD_VALUE));
  private static final int ANNOUNCE = LinkedSite.shapeOf(Access.write(Mode.RELEASE));
  private static final int UNCLAIMED = 0;
  private static final int CLAIMED = NextStep.CLAIMED;
  private static final int FINISHED = 2;

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Scheduler scheduler;
  private final Termination termination;
  private final Heap heap;
  private final Epilogue epilogue;
  private final EarlyInitialization early;
  private final Events events;
  private final Blocking blocking;
  private final List<ClassState> used = new ArrayList<>();
  private final List<ClassState> constants = new ArrayList<>();

  public ClassInitialization(
      Linker linker,
      RunState run,
      RunPhase phase,
      Scheduler scheduler,
      Termination termination,
      Heap heap,
      Epilogue epilogue,
      EarlyInitialization early,
      Events events,
      Blocking blocking) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.scheduler = scheduler;
    this.termination = termination;
    this.heap = heap;
    this.epilogue = epilogue;
    this.early = early;
    this.events = events;
    this.blocking = blocking;
  }

  public void reset() {
    for (int i = 0; i < used.size(); i++) {
      ClassState state = used.get(i);
      // An object that outlived a run would have no origin in the next.
      if (state.constant && !linker.program.marksOrigins()) {
        constants.add(state);
      } else {
        state.forget();
      }
    }
    used.clear();
  }

  public void forgetAll() {
    reset();
    constants.forEach(ClassState::forget);
    constants.clear();
  }

  /** Does what the JVM does before a class is used. */
  public void use(ClassState state, LinkedSite site) {
    ClassState running = phase.earlyInitializer();
    if (!state.usable) {
      prepareForUse(state, site);
    }
    if (running != null) {
      early.noteUse(running, state);
    }
  }

  /** Uses a class, and says whether the static that a site reads can no longer change. */
  public boolean isSettled(ClassState state, LinkedSite site) {
    use(state, site);
    return state.constant || (site.readsFinal && state.usable && phase.earlyInitializer() == null);
  }

  private void prepareForUse(ClassState state, LinkedSite site) {
    early.orderIfDisabled(state);
    if (state.progress.tracked) {
      if (!run.script().isReplay()) {
        // Another thread, which has not yet waited for this class, could run the same initialiser.
        early.requireOrder();
      }
      useOrdered(state, site);
    } else if (state.phase == Phase.UNUSED) {
      initializeEarly(state, site);
    } else if (!run.script().isReplay()) {
      early.checkCycle(state);
    }
  }

  private void initializeEarly(ClassState state, LinkedSite site) {
    ClassState outer = phase.earlyInitializer();
    begin(state);
    early.begin(state);
    if (initialize(state, site) != null) {
      throw early.order(state);
    }
    phase.setEarlyInitializer(outer);
    state.usable = true;
    state.constant = state.selfContained && Constants.holdsOnlyConstants(state, linker);
  }

  private void useOrdered(ClassState state, LinkedSite site) {
    ScenarioThread self = run.current();
    if (phase.isAside()) {
      // A model makes no events, and has no thread to race with.
      if (state.phase == Phase.UNUSED) {
        begin(state);
        state.phase = initialize(state, site) == null ? Phase.READY : Phase.FAILED;
      }
    } else if (!state.users.get(self.id)) {
      early.requireEvents();
      // A trace must show that the class is ordered, even if the main thread is still alone.
      epilogue.endSetup();
      state.users.set(self.id);
      if (claim(state, site)) {
        Throwable failure = initialize(state, site);
        state.phase = failure == null ? Phase.READY : Phase.FAILED;
        events.access(progressOf(state), site, ANNOUNCE, 0, FINISHED, null, null);
        self.changedOldState();
        scheduler.setAsideIfUnneeded();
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
    int position = run.current().position;
    int read = events.access(progressOf(state), site, CLAIM, UNCLAIMED, CLAIMED, null, null);
    long found = run.graph().valueRead(read);
    scheduler.setAsideIfUnneeded();
    if (found == CLAIMED) {
      blocking.block(position);
      return claim(state, site);
    }
    return found == UNCLAIMED;
  }

  private Slot progressOf(ClassState state) {
    return heap.staticsOf(state).hiddenState(state.progress);
  }

  private void begin(ClassState state) {
    used.add(state);
    heap.renewStatics(state, !state.progress.tracked);
    state.prepare();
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
      termination.caught(thrown);
      return thrown;
    }
  }
}
