package dev.jmmcheck.internal.runtime;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.Strand.State;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.scenario.EntryPoint;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.search.Exploration;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a scenario along one graph after another. It holds the parts that share the work, and the
 * ways in which a run ends. Those return an {@link Abandon} for the caller to throw.
 */
@SuppressWarnings("NullAway.Init") // The graph, the exploration and the thread are set by each run.
final class Execution implements AutoCloseable {
  final Linker linker;
  final Limits limits;

  /** Whether every plain access is an event. */
  final boolean tracksEverything;

  final Heap heap;
  final Events events;
  final SilentAccesses silent;
  final Memory memory;
  final Addresses addresses;
  final Finals finals;
  final Statics statics;
  final Allocations allocations;
  final ForeignAccesses foreign;
  final Monitors monitors;
  final ThreadOperations threads;
  final ThreadObjects threadObjects;
  final WaitSets waitSets = new WaitSets(this);
  final Locks locks = new Locks(this);
  final Attempts attempts = new Attempts(this);
  final Time time = new Time(this);
  final Waits waits;
  final Histories histories;
  final Scheduler scheduler;
  final RacePolicy racePolicy;
  final Copies copies;
  final Epilogue epilogue;
  final RepeatedWriteGuard repeatedWrites;
  final FailedReadGuard failedReads;
  final OutcomeLog outcomes = new OutcomeLog();
  private final Verdicts verdicts;
  private final EntryPoint entryPoint;
  private final Supervisor supervisor;

  Exploration exploration;
  Graph graph;
  Script script = Script.UNSCRIPTED;
  Strand current;
  @Nullable Labels labels;

  /**
   * Whether no thread has been started yet, so that all that is done precedes every event; or else
   * the {@link Epilogue} has begun.
   */
  boolean alone;

  /** Whether an access need do no more than use real memory. */
  boolean direct;

  /** See {@link Statics}. */
  @Nullable ClassState earlyInitializer;

  /** Whether a weak compare-and-set was kept from failing once more. */
  boolean cutWeakFailures;

  /** The element whose real value has been set aside for one array load. */
  @Nullable Slot lentSlot;

  @Nullable Object lentSlotValue;

  /** Whether the scenario has changed a file, a system property or the like. */
  boolean changesOutsideState;

  private @Nullable Runnable lesson;

  @Nullable Ending ending = Ending.COMPLETE;
  @Nullable Failure failure;
  @Nullable String limitReached;
  @Nullable Throwable error;

  /**
   * Must be called on the {@link Carrier} that will run it.
   *
   * @param ownThreads whether each thread of the scenario gets a real thread
   */
  Execution(Check check, Linker linker, Supervisor supervisor, boolean ownThreads) {
    this.linker = linker;
    this.supervisor = supervisor;
    limits = check.limits();
    tracksEverything = !check.uses(Reduction.SILENT_ACCESSES);
    entryPoint = EntryPoint.resolve(check.scenario(), linker.program);
    heap = new Heap(this, linker);
    events = new Events(this, heap);
    silent = new SilentAccesses(this);
    memory = new Memory(this, events, heap);
    addresses = new Addresses(this, linker, heap);
    finals = new Finals(this, heap);
    statics = new Statics(this, heap);
    allocations = new Allocations(this, linker, heap, memory);
    foreign = new ForeignAccesses(this, linker, heap, memory);
    monitors = new Monitors(this, heap);
    threads = new ThreadOperations(this);
    threadObjects = new ThreadObjects(this, check.semantics());
    waits = new Waits(this, check);
    copies = new Copies(this, check.uses(Reduction.SYMMETRY));
    epilogue = new Epilogue(this, check.uses(Reduction.EPILOGUE));
    repeatedWrites = new RepeatedWriteGuard(this, check.uses(Reduction.REPEATED_WRITES));
    histories = new Histories(this, check.semantics().model());
    failedReads = new FailedReadGuard(this, !check.semantics().allowAllRaces());
    racePolicy = new RacePolicy(this, check.semantics());
    verdicts = new Verdicts(this);
    scheduler = new Scheduler(this, ownThreads);
    ((Carrier) Thread.currentThread()).carry(this);
    supervisor.watch(this);
  }

