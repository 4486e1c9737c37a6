package dev.jmmcheck.internal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectMethod;

import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.platform.testkit.engine.EngineTestKit;

class EntryPointTest {
  private static final List<String> LOG = new ArrayList<>();

  @BeforeEach
  void clearLog() {
    LOG.clear();
  }

  private static EntryPoint resolve(Class<?> type, String method, String... arguments) {
    return EntryPoint.resolve(
        new Scenario(type.getName(), method, List.of(arguments)), type.getClassLoader());
  }

  static class Parent {
    private void inherited() {
      LOG.add("inherited");
    }
  }

  static class Shapes extends Parent {
    int runs;

    static void main() {
      LOG.add("bare main");
    }

    static void main(String[] args) {
      LOG.add("main " + List.of(args));
      args[0] = "spoiled";
    }

    void fresh() {
      LOG.add("run " + ++runs);
    }

    void overloaded(String a, String b) {
      LOG.add("two " + a + b);
    }

    void overloaded(String... all) {
      LOG.add("many " + all.length);
    }

    void one(String a) {}

    void number(int n) {}

    void fails() throws IOException {
      throw new IOException("as it is");
    }
  }

  @Test
  void callsEachShapeOfMethodAfresh() throws Throwable {
    for (EntryPoint twice :
        List.of(resolve(Shapes.class, "main", "a"), resolve(Shapes.class, "fresh"))) {
      twice.run();
      twice.run();
    }
    resolve(Shapes.class, "overloaded", "a", "b").run();
    resolve(Shapes.class, "overloaded", "a").run();
    resolve(Shapes.class, "inherited").run();

    assertThat(LOG)
        .containsExactly("main [a]", "main [a]", "run 1", "run 1", "two ab", "many 1", "inherited");
  }

  @Test
  void throwsWhatTheMethodThrows() {
    assertThatThrownBy(resolve(Shapes.class, "fails")::run).isExactlyInstanceOf(IOException.class);
  }

  static class Initialised {
    static {
      LOG.add("initialised");
    }

    static void main() {}
  }

  @Test
  void initialisesNoClassBeforeTheFirstRun() throws Throwable {
    EntryPoint entry = resolve(Initialised.class, "main");
    assertThat(LOG).isEmpty();
    entry.run();
    assertThat(LOG).containsExactly("initialised");
  }

  @Retention(RetentionPolicy.RUNTIME)
  @BeforeEach
  @interface Composed {}

  interface Mixin {
    @BeforeEach
    default void mixinBefore() {
      LOG.add("mixinBefore");
    }

    @AfterEach
    default void mixinAfter() {
      LOG.add("mixinAfter");
    }
  }

  abstract static class Base {
    @BeforeAll
    static void baseFirst() {
      LOG.add("baseFirst");
    }

    @AfterAll
    static void baseLast() {
      LOG.add("baseLast");
    }

    @BeforeEach
    void baseBefore() {
      LOG.add("baseBefore");
    }

    @AfterEach
    void baseAfter() {
      LOG.add("baseAfter");
    }

    @BeforeEach
    void switchedOff() {
      LOG.add("switchedOff");
    }
  }

  static class Outer extends Base implements Mixin {
    @BeforeAll
    static void first() {
      LOG.add("first");
    }

    @AfterAll
    static void last() {
      LOG.add("last");
    }

    @BeforeEach
    void zebra() {
      LOG.add("zebra");
    }

    @Composed
    void antelope() {
      LOG.add("antelope");
    }

    @AfterEach
    void yak() {
      LOG.add("yak");
    }

    @AfterEach
    void buffalo() {
      LOG.add("buffalo");
    }

    @Override
    void switchedOff() {
      LOG.add("override");
    }

    @Nested
    class Inner {
      @BeforeAll
      static void innerFirst() {
        LOG.add("innerFirst");
      }

      @AfterAll
      static void innerLast() {
        LOG.add("innerLast");
      }

      @BeforeEach
      void innerBefore() {
        LOG.add("innerBefore");
      }

      @AfterEach
      void innerAfter() {
        LOG.add("innerAfter");
      }

      @Test
      void body() {
        LOG.add("body");
        throw new IllegalStateException("tear down all the same");
      }
    }
  }

  @Test
  void runsTheLifecycleInTheOrderThatJunitDoes() {
    EngineTestKit.engine("junit-jupiter")
        .selectors(selectMethod(Outer.Inner.class, "body"))
        .execute();
    List<String> byJunit = List.copyOf(LOG);
    LOG.clear();

    assertThatThrownBy(resolve(Outer.Inner.class, "body")::run)
        .hasMessage("tear down all the same");

    assertThat(LOG).hasSize(17).isEqualTo(byJunit);
  }

  static class FailsInTearDown {
    @AfterEach
    void check() {
      throw new IllegalStateException("torn down");
    }

    void body() {}
  }

  @Test
  void findsTheLifecycleWithoutJunitOnTheClassPath() throws IOException {
    URL[] testClasses = {getClass().getProtectionDomain().getCodeSource().getLocation()};
    try (var loader = new URLClassLoader(testClasses, ClassLoader.getPlatformClassLoader())) {
      var scenario = new Scenario(FailsInTearDown.class.getName(), "body", List.of());
      assertThatThrownBy(EntryPoint.resolve(scenario, loader)::run).hasMessage("torn down");
    }
  }

  abstract static class Abstract {
    void body() {}
  }

  static class NeedsArgument {
    NeedsArgument(int size) {}

    void body() {}
  }

  static class Injected {
    @BeforeEach
    void setUp(TestInfo info) {}

    void body() {}
  }

  static class WithFolder {
    @TempDir Path folder;

    void body() {}
  }

  static class PerClass {
    @BeforeAll
    void setUp() {}

    void body() {}
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Missing       | body   | no class
      Shapes        | absent | has no method absent
      Shapes        | notify | has no method notify
      Shapes        | one    | takes 1 argument(s), but was given 0
      Shapes        | number | must take nothing, Strings, or one String[]
      Abstract      | body   | is abstract
      NeedsArgument | body   | needs a constructor without parameters
      Injected      | body   | Injected#setUp takes parameters
      WithFolder    | body   | WithFolder.folder is managed by JUnit (@TempDir)
      PerClass      | body   | PerClass#setUp must be static
      """)
  void refusesByName(String type, String method, String reason) {
    var scenario = new Scenario(getClass().getName() + "$" + type, method, List.of());
    assertThatThrownBy(() -> EntryPoint.resolve(scenario, getClass().getClassLoader()))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(reason);
  }
}
