package dev.jmmcheck.internal.jpf;

import dev.jmmcheck.internal.scenario.Refusal;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Skips a test, with the reason, where JPF is not found. */
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(NeedsJpf.Condition.class)
public @interface NeedsJpf {
  /** Looks where a check would. */
  final class Condition implements ExecutionCondition {
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      try {
        return ConditionEvaluationResult.enabled("JPF is in " + Runs.install().core());
      } catch (Refusal e) {
        return ConditionEvaluationResult.disabled(e.getMessage());
      }
    }
  }
}
