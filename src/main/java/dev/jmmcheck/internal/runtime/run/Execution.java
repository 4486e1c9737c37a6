package dev.jmmcheck.internal.runtime.run;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.history.HistoryChecker;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.events.Events;
import dev.jmmcheck.internal.runtime.events.Finals;
import dev.jmmcheck.internal.runtime.events.FutureObjects;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.events.Overlaps;
import dev.jmmcheck.internal.runtime.events.RacePolicy;
import dev.jmmcheck.internal.runtime.events.ReadsAhead;
import dev.jmmcheck.internal.runtime.events.WeakerPromises;
import dev.jmmcheck.internal.runtime.foreign.DelegatingLoaders;
import dev.jmmcheck.internal.runtime.foreign.DirectHandles;
import dev.jmmcheck.internal.runtime.foreign.ForeignCalls;
import dev.jmmcheck.internal.runtime.foreign.ForeignThreadLocals;
import dev.jmmcheck.internal.runtime.foreign.JvmOperations;
import dev.jmmcheck.internal.runtime.foreign.LoggingFacades;
import dev.jmmcheck.internal.runtime.foreign.OpaqueCalls;
import dev.jmmcheck.internal.runtime.foreign.Output;
import dev.jmmcheck.internal.runtime.foreign.PendingCounts;
import dev.jmmcheck.internal.runtime.foreign.ReflectiveCalls;
import dev.jmmcheck.internal.runtime.foreign.StackTraceReads;
import dev.jmmcheck.internal.runtime.foreign.UnsafeAccesses;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Labels;
import dev.jmmcheck.internal.runtime.heap.Locations;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.interpreter.HashFlow;
import dev.jmmcheck.internal.runtime.interpreter.HeapInstructions;
import dev.jmmcheck.internal.runtime.interpreter.Interpreter;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.CallChain;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.objects.Addresses;
import dev.jmmcheck.internal.runtime.objects.Allocations;
import dev.jmmcheck.internal.runtime.objects.Buffers;
import dev.jmmcheck.internal.runtime.objects.Bytes;
import dev.jmmcheck.internal.runtime.objects.ClassesByName;
import dev.jmmcheck.internal.runtime.objects.HashOrder;
import dev.jmmcheck.internal.runtime.objects.OffHeap;
import dev.jmmcheck.internal.runtime.objects.Variables;
import dev.jmmcheck.internal.runtime.objects.WeakReferences;
import dev.jmmcheck.internal.runtime.reduction.Attempts;
import dev.jmmcheck.internal.runtime.reduction.DeadEnds;
import dev.jmmcheck.internal.runtime.reduction.Detours;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.EarlyWakeUps;
import dev.jmmcheck.internal.runtime.reduction.Epilogue;
import dev.jmmcheck.internal.runtime.reduction.OnDemandFeatures;
import dev.jmmcheck.internal.runtime.reduction.PromptTimers;
import dev.jmmcheck.internal.runtime.reduction.QuietShutdowns;
import dev.jmmcheck.internal.runtime.reduction.Reduction;
import dev.jmmcheck.internal.runtime.reduction.RepeatedWrites;
import dev.jmmcheck.internal.runtime.reduction.Retries;
import dev.jmmcheck.internal.runtime.reduction.RetryHints;
import dev.jmmcheck.internal.runtime.reduction.SameTasks;
import dev.jmmcheck.internal.runtime.reduction.SilentAccesses;
import dev.jmmcheck.internal.runtime.reduction.StageHandOffs;
import dev.jmmcheck.internal.runtime.reduction.SymmetricCopies;
import dev.jmmcheck.internal.runtime.reduction.ThreadPerTask;
import dev.jmmcheck.internal.runtime.reduction.TransientLocks;
import dev.jmmcheck.internal.runtime.reduction.UnusedPermits;
import dev.jmmcheck.internal.runtime.reduction.WaitingInPlace;
import dev.jmmcheck.internal.runtime.resume.ResumableCode;
import dev.jmmcheck.internal.runtime.sync.BackOffs;
import dev.jmmcheck.internal.runtime.sync.Blocking;
import dev.jmmcheck.internal.runtime.sync.BoundedSpins;
import dev.jmmcheck.internal.runtime.sync.ClassInitialization;
import dev.jmmcheck.internal.runtime.sync.Cycles;
import dev.jmmcheck.internal.runtime.sync.CyclingThreads;
import dev.jmmcheck.internal.runtime.sync.Draws;
import dev.jmmcheck.internal.runtime.sync.EndlessRetries;
import dev.jmmcheck.internal.runtime.sync.Guards;
import dev.jmmcheck.internal.runtime.sync.Locks;
import dev.jmmcheck.internal.runtime.sync.LoopBounds;
import dev.jmmcheck.internal.runtime.sync.Loops;
import dev.jmmcheck.internal.runtime.sync.Monitors;
import dev.jmmcheck.internal.runtime.sync.PoolCopies;
import dev.jmmcheck.internal.runtime.sync.ThreadObjects;
import dev.jmmcheck.internal.runtime.sync.ThreadOperations;
import dev.jmmcheck.internal.runtime.sync.Time;
import dev.jmmcheck.internal.runtime.sync.WaitSets;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.runtime.threads.FixedOrder;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.scenario.EntryPoint;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.scenario.TestCode;
import dev.jmmcheck.internal.search.Exploration;
import dev.jmmcheck.internal.search.Search;
import dev.jmmcheck.internal.trace.Assumption;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Puts the parts together, and runs the scenario along one graph after another. No part knows this
 * class: each is given the few others that it needs.
 */
