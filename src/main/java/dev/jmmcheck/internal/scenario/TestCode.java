package dev.jmmcheck.internal.scenario;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells the test from the code under test. The test is the scenario's top-level class with all that
 * is nested in it, Awaitility and Mockito. A JUnit test's supertypes count too; those of another
 * scenario may well be what it tests.
 */
public final class TestCode {
  private static final String AWAITILITY = "org.awaitility.";
  private static final String SCALA_PROMISE = "scala.concurrent.impl.Promise$DefaultPromise";
  private static final String MOCKITO = "org.mockito.";

  private final List<String> classes = new ArrayList<>();
  private final Map<Class<?>, Boolean> answers = new HashMap<>();

  public TestCode(EntryPoint entryPoint) {
    boolean inherits =
        new Annotations().on(entryPoint.method()).stream().anyMatch(TestCode::marksJunitTest);
    for (Class<?> level = entryPoint.type(); level != null; level = enclosingClassOf(level)) {
      classes.add(level.getName());
      if (inherits) {
        Hierarchy.types(level, Hierarchy.Order.SUBCLASS_FIRST)
            .forEach(supertype -> classes.add(supertype.getName()));
      }
    }
  }

  public static boolean isAwaitility(String binaryName) {
    return binaryName.startsWith(AWAITILITY);
  }

  /** Whether the class makes the timed waits of Scala's {@code Await}, on behalf of its caller. */
  public static boolean waitsForCaller(Class<?> type) {
    return type.getName().equals(SCALA_PROMISE);
  }

  /** Whether a rewritten class is part of the test. */
  public boolean includes(Class<?> type) {
    return answers.computeIfAbsent(type, unused -> includes(type.getName()));
  }

  private boolean includes(String name) {
    return isAwaitility(name)
        || name.startsWith(MOCKITO)
        || classes.stream().anyMatch(own -> name.equals(own) || name.startsWith(own + "$"));
  }

  private static @Nullable Class<?> enclosingClassOf(Class<?> type) {
    try {
      return type.getEnclosingClass();
    } catch (LinkageError missing) {
      return null;
    }
  }

  private static boolean marksJunitTest(String annotation) {
    return annotation.startsWith("org.junit.")
        || annotation.equals("dev.jmmcheck.junit.ModelCheck");
  }
}
