package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.driver.Driver;
import dev.jmmcheck.internal.jpf.host.Histories;
import dev.jmmcheck.internal.jpf.host.Origin;
import dev.jmmcheck.internal.jpf.host.Reply;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import gov.nasa.jpf.Config;
import gov.nasa.jpf.ListenerAdapter;
import gov.nasa.jpf.jvm.bytecode.JVMInvokeInstruction;
import gov.nasa.jpf.jvm.bytecode.MONITORENTER;
import gov.nasa.jpf.search.Search;
import gov.nasa.jpf.vm.ChoiceGenerator;
import gov.nasa.jpf.vm.ElementInfo;
import gov.nasa.jpf.vm.Instruction;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.NativeStackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import gov.nasa.jpf.vm.VM;

/** The listener: sees ordinary fields and array elements, and follows the search. */
public final class Observer extends ListenerAdapter {
  private static final long NANOS_BETWEEN_REPORTS = 200_000_000;
  private static final int INSTRUCTIONS_PER_EVENT = 2_000;
  private static final int MAX_STACK_DEPTH = 5_000;

  private final Session session;
  private final ScenarioAccesses scenarioAccesses;
  private final LibraryAccesses libraryAccesses;
  private final ModelFaults modelFaults;
  private final LibraryCalls libraryCalls;
  private final long maxInstructions;
  private long lastReport = System.nanoTime();

  public Observer(Config config) {
    session = Session.hasBegun() ? Session.current() : RunJpfSession.begin(config);
    scenarioAccesses = new ScenarioAccesses(session);
    libraryAccesses = new LibraryAccesses(session);
    modelFaults = new ModelFaults(session.execution().undoLog());
    libraryCalls = new LibraryCalls(session, modelFaults);
    long events = Math.max(session.job().request().maxEvents(), Limits.DEFAULT.maxEvents());
    maxInstructions = Math.min(events * INSTRUCTIONS_PER_EVENT, Integer.MAX_VALUE - 2);
  }

  @Override
  public void vmInitialized(VM vm) {
    session.choices().register(0, vm.getThreadList().getThreads()[0]);

    try {
      CompletenessCheck.checkPeers();
    } catch (Refusal e) {
      session.stopFor(e);
    }
  }

  @Override
  public void executeInstruction(VM vm, ThreadInfo thread, Instruction instruction) {
    Instruction next =
        session.execution().hasStopped() ? null : InstructionFixes.run(thread, instruction);
    if (next != null) {
      thread.skipInstruction(next);
      return;
    }
    try {
      Origin origin = Frames.originOf(instruction.getMethodInfo());
      if (origin == Origin.SCENARIO) {
        if (!isModelsMonitor(thread, instruction)) {
          SupportCheck.check(instruction);
        }
        scenarioAccesses.before(thread, instruction);
      } else if (origin != Origin.DRIVER) {
        if (thread.getTopFrame() instanceof NativeStackFrame frame) {
          AsciiStrings.checkNative(thread, frame);
        } else if (instruction.getInstructionIndex() == 0) {
          AsciiStrings.checkEntry(instruction.getMethodInfo());
        }
        if (instruction instanceof MONITORENTER) {
          libraryCalls.enterMonitor(thread);
        }
        libraryAccesses.before(thread, instruction);
      }
    } catch (Refusal e) {
      session.refuse(thread, String.valueOf(e.getMessage()));
    }
    if (thread.getExecutedInstructions() > maxInstructions) {
      limit(thread, "a thread ran " + maxInstructions + " instructions without a shared read");
    }
    if (session.execution().hasStopped()) {
      thread.skipInstruction(instruction);
      vm.ignoreState();
    }
  }