public final class Execution implements AutoCloseable {
  public final Linker linker;
  public final RunState run;
  public final RunPhase phase;
  public final ResumableCode resumable;
  public final Scheduler scheduler;
  public final Termination termination;
  public final Heap heap;
  public final Locations locations;
  public final HistoryChecker checker;
  public final Epilogue epilogue;
  public final SymmetricCopies copies;
  public final RepeatedWrites repeatedWrites;
  public final SameTasks sameTasks;
  public final PoolCopies poolCopies;
  public final Attempts attempts;
  public final EarlyInitialization early;
  public final OnDemandFeatures features;
  public final UnusedPermits permits;
  public final EarlyWakeUps wakeUps;
  public final ThreadPerTask threadPerTask;
  public final StageHandOffs handOffs;
  public final QuietShutdowns shutdowns;
  public final PromptTimers timers;
  public final RacePolicy racePolicy;
  public final FutureObjects futureObjects;
  public final ReadsAhead readsAhead;
  public final Finals finals;
  public final Memory memory;
  public final Blocking blocking;
  public final ClassInitialization classes;
  public final Monitors monitors;
  public final Locks locks;
  public final WaitSets waitSets;
  public final Time time;
  public final Guards guards;
  public final Loops loops;
  public final BoundedSpins spins;
  public final LoopBounds loopBounds;
  public final BackOffs backOffs;
  public final ThreadOperations threadOperations;
  public final ThreadObjects threadObjects;
  public final Addresses addresses;
  public final Allocations allocations;
  public final ClassesByName classesByName;
  public final Variables variables;
  public final OffHeap offHeap;
  public final Bytes bytes;
  public final Buffers buffers;
  public final OpaqueCalls opaque;
  public final Output output;
  public final LoggingFacades logging;
  public final ForeignCalls foreign;
  public final DirectHandles handles;
  public final Histories histories;
  public final Assumptions assumptions;
  public final Draws draws;
  public final WeakReferences weakReferences;
  public final HashOrder hashOrder;
  public final SearchRuns searchRuns;
  public final OutcomeLog outcomes = new OutcomeLog();
  private final TransientLocks transientLocks;
  private final RetryHints hints;
  private final Overlaps overlaps;
  private final WeakerPromises promises;
  private final Verdicts verdicts;
  private final EntryPoint entryPoint;
  private final MemoryModel model;
  private boolean hasFixedOrder;

