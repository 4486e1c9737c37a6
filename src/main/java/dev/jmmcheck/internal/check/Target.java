package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.scenario.ModeOverride;
import dev.jmmcheck.internal.scenario.Scenario;
import java.nio.file.Path;
import java.util.List;

/**
 * A scenario, and where its code is.
 *
 * @param name what reports and trace files call it, without its arguments
 * @param shownArguments the arguments that they add to the name
 * @param classPath what {@code replay} must be given to find the same code
 */
public record Target(
    String name,
    List<String> shownArguments,
    Scenario scenario,
    List<ModeOverride> overrides,
    ClassLoader classes,
    List<Path> classPath) {

  /** A method of a class that this JVM has loaded. */
  public static Target of(Class<?> type, String method, List<String> arguments) {
    ClassLoader loader = type.getClassLoader();
    ClassLoader classes = loader == null ? ClassLoader.getPlatformClassLoader() : loader;
    return of(new Scenario(type.getName(), method, arguments), classes, ClassPaths.behind(type));
  }

  public static Target of(Scenario scenario, ClassLoader classes, List<Path> classPath) {
    String method = scenario.methodName();
    String name = scenario.className() + (method.equals("main") ? "" : "#" + method);
    return new Target(name, scenario.arguments(), scenario, List.of(), classes, classPath);
  }
}
