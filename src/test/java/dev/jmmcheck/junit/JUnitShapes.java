package dev.jmmcheck.junit;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.fail;

import dev.jmmcheck.memory.Threads;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.ClassTemplate;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ClassTemplateInvocationContext;
import org.junit.jupiter.api.extension.ClassTemplateInvocationContextProvider;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;
import org.junit.jupiter.api.extension.TestInstancePreDestroyCallback;
import org.junit.jupiter.api.extension.TestWatcher;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Ways to write a JUnit test that a check could get wrong. Where a class has both, {@code plain} is
 * an ordinary test and {@code checked} a model check with the same body.
 */
final class JUnitShapes {
  /** An extension sets this on JUnit's copy of the class, which no execution sees. */
  static boolean broken;

  private JUnitShapes() {}

  static void body() {
    assertFalse(broken);
  }

  public static class SetsUp implements BeforeEachCallback {
    @Override
    public void beforeEach(ExtensionContext context) {
      broken = true;
    }
  }

  static class Intercepts implements InvocationInterceptor {
    @Override
    public void interceptTestMethod(
        Invocation<Void> invocation,
        ReflectiveInvocationContext<Method> call,
        ExtensionContext context)
        throws Throwable {
      broken = true;
      invocation.proceed();
    }
  }

  static class PreConstructs implements TestInstancePreConstructCallback {
    @Override
    public void preConstructTestInstance(
        TestInstanceFactoryContext factory, ExtensionContext context) {
      broken = true;
    }
  }

  static class Verifies implements AfterEachCallback {
    @Override
    public void afterEach(ExtensionContext context) {
      body();
    }
  }

  static class VerifiesAtOnce implements AfterTestExecutionCallback {
    @Override
    public void afterTestExecution(ExtensionContext context) {
      body();
    }
  }

  static class VerifiesLast implements TestInstancePreDestroyCallback {
    @Override
    public void preDestroyTestInstance(ExtensionContext context) {
      body();
    }
  }

  public static class Watches implements TestWatcher {}

  static class WatchesAndSetsUp extends SetsUp implements TestWatcher {}

