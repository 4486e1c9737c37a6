package dev.jmmcheck.internal.runtime.hooks;

import dev.jmmcheck.internal.runtime.reduction.Feature;
import dev.jmmcheck.internal.runtime.reduction.OnDemandFeatures;
import dev.jmmcheck.internal.runtime.run.Execution;
import org.jspecify.annotations.Nullable;

/** How stand-ins ask which {@link Feature}s are modelled, and tell the guards what happens. */
public final class FeatureHooks {
  private FeatureHooks() {}

  /** Whether the scenario is known to interrupt threads. It precedes each look at a flag. */
  public static boolean modelsInterrupts() {
    Execution execution = Hooks.recordable();
    execution.shutdowns.noteLookAtInterrupt();
    return execution.features.isModelled(Feature.INTERRUPTS);
  }

  public static void requireInterrupts() {
    Hooks.execution().features.require(Feature.INTERRUPTS);
  }

  /** Whether the scenario is known to ask if a thread has ended, other than by waiting for that. */
  public static boolean modelsEnds() {
    return Hooks.recordable().features.isModelled(Feature.ENDS);
  }

  public static void requireEnds() {
    Hooks.execution().features.require(Feature.ENDS);
  }

  /** Whether the scenario is known to unpark or look at a thread that may not have started. */
  public static boolean modelsStarts() {
    return Hooks.recordable().features.isModelled(Feature.STARTS);
  }

  public static void requireStartsInSearch() {
    Hooks.execution().features.requireInSearch(Feature.STARTS);
  }

  public static void requireStarts() {
    Hooks.execution().features.require(Feature.STARTS);
  }

  /** Whether the scenario is known to use a thread's monitor, or to start a thread twice. */
  public static boolean modelsThreadMonitors() {
    return Hooks.recordable().features.isModelled(Feature.THREAD_MONITORS);
  }

  public static void requireThreadMonitors() {
    Hooks.execution().features.requireInSearch(Feature.THREAD_MONITORS);
  }

  /** Whether to take the shortcuts that no scenario makes the engine give up. */
  public static boolean takesShortcuts() {
    return Hooks.execution().features.takesShortcuts;
  }

  /** Whether the scenario is known to depend on the queues of the JDK's locks. */
  public static boolean modelsQueues() {
    return Hooks.execution().features.isModelled(Feature.QUEUES);
  }

  public static void requireQueues() {
    Hooks.execution().features.require(Feature.QUEUES);
  }

  /** Whether the scenario is known to depend on the order of a synchroniser's waiters. */
  public static boolean modelsWaiters() {
    return Hooks.execution().features.isModelled(Feature.WAITERS);
  }

  public static void requireWaiters() {
    Hooks.execution().features.require(Feature.WAITERS);
  }

  /** Whether the scenario is known to ask for the waiters of a condition. */
  public static boolean modelsConditions() {
    return Hooks.execution().features.isModelled(Feature.CONDITIONS);
  }

  public static void requireConditions() {
    Hooks.execution().features.require(Feature.CONDITIONS);
  }

  /** Whether the scenario is known to depend on the insides of the JDK's thread pool. */
  public static boolean modelsPools() {
    return Hooks.execution().features.isModelled(Feature.POOLS);
  }

  public static void requirePools() {
    Hooks.execution().features.require(Feature.POOLS);
  }

  /** Says that the JDK's own code might not wait where the current thread is about to. */
  public static void doubtWait() {
    Hooks.execution().features.doubtWait();
  }

  /** Whether the scenario is known to signal a waiter that has been interrupted. */
  public static boolean modelsCancelledWaits() {
    return Hooks.execution().features.isModelled(Feature.CANCELLED_WAITS);
  }

  public static void requireCancelledWaits() {
    Hooks.execution().features.requireInSearch(Feature.CANCELLED_WAITS);
  }

  /** Whether the scenario is known to use a pool while one of its workers has no thread. */
  public static boolean modelsVacancies() {
    return Hooks.execution().features.isModelled(Feature.VACANCIES);
  }

  public static void requireVacancies() {
    Hooks.execution().features.requireInSearch(Feature.VACANCIES);
  }

  /** Whether the scenario is known to stop a pool, or to take from a pool's queue. */
  public static boolean modelsShutdowns() {
    return Hooks.execution().features.isModelled(Feature.SHUTDOWNS);
  }

  public static void requireShutdowns() {
    Hooks.execution().features.requireInSearch(Feature.SHUTDOWNS);
  }

  public static void noteQueue(Object queue, Object pool) {
    Hooks.execution().shutdowns.noteQueue(queue, pool);
  }

  /** Whether the scenario is known to depend on which task a scheduled pool has waited for. */
  public static boolean modelsDelays() {
    return Hooks.execution().features.isModelled(Feature.DELAYS);
  }

  public static void noteDisplacement() {
    Hooks.execution().timers.noteDisplacement();
  }

  public static void noteUseOfTime() {
    Hooks.execution().timers.noteUseOfTime();
  }

  public static void noteHandOff(Object queue, boolean byPool) {
    Hooks.execution().shutdowns.noteHandOff(queue, byPool);
  }

  public static void noteTakingForPool(boolean begins) {
    Hooks.execution().shutdowns.noteTakingForPool(begins);
  }

  public static @Nullable Object bypassedPool(Object queue) {
    return Hooks.execution().shutdowns.bypassedPool(queue);
  }

  public static void noteWorkerExit() {
    Hooks.execution().shutdowns.noteWorkerExit();
  }