  /** Runs the scenario once. Throws what refuses it. */
  Ending run(Exploration newExploration, Script newScript) {
    exploration = newExploration;
    graph = newExploration.graph();
    script = newScript;
    labels = script.watchesSetup() || racePolicy.needsLabels() ? new Labels() : null;
    ending = null;
    failure = null;
    limitReached = null;
    error = null;
    alone = true;
    setEarlyInitializer(null);
    heap.reset();
    events.reset();
    statics.reset();
    waits.reset();
    histories.reset();
    threads.unjoined = 0;
    epilogue.reset();
    locks.reset();
    outcomes.clear();
    scheduler.run();
    Refusal problem = linker.program.problem();
    if (problem != null) {
      throw problem;
    }
    if (ending == Ending.ERROR) {
      throw errorToThrow();
    }
    if (ending == Ending.COMPLETE) {
      histories.requireCheckOfClient();
    }
    return Objects.requireNonNull(ending);
  }

  RuntimeException errorToThrow() {
    return error instanceof Refusal refusal
        ? refusal
        : new IllegalStateException("the engine has failed: " + error, error);
  }

  void runThread(Strand strand) {
    try {
      if (strand.task == null) {
        entryPoint.run();
      } else {
        strand.task.run();
      }
      if (strand.threadState != null && strand.threadState.atEnd != null) {
        strand.threadState.atEnd.run();
      }
    } catch (Throwable thrown) {
      caught(thrown);
      strand.failure = thrown;
    }
    if (ending != null) {
      throw Abandon.INSTANCE;
    }
    if (strand.failure != null && !strand.inGroup) {
      fail(verdicts.thrownBy(strand));
    }
  }

  /** Is shown each throwable before the scenario may handle it. */
  void caught(Throwable thrown) {
    if (ending != null) {
      throw Abandon.INSTANCE;
    }
    if (thrown instanceof StackOverflowError || thrown instanceof OutOfMemoryError) {
      // It may have struck inside the engine, which then cannot go on.
      throw reachLimit(Throwables.describeExhaustion(thrown));
    }
    Throwable trouble = Throwables.troubleBehind(thrown);
    if (trouble != null) {
      crashed(trouble);
      throw scheduler.abandon();
    }
  }

  void setEarlyInitializer(@Nullable ClassState initializer) {
    earlyInitializer = initializer;
    direct = alone && initializer == null && labels == null;
  }

  /** Whether a read need do no more than use real memory, which it is then taken to do. */
  boolean readsDirectly() {
    if (direct) {
      current.lastReadTick = current.tick;
    }
    return direct;
  }

  void endSetup() {
    epilogue.requireNotBegun();
    alone = false;
    direct = false;
  }

  void noteHolder(@Nullable Object value, Slot holder) {
    if (labels != null && value != null) {
      labels.noteHolder(value, holder);
    }
  }

  /** Sums up what the threads have done between their events. */
  long digest() {
    long digest = 0;
    for (int id = 0; id < scheduler.strandLimit(); id++) {
      Strand strand = scheduler.strand(id);
      digest = 31 * digest + (strand.state == State.UNUSED ? 0 : strand.digest);
    }
    return digest;
  }

  void checkForStop() {
    String reason = supervisor.stopReason();
    if (reason != null) {
      limitReached = reason;
      throw end(Ending.LIMIT);
    }
  }

  void foundRace() {
    if (!script.defersFailures()) {
      fail(Verdicts.race(graph, exploration.racingAccess()));
    }
  }

  /** Decides how a run ends in which no thread can go on. */
  void conclude() {
    lesson = locks.lesson();
    if (lesson != null) {
      ending = Ending.RESTART;
      return;
    }
    if (exploration.racingAccess() != NONE && !events.isFollowing()) {
      failure = Verdicts.race(graph, exploration.racingAccess());
    } else if (failure == null && events.isFollowing()) {
      crashed(unrepeatable(describeFirstMissingEvent()));
      return;
    }
    boolean couldGoOn = failure == null && verdicts.anyCouldGoOn();
    lesson = failure == null && !couldGoOn ? locks.lessonOfStandstill() : null;
    if (lesson != null) {
      ending = Ending.RESTART;
      return;
    }
    if (failure == null && verdicts.anyUnfinished()) {
      if (!couldGoOn || script.reportsPendingThrowables()) {
        failure = verdicts.pendingThrowable();
      }
      if (failure == null && !couldGoOn) {
        failure = histories.judgeStandstill(verdicts.standstill());
      }
    }
    ending = failure != null ? Ending.FAILED : couldGoOn ? Ending.BLOCKED : Ending.COMPLETE;
  }

