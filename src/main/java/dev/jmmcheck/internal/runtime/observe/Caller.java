package dev.jmmcheck.internal.runtime.observe;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.ScenarioMethods;
import java.lang.StackWalker.StackFrame;
import java.util.List;

/**
 * The operation of the object that a thread is in, as its stack tells: the outermost method outside
 * the scenario's class, or else in it, that is not the thread's own body.
 *
 * @param position tells apart the places within the operation
 */
record Caller(String call, String position) {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  static Caller of(LinkedSite site, Scenario scenario) {
    List<StackFrame> frames =
        STACK.walk(
            stack ->
                stack
                    .takeWhile(
                        frame -> !SourceLines.isBottom(frame.getClassName(), frame.getMethodName()))
                    .filter(frame -> frame.getDeclaringClass().getClassLoader() instanceof Program)
                    .filter(frame -> Names.origin(frame.getClassName()) != Origin.WRAPPER)
                    .toList());
    int call = -1;
    for (int i = 0; i < frames.size(); i++) {
      boolean outside = !isIn(frames.get(i), scenario);
      if (!isBody(frames.get(i), scenario)
          && (outside || call < 0 || isIn(frames.get(call), scenario))) {
        call = i;
      }
    }
    var position = new StringBuilder().append(site.id);
    for (StackFrame frame : call < 0 ? frames : frames.subList(0, call + 1)) {
      position.append(' ').append(frame.getMethodName()).append(frame.getByteCodeIndex());
    }
    String name =
        call < 0
            ? ScenarioMethods.simpleName(scenario.methodName())
            : frames.get(call).getMethodName();
    return new Caller(name, position.toString());
  }

  private static boolean isIn(StackFrame frame, Scenario scenario) {
    return frame.getClassName().equals(scenario.className());
  }

  private static boolean isBody(StackFrame frame, Scenario scenario) {
    String method = frame.getMethodName();
    return method.startsWith("lambda$")
        || method.equals("run")
        || method.equals("call")
        || (isIn(frame, scenario)
            && method.equals(ScenarioMethods.simpleName(scenario.methodName())));
  }
}
