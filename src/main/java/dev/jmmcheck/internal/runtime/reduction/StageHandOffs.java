package dev.jmmcheck.internal.runtime.reduction;

import java.util.IdentityHashMap;

/**
 * Lets a {@code CompletableFuture} hand its one stage to whichever comes second: the thread that
 * adds the stage, or the pool's thread that completes the future. Each makes one update to find
 * out.
 *
 * <p><b>Skips:</b> the executions in which the two overlap, so that both try to run the stage, or a
 * completer that is late takes a stage from the next future of the chain.
 *
 * <p><b>Sound because:</b> a stage is still run by the thread that adds it, or by a pool's thread
 * that has seen its sources and does nothing afterwards. Such threads all look alike to a stage
 * that does not ask for its thread or its locals.
 *
 * <p><b>Guard:</b> the search starts again with {@link Feature#STAGE_STACKS} if a stage does ask;
 * if a future has two stages waiting, or one and a thread that waits for it or completes it by a
 * call; if a stage has either of two sources; or if an executor is none of the JDK's plain pools.
 */
public final class StageHandOffs {
  private final OnDemandFeatures features;
  private final EarlyWakeUps wakeUps;
  private final IdentityHashMap<Object, Use> uses = new IdentityHashMap<>();

  private static final class Use {
    final Object handOff;
    boolean hasStage;
    boolean hasOtherRunner;

    Use(Object handOff) {
      this.handOff = handOff;
    }
  }

  public StageHandOffs(OnDemandFeatures features, EarlyWakeUps wakeUps) {
    this.features = features;
    this.wakeUps = wakeUps;
  }

  public void reset() {
    if (!uses.isEmpty()) {
      uses.clear();
    }
  }

  public boolean areOn() {
    return features.isModelled(Feature.STAGE_HAND_OFFS)
        && !features.isModelled(Feature.STAGE_STACKS)
        && !features.isModelled(Feature.FUTURE_WAITERS)
        && !features.isModelled(Feature.COMMON_WORKERS);
  }

  /** A future gives an executor a task. The first that goes to a plain pool turns this on. */
  public void noteExecutor(boolean isPlainPool) {
    if (isPlainPool) {
      features.requireInSearch(Feature.STAGE_HAND_OFFS);
    } else {
      giveUp();
    }
  }

  /** Keeps the stand-in's state of a new future, since the JDK's class has no field for it. */
  public void attach(Object future, Object handOff) {
    uses.put(future, new Use(handOff));
  }

  public Object handOffOf(Object future) {
    return useOf(future).handOff;
  }

  public void noteWaitingStage(Object future) {
    Use use = useOf(future);
    if (use.hasStage || use.hasOtherRunner) {
      giveUp();
    }
    use.hasStage = true;
  }

  /** A thread that goes on afterwards would run the future's stages. */
  public void noteOtherRunner(Object future) {
    if (areOn()) {
      Use use = useOf(future);
      use.hasOtherRunner = true;
      if (use.hasStage) {
        giveUp();
      }
    }
  }

  /** The scenario asks for its thread, or for one of its locals. */
  public void noteIdentityUse() {
    if (wakeUps.isFiring()) {
      giveUp();
    }
  }

  public void giveUp() {
    if (areOn()) {
      features.requireInSearch(Feature.STAGE_STACKS);
    }
  }

  private Use useOf(Object future) {
    Use use = uses.get(future);
    if (use == null) {
      giveUp();
      throw new IllegalStateException("no constructor has run on a future");
    }
    return use;
  }
}