  /**
   * Must be called on the {@link Carrier} that will run it.
   *
   * @param ownThreads whether each thread of the scenario gets a real thread
   */
  public Execution(Check check, Linker linker, Supervisor supervisor, boolean ownThreads) {
    this.linker = linker;
    Semantics semantics = check.semantics();
    model = semantics.model();
    int maxEvents = check.limits().maxEvents();
    entryPoint = linker.program.entryPointOf(check.scenario());
    run = new RunState();
    phase = new RunPhase();
    assumptions = new Assumptions(phase);
    resumable = ((Carrier) Thread.currentThread()).codeOf(linker.program, check);
    scheduler =
        new Scheduler(
            run, phase, new Host(), supervisor::stopReason, resumable::newStacks, ownThreads);
    termination = scheduler.termination();
    heap = new Heap(linker, phase, termination::reachLimit);
    locations = new Locations();
    checker = new HistoryChecker(semantics.model(), termination::checkForStop, undoing -> {});

    var silent = new SilentAccesses(run, termination, check.uses(Reduction.SILENT_ACCESSES));
    epilogue = new Epilogue(run, phase, termination, check.uses(Reduction.EPILOGUE));
    copies = new SymmetricCopies(run, termination, check.uses(Reduction.SYMMETRY));
    repeatedWrites =
        new RepeatedWrites(linker, run, termination, check.uses(Reduction.REPEATED_WRITES));
    var retries = newRetries(check);
    var detours = new Detours(linker, run, termination, check.uses(Reduction.CYCLES));
    var deadEnds = new DeadEnds(run, detours, check.uses(Reduction.DEAD_ENDS));
    hints = newHints(check, retries, detours);
    attempts = new Attempts(linker, run, termination, check.uses(Reduction.ATTEMPTS));
    early =
        new EarlyInitialization(
            linker, phase, termination, heap, check.uses(Reduction.EARLY_INITIALIZATION));
    transientLocks = new TransientLocks(run, phase);
    features = new OnDemandFeatures(linker, run, termination, check.tuning().reductions());
    sameTasks = new SameTasks(linker, run, copies, features, check.uses(Reduction.SAME_TASKS));
    permits = new UnusedPermits(run, features);
    wakeUps = new EarlyWakeUps(run, features);
    handOffs = new StageHandOffs(features, wakeUps);
    threadPerTask = new ThreadPerTask(run, termination, features);
    timers = new PromptTimers(features);
    shutdowns = new QuietShutdowns(run, features);
    racePolicy = new RacePolicy(phase, semantics);
    loopBounds = new LoopBounds(linker, run, phase, scheduler, assumptions);
    promises = new WeakerPromises(run, assumptions, model);
    overlaps = new Overlaps(linker, run, phase, termination, early, promises);
    futureObjects = new FutureObjects(linker, run, phase, termination, heap);
    readsAhead = new ReadsAhead(run, scheduler, heap, futureObjects);
    Events events = newEvents(silent, maxEvents);
    finals = new Finals(run, phase, termination, heap, early, futureObjects);
    memory = newMemory(silent, retries, events);
    var endless = new EndlessRetries(linker, run, termination, assumptions);
    blocking =
        new Blocking(run, phase, scheduler, termination, checker, deadEnds, threadPerTask, endless);
    classes =
        new ClassInitialization(
            linker, run, phase, scheduler, termination, heap, epilogue, early, events, blocking);
    monitors =
        new Monitors(
            linker, run, phase, scheduler, heap, epilogue, early, features, events, blocking);
    waitSets = new WaitSets(linker, run, phase, heap, early, transientLocks, monitors);
    time = new Time(linker, run, heap, memory, epilogue, early);
    spins = newSpins(check, events);
    threadOperations = newThreadOperations(events);
    guards = newGuards(semantics);
    poolCopies = newPoolCopies();
    backOffs = newBackOffs(check);
    var cycles =
        new Cycles(linker, run, phase, termination, retries, detours, blocking, time, guards);
    locks = new Locks(linker, run, transientLocks, features, monitors, cycles);
    loops = newLoops(check, retries, cycles);
    threadObjects = newThreadObjects(semantics);
    draws = new Draws(run, phase, copies, threadOperations);
    weakReferences = new WeakReferences(linker, run, termination);
    hashOrder = new HashOrder(linker, run, assumptions);
    addresses = new Addresses(linker, finals, termination, heap, memory, classes);
    allocations = new Allocations(linker, run, phase, heap, copies, finals, memory, addresses);
    classesByName = new ClassesByName(linker, classes, allocations);
    variables = new Variables(linker, run, phase, heap, finals, memory, addresses);
    offHeap = newOffHeap();
    bytes = new Bytes(linker, run, phase, termination, heap, memory, overlaps, offHeap);
    buffers = new Buffers(linker, addresses, variables, offHeap, bytes);
    opaque = newOpaqueCalls();
    output = new Output(linker, run, phase, termination, heap, memory, monitors, opaque);
    logging = new LoggingFacades(linker, run, phase, termination);
    foreign = newForeignCalls();
    handles = new DirectHandles(linker, termination, finals, foreign);
    histories = newHistories();
    verdicts = newVerdicts(new CyclingThreads(linker, run, detours, assumptions));

    searchRuns = new SearchRuns(this, check, hints);
    takeCarrier();
    supervisor.watch(this);
  }

