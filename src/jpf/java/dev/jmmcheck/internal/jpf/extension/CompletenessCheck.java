package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.host.Execution;
import dev.jmmcheck.internal.jpf.host.Reply;
import dev.jmmcheck.internal.scenario.Refusal;
import gov.nasa.jpf.vm.ChoiceGenerator;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.ClassLoaderInfo;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.VM;
import java.util.TreeSet;

/**
 * JPF reports "no errors detected" after many runs that checked little or nothing. So a search
 * counts as exhaustive only if every choice that was offered is accounted for.
 */
final class CompletenessCheck {
  private final Execution execution;
  private final Choices choices;
  private boolean searched;
  private boolean finished;
  // JPF's own first choice, of the main thread, is open from the start.
  private long openChoices = 1;

  private long ignoredStates;

  CompletenessCheck(Execution execution, Choices choices) {
    this.choices = choices;
    this.execution = execution;
  }

  /** Without its peer, a method of the layer would run its own body, unseen. */
  static void checkPeers() {
    for (String name : new TreeSet<>(LayerPeer.CLASSES)) {
      ClassInfo type = ClassLoaderInfo.getSystemResolvedClassInfo(name);
      for (MethodInfo method : type.getDeclaredMethodInfos()) {
        if (LayerPeer.intercepts(method) && !method.isMJI()) {
          throw new Refusal("JPF did not find the native peer of " + name);
        }
      }
    }
  }

  void stateAdvanced(VM vm) {
    searched = true;
    openChoices--;
    if (vm.isIgnoredState() && ++ignoredStates != choices.droppedStates()) {
      refuse("JPF left out a part of its search, as another listener told it to");
    }
    if (vm.isIgnoredState() || execution.hasStopped()) {
      return;
    }
    ChoiceGenerator<?> next = vm.getNextChoiceGenerator();
    if (vm.getPendingException() != null) {
      refuse(
          "JPF cannot run the scenario: "
              + vm.getPendingException().getExceptionClassname()
              + ": "
              + vm.getPendingException().getDetails());
    } else if (next == null || !Choices.isOurs(next) || next.getCascadedParent() != null) {
      refuse("JPF left an execution before its end" + Frames.place(vm.getCurrentThread()));
    } else if (vm.isNewState()) {
      openChoices += next.getTotalNumberOfChoices();
      if (execution.threadStates().mainHasEnded()) {
        execution.countComplete();
      }
    }
  }

  void searchFinished() {
    finished = true;
  }

  void conclude() {
    Reply totals = execution.reply();
    if (!searched) {
      refuse("JPF did not start its search");
    } else if (!finished || openChoices != 0 || totals.executions() == 0) {
      refuse("JPF ended its search early");
    } else {
      execution.exhaust();
    }
  }

  private void refuse(String message) {
    execution.stop(Reply.Status.REFUSED, message);
  }
}