  static class Resolves implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == String.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return "";
    }
  }

  /** The extension is on the class. */
  @ExtendWith(SetsUp.class)
  static class OnClass {
    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** The extension is on the method. */
  static class OnMethod {
    @ExtendWith(SetsUp.class)
    @Test
    void plain() {
      body();
    }

    @ExtendWith(SetsUp.class)
    @ModelCheck
    void checked() {
      body();
    }
  }

  @ExtendWith(SetsUp.class)
  interface Marked {}

  /** The extension is on an interface. */
  static class OnInterface implements Marked {
    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  @ExtendWith(SetsUp.class)
  abstract static class Base {}

  /** The class's own annotation does not replace the inherited one. */
  @ExtendWith(Watches.class)
  static class OnSuperclass extends Base {
    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @ExtendWith({Watches.class, Intercepts.class})
  @interface Composed {}

  /** The extension is on an annotation. */
  @Composed
  static class OnAnnotation {
    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** The extension is on a field. */
  static class OnField {
    @ExtendWith(SetsUp.class)
    static int unused;

    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** The extension is on a parameter of the constructor. */
  @ExtendWith(Resolves.class)
  static class OnConstructorParameter {
    OnConstructorParameter(@ExtendWith(SetsUp.class) String unused) {}

    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** The extension is on a parameter of a lifecycle method. */
  @ExtendWith(Resolves.class)
  static class OnLifecycleParameter {
    @AfterEach
    void tearDown(@Composed String unused) {}

    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** The extension is on the enclosing class. */
  @ExtendWith(Intercepts.class)
  static class OnEnclosingClass {
    @Nested
    class Inner {
      @Test
      void plain() {
        body();
      }

      @ModelCheck
      void checked() {
        body();
      }
    }
  }

  /** The extension is the value of a field. */
  static class InField {
    @RegisterExtension final SetsUp extension = new SetsUp();

    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** The field's type is harmless, and its value is not. */
  static class InFieldOfHarmlessType {
    @RegisterExtension static final TestWatcher WATCHER = new WatchesAndSetsUp();

    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  interface HasField {
    @RegisterExtension Extension EXTENSION = new SetsUp();
  }

  /** The field is in an interface of the enclosing class. */
  static class InInheritedField implements HasField {
    @Nested
    class Inner {
      @Test
      void plain() {
        body();
      }

      @ModelCheck
      void checked() {
        body();
      }
    }
  }

  static class HasHiddenField {
    @RegisterExtension static final TestWatcher WATCHER = new WatchesAndSetsUp();
  }

  /** A field of the same name hides the one with the extension. */
  static class InHiddenField extends HasHiddenField {
    static final TestWatcher WATCHER = new Watches();

    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** The field no longer holds the extension that JUnit took from it. */
  static class InReassignedField {
    @RegisterExtension static TestWatcher watcher = new WatchesAndSetsUp();

    @BeforeAll
    static void replace() {
      watcher = new Watches();
    }

    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** An interceptor wraps the test. */
  @ExtendWith(Intercepts.class)
  static class Interceptor {
    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** An extension acts before the instance is made. */
  @ExtendWith(PreConstructs.class)
  static class BeforeConstruction {
    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** An extension asserts on what the test left behind. */
  @ExtendWith(Verifies.class)
  static class AfterEachVerifier {
    @Test
    void plain() {
      broken = true;
    }

    @ModelCheck
    void checked() {
      broken = true;
    }
  }

  /** The same, before the tear-down methods. */
  @ExtendWith(VerifiesAtOnce.class)
  static class AfterExecutionVerifier {
    @Test
    void plain() {
      broken = true;
    }

    @ModelCheck
    void checked() {
      broken = true;
    }
  }

  /** The same, when the instance is dropped. */
  @ExtendWith(VerifiesLast.class)
  static class PreDestroyVerifier {
    @Test
    void plain() {
      broken = true;
    }

    @ModelCheck
    void checked() {
      broken = true;
    }
  }

  static class Variants implements ClassTemplateInvocationContextProvider {
    @Override
    public boolean supportsClassTemplate(ExtensionContext context) {
      return true;
    }

    @Override
    public Stream<ClassTemplateInvocationContext> provideClassTemplateInvocationContexts(
        ExtensionContext context) {
      return Stream.of(
          new ClassTemplateInvocationContext() {
            @Override
            public List<Extension> getAdditionalExtensions() {
              return List.of(new SetsUp());
            }
          });
    }
  }

  /** A class template adds the extension. */
  @ClassTemplate
  @ExtendWith(Variants.class)
  static class Template {
    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** The template is the enclosing class. */
  @ClassTemplate
  @ExtendWith(Variants.class)
  static class EnclosingTemplate {
    @Nested
    class Inner {
      @Test
      void plain() {
        body();
      }

      @ModelCheck
      void checked() {
        body();
      }
    }
  }

  /** JUnit sets a field of the instance. */
  @ParameterizedClass
  @ValueSource(booleans = true)
  static class ParameterField {
    @Parameter boolean value;

    @Test
    void plain() {
      assertFalse(value);
    }

    @ModelCheck
    void checked() {
      assertFalse(value);
    }
  }

  /** Has no extension, unless one is detected. */
  static class Bare {
    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  static class Swallows implements TestExecutionExceptionHandler {
    @Override
    public void handleTestExecutionException(ExtensionContext context, Throwable thrown) {}
  }

  static class Skips implements InvocationInterceptor {
    @Override
    public void interceptTestMethod(
        Invocation<Void> invocation,
        ReflectiveInvocationContext<Method> call,
        ExtensionContext context) {
      invocation.skip();
    }
  }

  /** A handler would swallow a violation, and a refusal too if the test method threw it. */
  @ExtendWith(Swallows.class)
  static class Swallowed {
    @ModelCheck
    void checked() {
      fail();
    }
  }

  /** An outer interceptor would keep the check from running. */
  @ExtendWith(Skips.class)
  static class Skipped {
    @ModelCheck
    void checked() {
      fail();
    }
  }

  /** JUnit would run the method as a factory alone. */
  static class Factory {
    @ModelCheck
    @TestFactory
    List<DynamicTest> checked() {
      return List.of();
    }
  }

  /** The enclosing instance's lifecycle runs. */
  static class Outer {
    @BeforeEach
    void set() {
      broken = true;
    }

    @Nested
    class Inner {
      @Test
      void plain() {
        body();
      }

      @ModelCheck
      void checked() {
        body();
      }
    }
  }

  interface Defaults {
    @BeforeEach
    default void set() {
      broken = true;
    }
  }

  /** An interface's lifecycle runs. */
  static class DefaultMethods implements Defaults {
    @Test
    void plain() {
      body();
    }

    @ModelCheck
    void checked() {
      body();
    }
  }

  /** A failure of the tear-down counts. */
  static class AfterEachFails {
    @AfterEach
    void tearDown() {
      fail();
    }

    @Test
    void plain() {}

    @ModelCheck
    void checked() {}
  }

  /** JUnit calls the test on another thread. */
  static class SeparateThread {
    @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    @Test
    void plain() {
      fail();
    }

    @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    @ModelCheck
    void checked() {
      fail();
    }
  }

  /** An assertion that collects failures cannot swallow a race. */
  static class AssertAll {
    @ModelCheck
    void checked() {
      int[] count = {0};
      assertAll(() -> Threads.run(() -> count[0]++, () -> count[0]++));
    }
  }

  /** Nor can one that expects any throwable. */
  static class AssertThrows {
    @ModelCheck
    void checked() {
      int[] count = {0};
      assertThrows(
          Throwable.class,
          () -> {
            Threads.run(() -> count[0]++, () -> count[0]++);
            throw new Exception();
          });
    }
  }

  /** Conditions, watchers, resolvers and JUnit's own annotations leave the check as it is. */
  @Tag("harmless")
  @Timeout(600)
  @EnabledForJreRange(min = JRE.JAVA_17)
  @ExtendWith(Resolves.class)
  static class Harmless {
    @RegisterExtension
    @Order(1)
    static final TestWatcher WATCHER = new Watches();

    @ModelCheck
    void passes() {}

    @ModelCheck
    void fails() {
      fail();
    }

    @Disabled
    @ModelCheck
    void disabled() {
      fail();
    }
  }

  /** As a scenario's name, {@code main} means the launcher's method. */
  static class NamedMain {
    @ModelCheck
    void main() {
      fail("the annotated one");
    }

    public static void main(String[] arguments) {}
  }

  /** An overload takes an array. */
  static class Overloaded {
    @ModelCheck
    void checked() {
      fail("the annotated one");
    }

    void checked(String[] arguments) {}
  }

  interface HasStaticNamesake {
    static void checked() {}
  }

  /** An interface has a static method of the inherited check's name. */
  static class StaticNamesake extends Overloaded implements HasStaticNamesake {}

  interface HasCheck {
    @ModelCheck
    default void main() {
      fail("the annotated one");
    }
  }

  /** The check is a default method, and the class has an overload. */
  static class InheritedMain implements HasCheck {
    public static void main(String... arguments) {}
  }
}