  /** Runs the scenario once. Throws what refuses it. */
  public Ending runOnce(Exploration exploration, Script script) {
    return runOnce(exploration, script, false, null);
  }

  Ending runOnce(
      Exploration exploration,
      Script script,
      boolean inFixedOrder,
      @Nullable RunListener listener) {
    takeCarrier();
    hasFixedOrder = inFixedOrder;
    phase.setListener(listener);
    run.begin(exploration, script);
    phase.begin(script.watchesSetup() || racePolicy.needsLabels() ? new Labels() : null);
    termination.reset();
    heap.reset();
    locations.reset();
    futureObjects.reset();
    readsAhead.reset();
    offHeap.reset();
    classes.reset();
    loops.reset();
    time.reset();
    guards.reset();
    histories.reset();
    threadOperations.reset();
    poolCopies.reset();
    epilogue.reset();
    transientLocks.reset();
    features.reset();
    attempts.reset();
    hints.reset();
    permits.reset();
    promises.reset();
    wakeUps.reset();
    handOffs.reset();
    threadPerTask.reset();
    shutdowns.reset();
    timers.reset();
    outcomes.clear();
    assumptions.beginRun();
    weakReferences.reset();
    opaque.restoreSettings();
    hashOrder.reset();
    output.reset();
    logging.reset();
    scheduler.runThreads();
    phase.setListener(null);
    Refusal problem = linker.program.problem();
    if (problem != null) {
      throw CallChain.addTo(problem);
    }
    if (run.groups.any() && script.isSearch()) {
      guardSameTasks();
    }
    Ending ending = termination.ending();
    opaque.requireNoRace();
    Runnable refinement =
        ending == Ending.COMPLETE || ending == Ending.BLOCKED ? hints.refinementOfEnd() : null;
    if (refinement != null) {
      termination.conclude(refinement);
      return Ending.RESTART;
    }
    if (ending == Ending.COMPLETE) {
      histories.requireCheckOfClient();
    }
    Failure failure = termination.failure();
    if (ending == Ending.FAILED && failure != null) {
      weakReferences.requireIndependenceOf(failure);
    }
    return ending;
  }

  /** The refinement to make instead of reporting the failure of the search's graph, if any. */
  public @Nullable Runnable refinementOfFailure() {
    Runnable refinement = poolCopies.refinementOfFailure();
    return refinement != null ? refinement : threadPerTask.refinementOfFailure();
  }

  private void guardSameTasks() {
    Ending ending = termination.endingAsItIs();
    if (ending == Ending.RESTART || ending == Ending.PINNED) {
      return;
    }
    Runnable refinement = poolCopies.refinementOfRun(ending);
    if (refinement == null && (ending == Ending.COMPLETE || ending == Ending.BLOCKED)) {
      refinement = sameTasks.refinementOfRun(ending == Ending.COMPLETE);
    }
    if (refinement != null) {
      termination.conclude(refinement);
    }
  }

