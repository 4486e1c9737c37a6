package dev.jmmcheck.internal.runtime.run;

import dev.jmmcheck.internal.history.HistoryChecker;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.Epilogue;
import dev.jmmcheck.internal.runtime.sync.ThreadOperations;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread.State;
import dev.jmmcheck.internal.runtime.threads.Scheduler;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.History;
import dev.jmmcheck.internal.trace.Violation.Kind;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Connects the {@link HistoryChecker} to a run. A specification's model runs on real memory, as the
 * setup does, and must leave no mark on the run: how much of it runs depends on what is known
 * already.
 */
public final class Histories {
  private static final int[] NO_QUESTION = {};
  private static final int MODEL_HASH_SEED = 1 << 20;

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Scheduler scheduler;
  private final Termination termination;
  private final HistoryChecker checker;
  private final Epilogue epilogue;
  private final EarlyInitialization early;
  private final ThreadOperations threadOperations;
  private @Nullable Runnable judge;
  private boolean onlyReporting;
  private boolean hasClient;
  private Runnable endJudging = () -> {};

  Histories(
      Linker linker,
      RunState run,
      RunPhase phase,
      Scheduler scheduler,
      Termination termination,
      HistoryChecker checker,
      Epilogue epilogue,
      EarlyInitialization early,
      ThreadOperations threadOperations) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.scheduler = scheduler;
    this.termination = termination;
    this.checker = checker;
    this.epilogue = epilogue;
    this.early = early;
    this.threadOperations = threadOperations;
  }

  void reset() {
    checker.reset();

    onlyReporting = false;
    hasClient = false;
    judge = null;
  }

  public void noteClient() {
    hasClient |= phase.earlyInitializer() == null;
  }

  /** Keeps a scenario that has forgotten its check from being verified. */
  void requireCheckOfClient() {
    if (hasClient && judge == null) {
      throw new Refusal("the scenario makes a client of a specification, but never calls check()");
    }
  }

  public void open(Runnable newJudge, boolean lockFree) {
    early.requireEvents();
    epilogue.forgo();
    ScenarioThread self = run.current();
    try {
      checker.open(run.graph(), self.id, self.position, lockFree);
    } catch (Refusal e) {
      throw refuse(e.getMessage());
    }
    judge = newJudge;
    self.changedOldState();
  }

  public int[] chooseClient(int[] groups, int maxThreads, int maxCalls) {
    int count;
    try {
      count = checker.countClients(groups, maxThreads, maxCalls);
    } catch (Refusal e) {
      throw refuse(e.getMessage());
    }
    return checker.takeClient(threadOperations.choose(count, linker.engineSite("client")));
  }

  public void invoke(int call) {
    checker.invoke(call, run.current().id, run.current().position);
  }

  public void respond(int call) {
    ScenarioThread self = run.current();
    if (!checker.respond(call, self.position)) {
      fail(new Failure(Kind.NOT_LOCK_FREE, List.of(self.id), List.of(), null));
    }
  }

  public void beginDeciding() {
    Runnable restoreThread = run.current().saveIdentity();
    Runnable endAside = phase.beginAside(null);
    endJudging =
        () -> {
          endAside.run();
          restoreThread.run();
        };
    checker.beginDeciding();
  }

  public int[] question() {
    ScenarioThread self = run.current();
    // The loop that asks is no wait.
    self.changedOldState();
    // Each model finds a new thread: no thread-locals, permit, hash codes or time of its own.
    self.setIdentity(MODEL_HASH_SEED, null, null);
    return onlyReporting ? NO_QUESTION : checker.question();
  }

  public void answer(int fitting, String instead) {
    try {
      checker.answer(fitting, instead);
    } catch (Refusal e) {
      throw refuse(e.getMessage());
    }
  }

  public void close() {
    endJudging.run();
    if (!checker.isLinearizable()) {
      fail(new Failure(Kind.NOT_LINEARIZABLE, List.of(), List.of(), null));
    }
    checker.close();
  }

  /** Returns the standstill, or null if it is of a generated client and the model waits too. */
  @Nullable Failure judgeStandstill(Failure standstill) {
    if (!checker.areAllInCalls(standstill.threads())) {
      return standstill;
    }
    runJudge();
    return checker.mayWaitForEver(standstill.threads()) && checker.isLinearizable()
        ? null
        : standstill;
  }

  /** The calls of the check in which the run has failed, if it was in one. */
  public @Nullable History describe(IntUnaryOperator idOf) {
    if (!checker.isOpen()) {
      return null;
    }
    return termination.reopened(() -> judgedHistory(idOf));
  }

  private @Nullable History judgedHistory(IntUnaryOperator idOf) {
    try {
      if (!checker.isDecided()) {
        onlyReporting = true;
        runJudge();
      }
      return checker.history(idOf);
    } catch (Abandon e) {
      // The failure stands, even if a result cannot be printed.
      return null;
    }
  }

  public Abandon refuse(@Nullable String message) {
    return termination.refuse(linker.engineSite("check"), String.valueOf(message));
  }

  private void runJudge() {
    beginDeciding();
    Objects.requireNonNull(judge).run();
    endJudging.run();
  }

  private void fail(Failure failure) {
    termination.fail(failure);
    // A replay goes on until no thread can.
    scheduler.suspend(State.SET_ASIDE);
  }
}