  /** Ends the run, unless it has ended already. */
  Abandon end(Ending how) {
    if (ending == null) {
      ending = how;
    }
    return scheduler.abandon();
  }

  /**
   * Asks for the search to start again.
   *
   * @param newLesson makes the engine model more from then on; see {@link #learn}
   */
  Abandon restart(Runnable newLesson) {
    setAsideIfRecording();
    lesson = newLesson;
    return end(Ending.RESTART);
  }

  /** Like {@link #restart}, for a lesson that a replay may need again after its last event. */
  Abandon restartEvenInReplay(Runnable newLesson) {
    if (!script.defersFailures()) {
      setAsideIfRecording();
    }
    lesson = newLesson;
    return end(Ending.RESTART);
  }

  /** Takes to heart why the last run asked for a restart. Every worker must learn the same. */
  void learn() {
    if (ending == Ending.PINNED) {
      scheduler.switchToThreads();
    } else {
      Objects.requireNonNull(lesson).run();
    }
  }

  /** Whether a run is under way; another thread may be told a little late. */
  boolean isRunning() {
    return ending == null;
  }

  Abandon reachLimit(String reason) {
    limitReached = reason;
    setAsideIfRecording();
    // A thread that waits in vain for one that has thrown need not wait quietly.
    failure = verdicts.pendingThrowable();
    return end(failure == null ? Ending.LIMIT : Ending.FAILED);
  }

  Abandon refuse(LinkedSite site, String message) {
    error = new Refusal(Places.of(site) + ": " + message);
    setAsideIfRecording();
    return end(Ending.ERROR);
  }

  Abandon refuse(Refusal refusal) {
    error = refusal;
    return end(Ending.ERROR);
  }

  Abandon refuseAsUnrepeatable(String difference) {
    return refuse(unrepeatable(difference));
  }

  static Refusal unrepeatable(String difference) {
    return new Refusal(
        "the scenario is not deterministic: on a re-run, "
            + difference
            + ". It may depend only on its arguments and on what its threads read.");
  }

  void crashed(Throwable cause) {
    if (ending == null) {
      error = cause;
      ending = Ending.ERROR;
    }
  }

  String describeEvent(int event) {
    int id = graph.site(event);
    if (id < 0) {
      return "a " + Spelling.of(graph.kind(event));
    }
    return linker.site(id).site.operation() + " at " + linker.site(id).site.source();
  }

  /** Runs more of the scenario's code after a run, on real memory, to describe a throwable. */
  Throwable afterwards(Supplier<Throwable> action, Throwable original) {
    ending = null;
    script = Script.UNSCRIPTED;
    labels = null;
    alone = true;
    setEarlyInitializer(null);
    try {
      return action.get();
    } catch (RuntimeException | Error e) {
      return new Throwable(original.getClass().getName() + ", whose message cannot be had");
    } finally {
      ending = Ending.FAILED;
    }
  }

  Thread newCarrier(Runnable task) {
    var carrier = new Carrier(task);
    carrier.carry(this);
    return carrier;
  }

  @Override
  public void close() {
    scheduler.close();
    statics.forgetAll();
  }

  void fail(Failure found) {
    failure = failure == null ? found : failure;
    if (!script.defersFailures()) {
      throw end(Ending.FAILED);
    }
  }

  /** What a thread meets after its part in a known failure is no part of that failure. */
  private void setAsideIfRecording() {
    if (script.isPastItsPart(current) && earlyInitializer == null) {
      scheduler.suspend(State.SET_ASIDE);
    }
  }

  private String describeFirstMissingEvent() {
    int event = 0;
    while (scheduler.hasRun(graph, event)) {
      event++;
    }
    return scheduler.strand(graph.thread(event)).displayName()
        + " does not get to "
        + describeEvent(event);
  }
}
