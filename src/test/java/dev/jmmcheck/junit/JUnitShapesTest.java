package dev.jmmcheck.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.jmmcheck.internal.check.Conclusion;
import dev.jmmcheck.internal.check.Setting;
import dev.jmmcheck.internal.check.Target;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceFile;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;

class JUnitShapesTest {
  private static final String AUTODETECTION = "junit.jupiter.extensions.autodetection.";

  private final Properties originalProperties = System.getProperties();

  @TempDir Path folder;

  private enum Ending {
    PASSED,
    FAILED,
    REFUSED,
    SKIPPED
  }

  private record Run(String method, Ending ending, String message) {}

  @BeforeEach
  void useOwnProperties() {
    System.setProperties((Properties) originalProperties.clone());
    System.setProperty("jmmcheck.traces", folder.toString());
    System.setProperty("jmmcheck.engine", "embedded");
    System.setProperty("jmmcheck.workers", "1");
    JUnitShapes.broken = false;
  }

  @AfterEach
  void restoreProperties() {
    System.setProperties(originalProperties);
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        JUnitShapes.OnClass.class,
        JUnitShapes.OnMethod.class,
        JUnitShapes.OnInterface.class,
        JUnitShapes.OnSuperclass.class,
        JUnitShapes.OnAnnotation.class,
        JUnitShapes.OnField.class,
        JUnitShapes.OnConstructorParameter.class,
        JUnitShapes.OnLifecycleParameter.class,
        JUnitShapes.OnEnclosingClass.class,
        JUnitShapes.InField.class,
        JUnitShapes.InFieldOfHarmlessType.class,
        JUnitShapes.InInheritedField.class,
        JUnitShapes.InHiddenField.class,
        JUnitShapes.InReassignedField.class,
        JUnitShapes.Interceptor.class,
        JUnitShapes.BeforeConstruction.class,
        JUnitShapes.AfterEachVerifier.class,
        JUnitShapes.AfterExecutionVerifier.class,
        JUnitShapes.PreDestroyVerifier.class,
        JUnitShapes.Template.class,
        JUnitShapes.EnclosingTemplate.class,
        JUnitShapes.ParameterField.class
      })
  void refusesAnExtensionThatFailsThePlainTwin(Class<?> shape) {
    assertThat(endings(run(shape))).containsExactlyInAnyOrder("plain FAILED", "checked REFUSED");
  }

  @ParameterizedTest
  @ValueSource(
      classes = {JUnitShapes.Swallowed.class, JUnitShapes.Skipped.class, JUnitShapes.Factory.class})
  void nothingHidesTheRefusal(Class<?> shape) {
    assertThat(endings(run(shape))).containsExactly("checked REFUSED");
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        JUnitShapes.Outer.class,
        JUnitShapes.DefaultMethods.class,
        JUnitShapes.AfterEachFails.class,
        JUnitShapes.SeparateThread.class,
        AssumptionShapes.AssumeThenAfter.class,
        AssumptionShapes.FailThenAssume.class,
        AssumptionShapes.AssumeThenOuterAfter.class
      })
  void failsAsThePlainTwinDoes(Class<?> shape) {
    assertThat(endings(run(shape))).containsExactlyInAnyOrder("plain FAILED", "checked FAILED");
  }

  @ParameterizedTest
  @ValueSource(classes = {JUnitShapes.AssertAll.class, JUnitShapes.AssertThrows.class})
  void anAssertionSwallowsNoRace(Class<?> shape) {
    assertThat(run(shape))
        .singleElement()
        .extracting(Run::message)
        .asString()
        .contains("data-race");
  }

  @Test
  void harmlessExtensionsChangeNothing() {
    assertThat(endings(run(JUnitShapes.Harmless.class)))
        .containsExactlyInAnyOrder("passes PASSED", "fails FAILED");
  }

  /** The plain twin shows whether JUnit has applied the extension. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      SetsUp  | true  |                    |                      | FAILED | REFUSED
      SetsUp  | false |                    |                      | PASSED | PASSED
      Watches | true  |                    |                      | PASSED | PASSED
      SetsUp  | true  | x.Y, *Shapes.Sets* |                      | FAILED | REFUSED
      SetsUp  | true  | other.*            |                      | PASSED | PASSED
      SetsUp  | true  |                    | *.JUnitShapes.SetsUp | PASSED | PASSED
      SetsUp  | true  |                    | *SetsUp*             | FAILED | REFUSED
      """)
  void refusesADetectedExtensionJustWhenJunitAppliesIt(
      String extension,
      String enabled,
      String include,
      String exclude,
      Ending plain,
      Ending checked)
      throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(
        services.resolve(Extension.class.getName()), JUnitShapes.class.getName() + "$" + extension);
    Map<String, String> settings =
        Map.of(
            AUTODETECTION + "enabled",
            enabled,
            AUTODETECTION + "include",
            include == null ? "*" : include,
            AUTODETECTION + "exclude",
            exclude == null ? "none" : exclude);
    Thread thread = Thread.currentThread();
    ClassLoader original = thread.getContextClassLoader();
    try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, original)) {
      thread.setContextClassLoader(loader);
      assertThat(endings(run(JUnitShapes.Bare.class, settings)))
          .containsExactlyInAnyOrder("plain " + plain, "checked " + checked);
    } finally {
      thread.setContextClassLoader(original);
    }
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        JUnitShapes.NamedMain.class,
        JUnitShapes.Overloaded.class,
        JUnitShapes.StaticNamesake.class,
        JUnitShapes.InheritedMain.class
      })
  void checksAndReplaysTheAnnotatedMethod(Class<?> shape) throws IOException {
    assertThat(run(shape))
        .singleElement()
        .extracting(Run::message)
        .asString()
        .contains("the annotated one")
        .containsPattern("-Dtest='[\\w.$]+#(main|checked)' ");
    Path file;
    try (Stream<Path> saved = Files.list(folder)) {
      file = saved.findFirst().orElseThrow();
    }

    Trace trace = TraceFile.read(file);
    Target target = Target.of(trace.scenario(), shape.getClassLoader(), List.of());
    assertThat(Conclusion.replay(target, Setting.read(new Properties()), trace, file).report())
        .contains("the annotated one");

    System.setProperty("jmmcheck.replay", file.toString());
    assertThat(run(shape))
        .singleElement()
        .extracting(Run::message)
        .asString()
        .contains("in the replayed execution", "the annotated one");
  }

  @ParameterizedTest
  @ValueSource(classes = {AssumptionShapes.AssumeFirst.class, AssumptionShapes.AssumeInSetUp.class})
  void anAssumptionThatEndsTheOnlyExecutionSkips(Class<?> shape) {
    assertThat(endings(run(shape))).containsExactly("checked SKIPPED");
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        AssumptionShapes.AssumeHidesThread.class,
        AssumptionShapes.AssumeHidesLaterThread.class,
        AssumptionShapes.AssumeHidesExecution.class,
        AssumptionShapes.AssumeHidesSpuriousFailure.class
      })
  void anAssumptionHidesNoFailure(Class<?> shape) {
    assertThat(run(shape))
        .extracting(Run::ending)
        .isNotEmpty()
        .isSubsetOf(Ending.FAILED, Ending.REFUSED);
  }

  @Test
  void anAssumptionIsNotTheExpectedViolation() {
    assertThat(run(AssumptionShapes.AssumeAsExpected.class))
        .hasSize(3)
        .allMatch(run -> run.message().contains("a failed assumption ended the search"));
  }

  private static List<String> endings(List<Run> runs) {
    return runs.stream().map(run -> run.method() + " " + run.ending()).toList();
  }

  private static List<Run> run(Class<?> shape) {
    return run(shape, Map.of());
  }

  /** Every method that JUnit has started, as a test or as a factory. */
  private static List<Run> run(Class<?> shape, Map<String, String> settings) {
    return EngineTestKit.engine("junit-jupiter")
        .configurationParameters(settings)
        .selectors(selectClass(shape))
        .execute()
        .allEvents()
        .finished()
        .filter(event -> event.getTestDescriptor().getDisplayName().endsWith("()"))
        .map(
            event ->
                toRun(
                    event.getTestDescriptor().getDisplayName().replace("()", ""),
                    event.getRequiredPayload(TestExecutionResult.class)))
        .toList();
  }

  private static Run toRun(String method, TestExecutionResult result) {
    Throwable thrown = result.getThrowable().orElse(null);
    Ending ending =
        switch (result.getStatus()) {
          case SUCCESSFUL -> Ending.PASSED;
          case ABORTED -> Ending.SKIPPED;
          case FAILED ->
              thrown instanceof ExtensionConfigurationException ? Ending.REFUSED : Ending.FAILED;
        };
    return new Run(method, ending, String.valueOf(thrown));
  }
}
