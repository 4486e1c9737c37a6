package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.history.Referee;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.runtime.Strand.State;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.History;
import dev.jmmcheck.internal.trace.Violation.Kind;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Connects the {@link Referee} to a run. A specification's model runs on real memory, as the setup
 * does, and must leave no mark on the run: how much of it runs depends on what is known already.
 */
final class Histories {
  private static final int[] NO_QUESTION = {};
  private static final int MODEL_HASH_SEED = 1 << 20;

  final Referee referee;

  /** Whether the scenario is reporting calls or running a model. */
  boolean judging;

  private final Execution execution;
  private @Nullable Runnable judge;
  private boolean onlyReporting;
  private boolean hasClient;
  private Runnable endJudging = () -> {};

  /** Throws a model out of a wait that nothing can end. */
  private static final class ModelWaits extends Error {
    private static final long serialVersionUID = 1L;

    ModelWaits() {
      super("the model waits", null, false, false);
    }
  }

  Histories(Execution execution, MemoryModel model) {
    this.execution = execution;
    referee = new Referee(model, execution::checkForStop, undoing -> {});
  }

  void reset() {
    referee.reset();
    judging = false;
    onlyReporting = false;
    hasClient = false;
    judge = null;
  }

  void noteClient() {
    hasClient |= execution.earlyInitializer == null;
  }

  /** Keeps a scenario that has forgotten its check from being verified. */
  void requireCheckOfClient() {
    if (hasClient && judge == null) {
      throw new Refusal("the scenario makes a client of a specification, but never calls check()");
    }
  }

  void open(Runnable newJudge, boolean lockFree) {
    execution.statics.requireEvents();
    execution.epilogue.forgo();
    Strand self = execution.current;
    try {
      referee.open(execution.graph, self.id, self.position, lockFree);
    } catch (Refusal e) {
      throw refuse(e.getMessage());
    }
    judge = newJudge;
    self.changedOldState();
  }

  int[] chooseClient(int[] groups, int maxThreads, int maxCalls) {
    int count;
    try {
      count = referee.countClients(groups, maxThreads, maxCalls);
    } catch (Refusal e) {
      throw refuse(e.getMessage());
    }
    return referee.takeClient(
        execution.threads.choose(count, execution.linker.engineSite("client")));
  }

  void invoke(int call) {
    referee.invoke(call, execution.current.id, execution.current.position);
  }

  void respond(int call) {
    Strand self = execution.current;
    if (!referee.respond(call, self.position)) {
      fail(new Failure(Kind.NOT_LOCK_FREE, List.of(self.id), List.of(), null));
    }
  }

  void beginJudging() {
    Strand self = execution.current;
    boolean alone = execution.alone;
    long digest = self.digest;
    int hashSeed = self.hashSeed;
    Object threadObject = self.threadObject;
    ThreadState threadState = self.threadState;
    Labels labels = execution.labels;
    endJudging =
        () -> {
          judging = false;
          execution.alone = alone;
          execution.labels = labels;
          execution.setEarlyInitializer(null);
          self.digest = digest;
          self.hashSeed = hashSeed;
          self.threadObject = threadObject;
          self.threadState = threadState;
        };
    judging = true;
    execution.alone = true;
    execution.labels = null;
    execution.setEarlyInitializer(null);
    referee.beginJudging();
  }

  int[] question() {
    Strand self = execution.current;
    // The loop that asks is no wait.
    self.changedOldState();
    // Each model finds a new thread: no thread-locals, permit, hash codes or time of its own.
    self.threadObject = null;
    self.threadState = null;
    self.hashSeed = MODEL_HASH_SEED;
    return onlyReporting ? NO_QUESTION : referee.question();
  }

  void answer(int fitting, String instead) {
    try {
      referee.answer(fitting, instead);
    } catch (Refusal e) {
      throw refuse(e.getMessage());
    }
  }

  void close() {
    endJudging.run();
    if (!referee.isExplained()) {
      fail(new Failure(Kind.NOT_LINEARIZABLE, List.of(), List.of(), null));
    }
    referee.close();
  }

  /** Is called where a thread would wait. A model is thrown out of the wait instead. */
  void beforeWaiting() {
    if (judging) {
      referee.noteWait();
      throw new ModelWaits();
    }
  }

  /** Whether a model is on its way out of a wait, in which it may have given up its monitors. */
  boolean isUnwinding() {
    return judging && referee.hasWaited();
  }

  /** Is called before an event that real memory cannot stand in for. */
  void requireNoModel(LinkedSite site) {
    if (judging) {
      throw execution.refuse(
          site,
          "the model of a specification must be sequential and deterministic, but it does "
              + site.site.operation());
    }
  }

  /** Fails if a thread's last try, from this position on, breaks a demand for lock-freedom. */
  void judgeWait(Strand self, int tryStart) {
    if (referee.forbidsWait(self.id, tryStart)) {
      List<Integer> reads =
          IntStream.range(tryStart, self.position)
              .map(position -> execution.graph.eventAt(self.id, position))
              .filter(execution.graph::isRead)
              .boxed()
              .toList();
      execution.fail(new Failure(Kind.NOT_LOCK_FREE, List.of(self.id), reads, null));
    }
  }

  /** Returns the standstill, or null if it is of a generated client and the model waits too. */
  @Nullable Failure judgeStandstill(Failure standstill) {
    if (!referee.holdsUp(standstill.threads())) {
      return standstill;
    }
    runJudge();
    return referee.mayStandStill(standstill.threads()) && referee.isExplained() ? null : standstill;
  }

  /** The calls of the check in which the run has failed, if it was in one. */
  @Nullable History describe(IntUnaryOperator idOf) {
    if (!referee.isOpen()) {
      return null;
    }
    Ending ending = execution.ending;
    execution.ending = null;
    try {
      if (!referee.hasJudged()) {
        onlyReporting = true;
        runJudge();
      }
      return referee.history(idOf);
    } catch (Abandon e) {
      // The failure stands, even if a result cannot be printed.
      return null;
    } finally {
      execution.ending = ending;
    }
  }

  Abandon refuse(@Nullable String message) {
    return execution.refuse(execution.linker.engineSite("check"), String.valueOf(message));
  }

  private void runJudge() {
    beginJudging();
    Objects.requireNonNull(judge).run();
    endJudging.run();
  }

  private void fail(Failure failure) {
    execution.fail(failure);
    // A replay goes on until no thread can.
    execution.scheduler.suspend(State.SET_ASIDE);
  }
}
