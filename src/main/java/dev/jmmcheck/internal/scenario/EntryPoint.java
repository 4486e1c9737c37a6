package dev.jmmcheck.internal.scenario;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A scenario's method, ready to be called once in each execution, with its JUnit lifecycle. */
public final class EntryPoint {
  private final Method method;
  private final String[] arguments;
  private final boolean takesArray;
  // Both run from the outermost class to the scenario's own.
  private final List<Lifecycle> lifecycles = new ArrayList<>();
  private final List<Constructor<?>> constructors = new ArrayList<>();
  private final List<Call> calls;

  private final Class<?> type;

  private EntryPoint(Class<?> type, Scenario scenario) {
    this.type = type;
    method = ScenarioMethods.select(type, scenario);
    method.setAccessible(true);
    arguments = scenario.arguments().toArray(new String[0]);
    takesArray = ScenarioMethods.takesArray(method);
    var annotations = new Annotations();
    if (Modifier.isStatic(method.getModifiers())) {
      lifecycles.add(Lifecycle.of(type, annotations));
    } else {
      for (Class<?> level = type; level != null; level = outerInstanceClass(level)) {
        lifecycles.add(0, Lifecycle.of(level, annotations));
        constructors.add(0, constructorOf(level));
      }
    }
    calls = listCalls();
  }

  /**
   * Finds the scenario's method among the classes of a loader, and initialises none of them.
   *
   * @throws Refusal if there is no such method, or it cannot be run afresh in each execution
   */
  public static EntryPoint resolve(Scenario scenario, ClassLoader classes) {
    String name = scenario.className();
    try {
      Class<?> type = Class.forName(name, false, classes);
      if (type.isArray() || Hierarchy.isInJdk(type)) {
        throw new Refusal(name + " belongs to the JDK, so it cannot be a scenario");
      }
      return new EntryPoint(type, scenario);
    } catch (ClassNotFoundException e) {
      throw new Refusal("no class " + name + " on the class path", e);
    } catch (NoClassDefFoundError e) {
      throw new Refusal(
          name + " needs a class that is not on the class path: " + e.getMessage(), e);
    } catch (LinkageError | InaccessibleObjectException | SecurityException e) {
      throw new Refusal("cannot load " + name + ": " + e, e);
    }
  }

  Class<?> type() {
    return type;
  }

  Method method() {
    return method;
  }

  /**
   * Runs the scenario once, on a new instance if it needs one, and throws its first failure. As in
   * JUnit, a failed assumption gives way to a later failure.
   */
  public void run() throws Throwable {
    var instances = new Object[constructors.size()];
    Throwable failure = null;
    int firstFailed = calls.size();
    for (int number = 0; number < calls.size(); number++) {
      Call call = calls.get(number);
      try {
        if (call.dueFrom <= firstFailed) {
          make(call, instances);
        }
      } catch (Throwable thrown) {
        firstFailed = Math.min(firstFailed, number);
        // Not added as suppressed: an engine may end every execution with one shared throwable.
        if (failure == null || (isFailedAssumption(failure) && !isFailedAssumption(thrown))) {
          failure = thrown;
        }
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  /**
   * One of the calls that {@link #run} makes.
   *
   * @param level which instance is made or called, from the outermost; -1 for a static method
   * @param dueFrom the call is left out if a call before this number has failed
   */
  public record Call(Executable target, int level, int dueFrom) {}

  /** What {@link #run} does, as a list, for an engine that runs the scenario in another VM. */
  public List<Call> calls() {
    return calls;
  }

  private List<Call> listCalls() {
    List<Call> calls = new ArrayList<>();
    List<Call> tearDowns = new ArrayList<>();
    for (Lifecycle lifecycle : lifecycles) {
      open(lifecycle.beforeAll(), lifecycle.afterAll(), -1, calls, tearDowns);
    }
    for (int level = 0; level < constructors.size(); level++) {
      calls.add(new Call(constructors.get(level), level, calls.size()));
    }
    for (int level = 0; level < constructors.size(); level++) {
      Lifecycle lifecycle = lifecycles.get(level);
      open(lifecycle.beforeEach(), lifecycle.afterEach(), level, calls, tearDowns);
    }
    calls.add(new Call(method, constructors.size() - 1, calls.size()));
    calls.addAll(tearDowns);
    return List.copyOf(calls);
  }

  private static void open(
      List<Method> before, List<Method> after, int level, List<Call> calls, List<Call> tearDowns) {
    tearDowns.addAll(0, after.stream().map(call -> new Call(call, level, calls.size())).toList());
    for (Method setUp : before) {
      calls.add(new Call(setUp, level, calls.size()));
    }
  }

  @SuppressWarnings("ReferenceEquality") // The scenario's method may be in its lifecycle too.
  private void make(Call call, Object[] instances) throws Throwable {
    int level = call.level;
    try {
      if (call.target instanceof Constructor<?> constructor) {
        instances[level] =
            level == 0 ? constructor.newInstance() : constructor.newInstance(instances[level - 1]);
      } else {
        Object[] values = call.target == method ? values() : new Object[0];
        ((Method) call.target).invoke(level < 0 ? null : instances[level], values);
      }
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  private Object[] values() {
    return takesArray
        ? new Object[] {arguments.clone()}
        : Arrays.copyOf(arguments, arguments.length, Object[].class);
  }

  private static boolean isFailedAssumption(Throwable thrown) {
    return JunitTypes.isFailedAssumption(thrown.getClass());
  }

  private static @Nullable Class<?> outerInstanceClass(Class<?> type) {
    return Modifier.isStatic(type.getModifiers()) ? null : type.getDeclaringClass();
  }

  private static Constructor<?> constructorOf(Class<?> type) {
    if (Modifier.isAbstract(type.getModifiers())) {
      throw new Refusal(
          type.getName() + " is abstract, so it has no instance to run a scenario on");
    }
    Class<?> outer = outerInstanceClass(type);
    try {
      Constructor<?> constructor =
          outer == null ? type.getDeclaredConstructor() : type.getDeclaredConstructor(outer);
      constructor.setAccessible(true);
      return constructor;
    } catch (NoSuchMethodException e) {
      throw new Refusal(
          type.getName()
              + " needs a constructor without parameters: each execution makes its own instance",
          e);
    }
  }
}
