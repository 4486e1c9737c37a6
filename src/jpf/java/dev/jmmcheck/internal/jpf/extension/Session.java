package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.jpf.host.Access;
import dev.jmmcheck.internal.jpf.host.Effect;
import dev.jmmcheck.internal.jpf.host.Execution;
import dev.jmmcheck.internal.jpf.host.Job;
import dev.jmmcheck.internal.jpf.host.Memory;
import dev.jmmcheck.internal.jpf.host.Reply;
import dev.jmmcheck.internal.jpf.host.Slot;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Assumption;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.ThreadInfo;
import org.jspecify.annotations.Nullable;

/** One run of JPF: what its peers, listener and state set share. */
final class Session {
  // Static, because JPF instantiates the peers, the listener and the state set by class name.
  private static @Nullable Session current;

  private final Job job;
  private final Execution execution;
  private final Choices choices;
  private final Sites sites;
  private final Initialisers initialisers;
  private final CompletenessCheck completeness;

  private Session(Job job) {
    this.job = job;
    execution = new Execution(job.request());
    choices = new Choices(execution);
    sites = new Sites(job.request().overrides());
    initialisers = new Initialisers(this);
    completeness = new CompletenessCheck(execution, choices);
  }

  static Session begin(Job job) {
    current = new Session(job);
    return current;
  }

  static boolean hasBegun() {
    return current != null;
  }

  static Session current() {
    if (current == null) {
      throw new IllegalStateException("the setting listener lacks " + Observer.class.getName());
    }
    return current;
  }

  Job job() {
    return job;
  }

  Execution execution() {
    return execution;
  }

  Choices choices() {
    return choices;
  }

  Sites sites() {
    return sites;
  }

  Initialisers initialisers() {
    return initialisers;
  }

  CompletenessCheck completeness() {
    return completeness;
  }

  /** Makes an access by scenario code, or returns null if the instruction must run again. */
  @Nullable Effect access(ThreadInfo thread, Access access) {
    int number = choices.numberOf(thread);
    Slot slot = access.slot();
    MethodInfo initialiser = Initialisers.innermost(thread);
    if (initialiser == null
        && !execution.histories().isJudging()
        && access.operation().update() == Update.WEAK_COMPARE) {
      // A weak compare-and-set can fail even in a single thread, and the search branches only at
      // events.
      execution.endSetup();
    }
    Effect effect;
    if (initialiser != null || execution.isSequential()) {
      effect = Effect.direct(access);
      if (initialiser != null
          && !execution.isInSetup()
          && !initialisers.owns(initialiser, slot.owner())) {
        execution.noteInitialiserAccess(slot, effect.wrote(), slot::field);
      } else if (effect.held() != slot.held()) {
        execution.sideEffects().note(number, slot.owner());
      }
    } else {
      Memory.Option option = choices.pick(thread, access);
      if (option == null) {
        return null;
      }
      boolean isAtBound =
          access.operation().update() == Update.WEAK_COMPARE
              && !execution.memory().mayFailAgain(number, access.site());
      effect = execution.perform(number, access, option);
      if (execution.memory().newestCouldTear()) {
        execution.assume(Assumption.TEARING, () -> Frames.line(thread));
      }
      if (isAtBound && effect.wrote()) {
        execution.assume(Assumption.WEAK_CAS_BOUND, () -> Frames.line(thread));
      }
    }
    if (effect.wrote() && access.type() == ValueType.REFERENCE) {
      execution.memory().allowedRaces().noteHolder((int) access.operand(), slot);
    }
    return effect;
  }

  /** Whether what a thread does now is part of the graph. */
  boolean makesEvents(ThreadInfo thread) {
    return !execution.isSequential() && Initialisers.innermost(thread) == null;
  }

  /** Refuses the construct that a thread has reached. */
  void refuse(ThreadInfo thread, String construct) {
    execution.stop(Reply.Status.REFUSED, refusal(thread, construct));
  }

  /** See {@link Execution#refuseUnlessViolated}. */
  void refuseUnlessViolated(ThreadInfo thread, String construct) {
    execution.refuseUnlessViolated(() -> refusal(thread, construct));
  }

  private static String refusal(ThreadInfo thread, String construct) {
    return "the JPF engine does not model " + construct + Frames.place(thread);
  }

  void stopFor(Throwable thrown) {
    Throwable cause = thrown;
    while (cause.getCause() != null && !(cause instanceof Refusal)) {
      cause = cause.getCause();
    }
    if (cause instanceof OutOfMemoryError) {
      execution.stop(Reply.Status.LIMITED, "JPF ran out of memory");
    } else if (cause instanceof Refusal) {
      execution.stop(Reply.Status.REFUSED, String.valueOf(cause.getMessage()));
    } else {
      ThreadInfo thread = ThreadInfo.getCurrentThread();
      String place = thread == null || !choices.hasThreads() ? "" : Frames.place(thread);
      execution.stop(Reply.Status.CRASHED, "JPF crashed" + place + ": " + cause);
    }
  }

  void finish() {
    completeness.conclude();
    current = null;
    job.replies().accept(execution.reply());
  }
}