  /**
   * A specification's model is sequential: its monitors are always free, and wait() blocks for
   * ever.
   */
  private boolean isModelsMonitor(ThreadInfo thread, Instruction instruction) {
    Histories histories = session.execution().histories();
    if (!histories.isJudging()) {
      return false;
    }
    String called =
        instruction instanceof JVMInvokeInstruction call ? call.getInvokedMethodName() : "";
    if (called.equals("wait()V")) {
      histories.checker().noteWait();
      thread.skipInstruction(
          thread.createAndThrowException(Error.class.getName(), "the model waits"));
      return true;
    }
    if (called.equals("notify()V") || called.equals("notifyAll()V")) {
      thread.getModifiableTopFrame().pop();
      thread.skipInstruction(instruction.getNext());
      return true;
    }
    return instruction instanceof MONITORENTER;
  }

  @Override
  public void methodEntered(VM vm, ThreadInfo thread, MethodInfo method) {
    Origin origin = Frames.originOf(method);
    if (thread.getStackDepth() > MAX_STACK_DEPTH) {
      limit(thread, "calls are nested more than " + MAX_STACK_DEPTH + " deep");
    } else if (method.isClinit()) {
      int statics = Slots.staticsOf(method.getClassInfo());
      session.execution().sideEffects().noteAllocation(session.choices().numberOf(thread), statics);
    } else if (origin == Origin.JDK) {
      libraryCalls.enter(thread, method);
    } else if (method.isSynchronized() && origin == Origin.LIBRARY) {
      libraryCalls.enterMonitor(thread);
    } else if (method.isSynchronized() && !session.execution().histories().isJudging()) {
      session.refuse(thread, "the synchronized method " + method.getBaseName());
    }
  }

  private void limit(ThreadInfo thread, String message) {
    session.execution().reachLimit(message + Frames.place(thread));
  }

  @Override
  public void objectCreated(VM vm, ThreadInfo thread, ElementInfo object) {
    session
        .execution()
        .sideEffects()
        .noteAllocation(session.choices().numberOf(thread), object.getObjectRef());
    session.initialisers().noteAllocation(thread, object.getObjectRef());
  }

  @Override
  public void threadStarted(VM vm, ThreadInfo started) {
    ThreadInfo parent = vm.getCurrentThread();
    if (!started.getClassInfo().getName().equals(Driver.Worker.class.getName())) {
      session.refuse(parent, "a thread that Threads.run did not start");
    } else if (Initialisers.innermost(parent) != null) {
      session.refuse(parent, "Threads.run in a class initialiser");
    } else if (session.execution().histories().isJudging()) {
      session
          .execution()
          .stop(
              Reply.Status.REFUSED,
              "the model of a specification must be sequential and deterministic, but it starts a thread"
                  + Frames.place(parent));
    } else {
      int number = session.choices().numberOf(parent);
      boolean isCopy = started.getThreadObject().getBooleanField("isCopy");
      session.choices().register(session.execution().start(number, isCopy), started);
    }
  }

  @Override
  public void exceptionThrown(VM vm, ThreadInfo thread, ElementInfo thrown) {
    if (SupportCheck.isMissingInJpf(thread, thrown)) {
      session
          .execution()
          .stop(
              Reply.Status.REFUSED,
              "JPF cannot run the code"
                  + Frames.place(thread)
                  + ": "
                  + SupportCheck.describe(thrown));
    }
    session.initialisers().checkThrow(thread, thrown.getClassInfo());
    String fault = modelFaults.ofThrow(thread, thrown);
    if (fault != null) {
      session.refuseUnlessViolated(thread, fault);
    }
  }

  @Override
  public void choiceGeneratorAdvanced(VM vm, ChoiceGenerator<?> generator) {
    vm.getSystemState().putRestorer(this, session.execution().checkpoint()::run);
  }

  @Override
  public void stateAdvanced(Search search) {
    session.completeness().stateAdvanced(search.getVM());
    if (session.execution().hasStopped()) {
      search.terminate();
    } else if (System.nanoTime() - lastReport > NANOS_BETWEEN_REPORTS) {
      session.job().replies().accept(session.execution().reply());
      lastReport = System.nanoTime();
    }
  }

  @Override
  public void searchConstraintHit(Search search) {
    session
        .execution()
        .stop(Reply.Status.LIMITED, "JPF stopped: " + search.getLastSearchConstraint());
  }

  @Override
  public void searchFinished(Search search) {
    session.completeness().searchFinished();
  }
}
