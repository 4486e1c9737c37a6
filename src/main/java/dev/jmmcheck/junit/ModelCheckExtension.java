package dev.jmmcheck.junit;

import dev.jmmcheck.Engine;
import dev.jmmcheck.Model;
import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.EngineKind;
import dev.jmmcheck.internal.check.Options;
import dev.jmmcheck.internal.check.RequestedReplay;
import dev.jmmcheck.internal.check.Setting;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.scenario.EntryPoint;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.ScenarioMethods;
import dev.jmmcheck.internal.trace.Assumption;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.platform.commons.support.AnnotationSupport;
import org.opentest4j.TestAbortedException;

/** Runs a check in place of a {@link ModelCheck} method. */
final class ModelCheckExtension implements BeforeEachCallback, InvocationInterceptor {
  /** Refuses here, where no other extension can skip the refusal or handle its exception. */
  @Override
  public void beforeEach(ExtensionContext test) {
    try {
      TestShape.requireRepeatable(test);
      Target target = targetOf(test);
      EntryPoint.resolve(target.scenario(), target.classes());
    } catch (Refusal refusal) {
      throw cannotCheck(test, String.valueOf(refusal.getMessage()));
    }
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext test) {
    invocation.skip(); // It runs in every execution instead.
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext test) {
    invocation.skip();
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext test) {
    invocation.skip();
    ModelCheck annotation = annotationOf(test);
    try {
      var expectation = new Expectation(annotation);
      if (RequestedReplay.isRequested()) {
        return; // ReplayExtension takes over.
      }
      Target target = targetOf(test);
      List<String> shards = new ArrayList<>();
      for (Options options : optionsOf(annotation)) {
        Conclusion conclusion = check(target, options, expectation);
        if (ShardedTests.isLeftToMerge(conclusion)) {
          shards.add(conclusion.headline() + ", in shard " + options.division().shard());
        } else {
          System.out.println(expectation.require(conclusion));
        }
      }
      if (!shards.isEmpty()) {
        throw new TestAbortedException(String.join("\n", shards));
      }
    } catch (Refusal refusal) {
      throw cannotCheck(test, String.valueOf(refusal.getMessage()));
    }
  }

  /** What the test expects may be just what a guard leaves out. */
  private static Conclusion check(Target target, Options options, Expectation expectation) {
    Conclusion conclusion = ShardedTests.conclude(target, options, expectation);
    if (conclusion.shard() == null
        && expectation.isMissingFrom(conclusion)
        && conclusion.findings().notes().contains(Assumption.TIME_OUTS.note())) {
      Conclusion strict = Conclusion.check(target, options.undivided().withStrictTimeouts(true));
      return expectation.isMissingFrom(strict) ? conclusion : strict;
    }
    return conclusion;
  }

  static ModelCheck annotationOf(ExtensionContext test) {
    return AnnotationSupport.findAnnotation(test.getRequiredTestMethod(), ModelCheck.class)
        .orElseThrow();
  }

  static Target targetOf(ExtensionContext test) {
    Class<?> type = test.getRequiredTestClass();
    return Target.of(type, ScenarioMethods.nameOf(test.getRequiredTestMethod(), type), List.of());
  }

  static RuntimeException cannotCheck(ExtensionContext test, String reason) {
    return new ExtensionConfigurationException(
        "cannot check " + test.getRequiredTestMethod().getName() + ": " + reason);
  }

  /** One set of options for each engine and model that the annotation names. */
  private static List<Options> optionsOf(ModelCheck annotation) {
    Options common = commonOptions(annotation);
    List<Options> byEngine = new ArrayList<>();
    for (Engine engine : annotation.engine()) {
      byEngine.add(common.withEngine(EngineKind.valueOf(engine.name())));
    }
    if (byEngine.isEmpty()) {
      byEngine.add(common);
    }
    List<Options> byModel = new ArrayList<>();
    for (Options options : byEngine) {
      for (Model model : annotation.model()) {
        byModel.add(options.withModel(MemoryModel.valueOf(model.name())));
      }
    }
    return byModel.isEmpty() ? byEngine : byModel;
  }

  static Options commonOptions(ModelCheck annotation) {
    Options options = Setting.read(System.getProperties());
    try {
      if (!annotation.site().isEmpty()) {
        options = options.withSite(Path.of(annotation.site()));
      }
      if (annotation.allowRaces()) {
        options = options.withAllRacesAllowed(true);
      }
      for (String field : annotation.allowRace()) {
        options = options.withRaceAllowed(field);
      }
      if (annotation.spuriousWakeups()) {
        options = options.withSpuriousWakeups(true);
      }
      if (annotation.strictTimeouts()) {
        options = options.withStrictTimeouts(true);
      }
      for (boolean explored : annotation.loadBuffering()) {
        options = options.withLoadBuffering(explored);
      }
      if (annotation.failOnNotes()) {
        options = options.withFailOnNotes(true);
      }
      if (annotation.symmetry()) {
        options = options.withSymmetry(true);
      }
      if (annotation.workers() != 0) {
        options = options.withWorkers(annotation.workers());
      }
      if (annotation.timeout() != 0) {
        options = options.withTimeout(Duration.ofSeconds(annotation.timeout()));
      }
      if (annotation.maxEvents() != 0) {
        options = options.withMaxEvents(annotation.maxEvents());
      }
      if (annotation.loopBound() != 0) {
        options = options.withLoopBound(annotation.loopBound());
      }
      if (annotation.samples() != 0) {
        options = options.withSamples(annotation.samples());
      }
      if (annotation.seed() != 0) {
        options = options.withSeed(annotation.seed());
      }
      if (!annotation.checkpoint().isEmpty()) {
        options =
            options.withDivision(
                options.division().withCheckpoint(Path.of(annotation.checkpoint())));
      }
      if (!annotation.spark().isEmpty()) {
        options = options.withDivision(options.division().withSpark(annotation.spark()));
      }
      if (!annotation.traces().isEmpty()) {
        options = options.withTraces(Path.of(annotation.traces()));
      }
      return options;
    } catch (IllegalArgumentException e) {
      throw new Refusal("bad option in @ModelCheck: " + e.getMessage(), e);
    }
  }
}
