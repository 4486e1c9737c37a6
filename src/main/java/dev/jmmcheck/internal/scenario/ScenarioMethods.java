package dev.jmmcheck.internal.scenario;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/**
 * Picks the method that a scenario names from among its overloads. A name is either simple, or
 * exact as in {@code com.example.Base.check()}: the method without parameters of that class.
 */
public final class ScenarioMethods {
  private ScenarioMethods() {}

  /** The name that selects this method when there are no arguments; simple if that will do. */
  public static String nameOf(Method method, Class<?> type) {
    var simple = new Scenario(type.getName(), method.getName(), List.of());
    return method.getParameterCount() > 0 || select(type, simple).equals(method)
        ? method.getName()
        : exactName(method);
  }

  /** The name as it is declared, for a simple or an exact one. */
  public static String simpleName(String name) {
    return name.substring(name.lastIndexOf('.') + 1).replace("()", "");
  }

  static Method select(Class<?> type, Scenario scenario) {
    String label = type.getName() + "#" + scenario.methodName();
    boolean named = false;
    Method withArray = null;
    Method withStrings = null;
    List<String> otherCounts = new ArrayList<>();
    for (Method method : Hierarchy.methods(type, Hierarchy.Order.SUBCLASS_FIRST)) {
      if (!method.getName().equals(scenario.methodName())
          && !(method.getParameterCount() == 0 && isExactName(scenario.methodName(), method))) {
        continue;
      }
      named = true;
      if (takesArray(method)) {
        withArray = withArray == null ? method : withArray;
      } else if (takesStrings(method)) {
        if (method.getParameterCount() != scenario.arguments().size()) {
          otherCounts.add(Integer.toString(method.getParameterCount()));
        } else if (withStrings == null) {
          withStrings = method;
        }
      }
    }
    // The compiler prefers fixed parameters to varargs, but the launcher prefers main(String[]).
    if (withArray != null && (withStrings == null || scenario.methodName().equals("main"))) {
      return withArray;
    }
    if (withStrings != null) {
      return withStrings;
    }
    if (!named) {
      throw new Refusal(type.getName() + " has no method " + scenario.methodName());
    }
    if (otherCounts.isEmpty()) {
      throw new Refusal(
          label + " cannot be a scenario: it must take nothing, Strings, or one String[]");
    }
    otherCounts.sort(null);
    throw new Refusal(
        "%s takes %s argument(s), but was given %s"
            .formatted(label, String.join(" or ", otherCounts), scenario.arguments().size()));
  }

  private static boolean isExactName(String name, Method method) {
    return name.endsWith("()") && name.equals(exactName(method));
  }

  private static String exactName(Method method) {
    return method.getDeclaringClass().getName() + "." + method.getName() + "()";
  }

  static boolean takesArray(Method method) {
    return method.getParameterCount() == 1 && method.getParameterTypes()[0] == String[].class;
  }

  private static boolean takesStrings(Method method) {
    for (Class<?> parameter : method.getParameterTypes()) {
      if (parameter != String.class) {
        return false;
      }
    }
    return true;
  }
}
