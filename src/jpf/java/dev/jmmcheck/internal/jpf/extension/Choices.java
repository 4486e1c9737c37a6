package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.Access;
import dev.jmmcheck.internal.jpf.host.Execution;
import dev.jmmcheck.internal.jpf.host.Memory;
import dev.jmmcheck.internal.jpf.host.ThreadStates;
import gov.nasa.jpf.vm.ChoiceGenerator;
import gov.nasa.jpf.vm.ThreadInfo;
import gov.nasa.jpf.vm.VM;
import gov.nasa.jpf.vm.choice.IntIntervalGenerator;
import gov.nasa.jpf.vm.choice.ThreadChoiceFromSet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands every decision to one of JPF's choice generators. */
final class Choices {
  private static final String THREAD = "jmmcheck.thread";
  private static final String OPTION = "jmmcheck.option";
  private static final String SWITCH = "jmmcheck.switch";

  private final Execution execution;
  // Indexed by the graph's thread number. Entries past its last thread are from earlier executions.
  private final List<ThreadInfo> threads = new ArrayList<>();

  private long dropped;

  Choices(Execution execution) {
    this.execution = execution;
  }

  static boolean isOurs(ChoiceGenerator<?> generator) {
    return List.of(THREAD, OPTION, SWITCH).contains(generator.getId());
  }

  /**
   * Whether every thread is before a read, waits or has ended. The graph then determines the state.
   */
  static boolean isAtSchedulingPoint(VM vm) {
    ChoiceGenerator<?> next = vm.getNextChoiceGenerator();
    return next != null && next.getId().equals(THREAD);
  }

  void register(int number, ThreadInfo thread) {
    threads.subList(number, threads.size()).clear();
    threads.add(thread);
  }

  boolean hasThreads() {
    return !threads.isEmpty();
  }

  int numberOf(ThreadInfo thread) {
    if (execution.isInSetup()) {
      return 0;
    }
    for (int number = 0; number < threads.size(); number++) {
      if (threads.get(number).getId() == thread.getId()) {
        return number;
      }
    }
    throw new IllegalStateException("a thread runs that Threads.run did not start");
  }

  /**
   * The write that a read sees, or a write's place in coherence order. Null means that a choice
   * generator has been set, and that the instruction must run again.
   */
  Memory.@Nullable Option pick(ThreadInfo thread, Access access) {
    int number = numberOf(thread);
    boolean isSchedulingPoint = execution.memory().isSchedulingPoint(access);
    if (isSchedulingPoint && !execution.threadStates().isScheduledToRead(number)) {
      schedule(thread.getVM());
      return null;
    }
    List<Memory.Option> options = execution.memory().options(number, access);
    int chosen = pickBelow(options.size(), thread);
    if (chosen < 0) {
      return null;
    }
    if (isSchedulingPoint) {
      execution.threadStates().finishRead(number);
    }
    return options.get(chosen);
  }

  /**
   * Branches over 0 to count - 1. Returns -1 if it has set a choice generator, and the instruction
   * must run again.
   */
  static int pickBelow(int count, ThreadInfo thread) {
    if (count == 1) {
      return 0;
    }
    ChoiceGenerator<?> generator = thread.getVM().getChoiceGenerator();
    if (thread.getExecutedInstructions() == 0 && generator.getId().equals(OPTION)) {
      return (Integer) generator.getNextChoice();
    }
    thread.getVM().setNextChoiceGenerator(new IntIntervalGenerator(OPTION, 0, count - 1));
    return -1;
  }

  /** Makes JPF backtrack from here. */
  void drop(VM vm) {
    dropped++;
    vm.ignoreState();
  }

  long droppedStates() {
    return dropped;
  }

  /** Ends the transition of a thread that cannot go on. */
  void schedule(VM vm) {
    ThreadStates threadStates = execution.threadStates();
    if (execution.hasStopped()) {
      return;
    }
    if (threadStates.hasStaleWait()) {
      execution.countBlocked();
      drop(vm);
      return;
    }
    int running = threadStates.running();
    List<Integer> candidates = running < 0 ? threadStates.beforeRead() : List.of(running);
    if (candidates.isEmpty() && !threadStates.mainHasEnded()) {
      // To JPF a spinning thread can always run, so it would never call this a deadlock.
      execution.standStill();
      if (execution.hasStopped()) {
        return;
      }
      // The specification's model needs a JPF thread to run on, so it borrows the first waiting
      // one.
      candidates = threadStates.waiting().subList(0, 1);
    }
    ThreadInfo[] choices = candidates.stream().map(threads::get).toArray(ThreadInfo[]::new);
    vm.setNextChoiceGenerator(
        new ThreadChoiceFromSet(running < 0 ? THREAD : SWITCH, choices, true));
  }
}
