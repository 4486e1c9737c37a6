package dev.jmmcheck.junit;

import dev.jmmcheck.internal.check.RequestedReplay;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.scenario.EntryPoint;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.trace.Spelling;
import java.util.Optional;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * With {@code -Djmmcheck.replay}, runs one execution of the trace's check, and skips the others.
 */
final class ReplayExtension implements ExecutionCondition, AfterTestExecutionCallback {
  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext test) {
    try {
      Optional<RequestedReplay> replay = RequestedReplay.read();
      if (replay.isPresent() && !replay.get().isOf(ModelCheckExtension.targetOf(test).scenario())) {
        Scenario wanted = replay.get().trace().scenario();
        // A trace of no known method would skip every check, and the build would pass.
        EntryPoint.resolve(wanted, ModelCheckExtension.targetOf(test).classes());
        String name = Spelling.printable(wanted.className() + "#" + wanted.methodName());
        return ConditionEvaluationResult.disabled(replay.get().file() + " is a trace of " + name);
      }
    } catch (Refusal refusal) {
      return ConditionEvaluationResult.enabled("it fails later, where JUnit reports it plainly");
    }
    return ConditionEvaluationResult.enabled("no other check is being replayed");
  }

  /** JUnit's time-outs cover the test method but not this, so none fires at a breakpoint. */
  @Override
  public void afterTestExecution(ExtensionContext test) {
    if (test.getExecutionException().isPresent()) {
      return;
    }
    try {
      Optional<RequestedReplay> requested = RequestedReplay.read();
      if (requested.isPresent()) {
        replay(requested.get(), test);
      }
    } catch (Refusal refusal) {
      throw ModelCheckExtension.cannotCheck(test, String.valueOf(refusal.getMessage()));
    }
  }

  private static void replay(RequestedReplay replay, ExtensionContext test) {
    Target target = ModelCheckExtension.targetOf(test);
    if (!replay.isOf(target.scenario())) {
      String name =
          Spelling.printable(
              replay.trace().scenario().className() + "#" + replay.trace().scenario().methodName());
      throw new Refusal(
          replay.file() + " is a trace of " + name + ", which is not among these tests");
    }
    ModelCheck annotation = ModelCheckExtension.annotationOf(test);
    var expectation = new Expectation(annotation);
    System.out.println(
        expectation.require(replay.run(target, ModelCheckExtension.commonOptions(annotation))));
  }
}