  /** Whether the scenario is known to count its threads while some run. */
  public static boolean modelsThreadList() {
    return Hooks.recordable().features.isModelled(Feature.THREAD_LIST);
  }

  /** Precedes a count of the live threads, and says whether the main thread is the only one. */
  public static boolean beginThreadCount() {
    Execution execution = Hooks.execution();
    if (execution.phase.isAlone()) {
      return true;
    }
    execution.features.require(Feature.THREAD_LIST);
    execution.features.require(Feature.POOLS);
    execution.threadOperations.noteCount();
    return false;
  }

  public static void noteUnlistedThread() {
    Hooks.execution().threadOperations.noteUnlistedThread();
  }

  /** Whether the scenario is known to set a thread's name or its handler. */
  public static boolean modelsThreadChanges() {
    return Hooks.recordable().features.isModelled(Feature.THREAD_CHANGES);
  }

  public static void requireThreadChanges() {
    Hooks.execution().features.requireInSearch(Feature.THREAD_CHANGES);
  }

  /** Whether the scenario is known to park a thread that has been in a shortcut. */
  public static boolean modelsPermits() {
    return Hooks.execution().features.isModelled(Feature.PERMITS);
  }

  public static void noteShortcut() {
    Hooks.execution().permits.noteShortcut();
  }

  public static void notePark() {
    Hooks.execution().permits.notePark();
  }

  /** Whether the scenario is known to depend on where a future keeps its waiters. */
  public static boolean modelsFutureWaiters() {
    return Hooks.execution().features.isModelled(Feature.FUTURE_WAITERS);
  }

  public static void requireFutureWaiters() {
    Hooks.execution().features.requireInSearch(Feature.FUTURE_WAITERS);
  }

  public static void noteWakeUp() {
    // With hand-offs a future that is waited for has no stage, so no callback delays the wake-up.
    if (!handsStagesOff()) {
      Hooks.execution().wakeUps.noteWakeUp();
    }
  }

  public static void beginFiring() {
    Hooks.execution().wakeUps.beginFiring();
  }

  public static void endFiring() {
    Hooks.execution().wakeUps.endFiring();
  }

  public static boolean handsStagesOff() {
    return Hooks.execution().handOffs.areOn();
  }

  public static void requireStageStacks() {
    Hooks.execution().handOffs.giveUp();
  }

  public static void noteStageExecutor(boolean isPlainPool) {
    Hooks.execution().handOffs.noteExecutor(isPlainPool);
  }

  public static void attachHandOff(Object future, Object handOff) {
    Hooks.execution().handOffs.attach(future, handOff);
  }

  public static Object handOffOf(Object future) {
    return Hooks.execution().handOffs.handOffOf(future);
  }

  public static void noteWaitingStage(Object future) {
    Hooks.execution().handOffs.noteWaitingStage(future);
  }

  public static void noteOtherRunner(Object future) {
    Hooks.execution().handOffs.noteOtherRunner(future);
  }

  public static void beginCallback() {
    Hooks.execution().wakeUps.beginCallback();
  }

  public static void endCallback() {
    Hooks.execution().wakeUps.endCallback();
  }

  /** Whether the scenario is known to depend on the workers of a fork/join pool. */
  public static boolean modelsCommonWorkers() {
    return Hooks.execution().features.isModelled(Feature.COMMON_WORKERS);
  }

  public static void requireCommonWorkers() {
    Hooks.execution().features.requireInSearch(Feature.COMMON_WORKERS);
  }

  /** Whether workers have their queues, as they do except in the replay of an older trace. */
  public static boolean modelsWorkerQueues() {
    OnDemandFeatures features = Hooks.execution().features;
    features.requireInSearch(Feature.WORKER_QUEUES);
    return features.isModelled(Feature.WORKER_QUEUES);
  }

  /** Whether the scenario is known to look at all the tasks of the common pool. */
  public static boolean modelsQuiescence() {
    return Hooks.execution().features.isModelled(Feature.QUIESCENCE);
  }

  public static void requireQuiescence() {
    Hooks.execution().features.require(Feature.QUIESCENCE);
  }

  public static void noteSubmission(int workers, boolean areAll) {
    Hooks.execution().threadPerTask.noteSubmission(workers, areAll);
  }

  public static void noteHelping() {
    Hooks.execution().threadPerTask.noteHelping();
  }

  public static void noteTaskJoin(boolean begins) {
    Hooks.execution().threadPerTask.noteTaskJoin(begins);
  }

  public static void beginTask() {
    Hooks.execution().threadPerTask.beginTask();
  }

  public static void endTask() {
    Hooks.execution().threadPerTask.endTask();
  }

  public static void noteIdentityUse() {
    Hooks.execution().threadPerTask.noteIdentityUse();
    noteLocalUse();
  }

  public static void noteLocalUse() {
    Hooks.execution().handOffs.noteIdentityUse();
  }

  public static void noteManagedBlock(boolean begins) {
    Hooks.execution().threadPerTask.noteManagedBlock(begins);
  }

  public static void noteJoin() {
    Hooks.execution().threadPerTask.noteJoin();
  }

  /** Says that the current thread calls a {@code FutureTask}'s {@code run}. */
  public static void noteRun(Object task) {
    Hooks.execution().run.current().threadState().lastTaskRun = task;
  }

  /** Whether that is the last task of which it has said so. */
  @SuppressWarnings("ReferenceEquality")
  public static boolean hasRun(Object task) {
    return Hooks.execution().run.current().threadState().lastTaskRun == task;
  }
}