  /** A search from the empty graph, which suits the refinements made so far. */
  public Search newSearch() {
    return new Search(model, copies.areSymmetric());
  }

  /** Makes the refinement that the last run asked for. It may change what an initialiser does. */
  public void refine() {
    termination.refine();
    searchRuns.forget();
    classes.forgetAll();
  }

  /** Runs more of the scenario's code after a run, on real memory, to describe a throwable. */
  public Throwable afterwards(Supplier<Throwable> action, Throwable original) {
    run.dropScript();
    phase.begin(null);
    try {
      return termination.reopened(action);
    } catch (RuntimeException | Error e) {
      return new Throwable(original.getClass().getName() + ", whose message cannot be had");
    }
  }

  @Override
  public void close() {
    scheduler.close();
    leaveNoTrace();
  }

  /** Several executions may take turns on one thread, and with one copy of the classes. */
  @SuppressWarnings("ReferenceEquality")
  private void takeCarrier() {
    var carrier = (Carrier) Thread.currentThread();
    Execution other = carrier.execution();
    if (other != this) {
      if (other != null) {
        other.leaveNoTrace();
      }
      carrier.carry(this);
    }
  }

  private boolean judgesWaits() {
    return blocking.judgesWaits();
  }

  private void leaveNoTrace() {
    classes.forgetAll();
    opaque.restoreSettings();
  }

  private Retries newRetries(Check check) {
    return new Retries(
        run,
        phase,
        termination,
        heap,
        locations,
        check.uses(Reduction.RETRIES),
        !check.semantics().allowAllRaces());
  }

  private RetryHints newHints(Check check, Retries retries, Detours detours) {
    return new RetryHints(
        run,
        phase,
        termination,
        heap,
        locations,
        copies,
        retries,
        detours,
        this::judgesWaits,
        check::uses);
  }

  private Histories newHistories() {
    return new Histories(
        linker, run, phase, scheduler, termination, checker, epilogue, early, threadOperations);
  }

  private BackOffs newBackOffs(Check check) {
    return new BackOffs(
        run, termination, features, time, linker, assumptions, check.uses(Reduction.BACK_OFFS));
  }

  private OffHeap newOffHeap() {
    return new OffHeap(
        linker, run, phase, termination, heap, copies, early, memory, overlaps, allocations);
  }

  private ThreadObjects newThreadObjects(Semantics semantics) {
    return new ThreadObjects(
        linker,
        run,
        scheduler,
        copies,
        early,
        features,
        threadOperations,
        semantics.spuriousWakeups());
  }

  private OpaqueCalls newOpaqueCalls() {
    return new OpaqueCalls(
        linker,
        run,
        phase,
        termination,
        heap,
        memory,
        threadOperations,
        allocations,
        offHeap,
        early,
        assumptions);
  }

  private ForeignCalls newForeignCalls() {
    var unsafe =
        new UnsafeAccesses(
            linker, termination, addresses, offHeap, bytes, buffers, threadOperations);
    var operations =
        new JvmOperations(
            linker,
            memory,
            addresses,
            allocations,
            new ReflectiveCalls(
                linker, termination, finals, memory, addresses, variables, classesByName),
            unsafe,
            new ForeignThreadLocals(run, phase),
            new DelegatingLoaders(termination, monitors),
            new StackTraceReads(linker, memory, addresses, monitors),
            site -> {
              time.noteReader();
              assumptions.note(Assumption.CLOCK, site);
            });
    var instructions =
        new HeapInstructions(
            linker, finals, variables, allocations, weakReferences, new HashFlow(hashOrder));
    return new ForeignCalls(
        linker,
        phase,
        termination,
        allocations,
        variables,
        operations,
        opaque,
        output,
        new PendingCounts(linker, memory, addresses, features.takesShortcuts),
        linking -> new Interpreter(linker, termination, monitors, loops, instructions, linking));
  }

  private Events newEvents(SilentAccesses silent, int maxEvents) {
    return new Events(
        linker,
        run,
        phase,
        scheduler,
        termination,
        heap,
        locations,
        silent,
        epilogue,
        hints,
        racePolicy,
        overlaps,
        readsAhead,
        promises,
        loopBounds::reachLimit,
        maxEvents);
  }

  private Memory newMemory(SilentAccesses silent, Retries retries, Events events) {
    return new Memory(
        run,
        phase,
        heap,
        silent,
        epilogue,
        repeatedWrites,
        retries,
        early,
        events,
        overlaps,
        promises,
        finals,
        assumptions);
  }

  private ThreadOperations newThreadOperations(Events events) {
    return new ThreadOperations(
        linker,
        run,
        phase,
        scheduler,
        termination,
        epilogue,
        copies,
        sameTasks,
        early,
        threadPerTask,
        events);
  }

  private PoolCopies newPoolCopies() {
    return new PoolCopies(
        linker, run, termination, locations, epilogue, sameTasks, threadOperations, time, guards);
  }

  private Verdicts newVerdicts(CyclingThreads cycling) {
    return new Verdicts(
        linker,
        run,
        termination,
        transientLocks,
        attempts,
        cycling,
        List.of(
            features::refinementOfStandstill,
            wakeUps::refinementOfStandstill,
            time::refinementOfStandstill,
            threadPerTask::refinementOfStandstill,
            guards::refinementOfStandstill,
            cycling::refinementOfStandstill),
        histories,
        guards);
  }

  private Guards newGuards(Semantics semantics) {
    return new Guards(
        linker,
        run,
        phase,
        scheduler,
        heap,
        memory,
        time,
        threadOperations,
        assumptions,
        threadPerTask,
        semantics.guards() ? new TestCode(entryPoint) : null);
  }

  private BoundedSpins newSpins(Check check, Events events) {
    boolean enabled = check.uses(Reduction.BOUNDED_SPINS);
    return new BoundedSpins(linker, run, phase, termination, heap, events, enabled);
  }

  private Loops newLoops(Check check, Retries retries, Cycles cycles) {
    var waitingInPlace =
        new WaitingInPlace(
            run,
            heap,
            locations,
            check.uses(Reduction.WAITING_IN_PLACE) && check.uses(Reduction.DEAD_ENDS));
    return new Loops(
        linker,
        run,
        phase,
        scheduler,
        termination,
        repeatedWrites,
        retries,
        waitingInPlace,
        early,
        transientLocks,
        blocking,
        waitSets,
        time,
        features,
        guards,
        loopBounds,
        backOffs,
        cycles,
        check.limits().maxEvents());
  }

  private final class Host implements Scheduler.Host {
    @Override
    public void runThread(ScenarioThread thread) {
      try {
        if (thread.task == null) {
          entryPoint.run();
        } else {
          thread.task.run();
        }
        if (thread.threadState != null && thread.threadState.atEnd != null) {
          thread.threadState.atEnd.run();
        }
      } catch (Throwable thrown) {
        termination.caught(thrown);
        thread.failure = thrown;
      }
      if (!termination.isRunning()) {
        throw Abandon.INSTANCE;
      }
      RunListener listener = phase.listener();
      if (listener != null && thread.failure == null) {
        listener.ended();
      } else if (listener != null) {
        phase.setListener(null);
      }
      if (thread.failure != null && !thread.inGroup) {
        termination.fail(Failure.thrownBy(thread, run));
      }
    }

    @Override
    public boolean expireGuard() {
      return verdicts.expireGuard();
    }

    @Override
    public void conclude() {
      verdicts.conclude();
    }

    @Override
    public boolean mustYield(ScenarioThread thread) {
      int first = hints.threadToGoFirst();
      if (first != Graph.NONE) {
        return first != thread.id;
      }
      return hasFixedOrder ? FixedOrder.mustYield(run, thread) : copies.mustLetTwinGoFirst(thread);
    }

    @Override
    public Thread newThread(Runnable task) {
      var carrier = new Carrier(task);
      carrier.carry(Execution.this);
      return carrier;
    }
  }
}
