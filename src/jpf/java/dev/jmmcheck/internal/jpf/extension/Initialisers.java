package dev.jmmcheck.internal.jpf.extension;

import dev.jmmcheck.internal.jpf.desugar.Desugaring;
import dev.jmmcheck.internal.jpf.host.Origin;
import gov.nasa.jpf.vm.ClassInfo;
import gov.nasa.jpf.vm.MethodInfo;
import gov.nasa.jpf.vm.StackFrame;
import gov.nasa.jpf.vm.ThreadInfo;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A class initialiser runs in one step, in whichever thread needs the class first, and its accesses
 * are no events. Once threads have started, that is sound only if the thread and the moment do not
 * matter. So an initialiser may write only its own statics and the objects that it allocates, and
 * may not need a class whose initialisation is in progress.
 */
final class Initialisers {
  /** What follows a class's name in those of its anonymous classes and lambdas. */
  private static final Pattern ANONYMOUS =
      Pattern.compile("(\\$|" + Pattern.quote(Desugaring.HELPER) + ")[0-9]+");

  private final Session session;

  /** For each object that an initialiser has allocated since threads started, its class. */
  private final Map<Integer, ClassInfo> allocators = new HashMap<>();

  Initialisers(Session session) {
    this.session = session;
  }

  static @Nullable MethodInfo innermost(ThreadInfo thread) {
    for (StackFrame frame = thread.getTopFrame(); frame != null; frame = frame.getPrevious()) {
      if (frame.getMethodInfo().isClinit()) {
        return frame.getMethodInfo();
      }
    }
    return null;
  }

  void noteAllocation(ThreadInfo thread, int object) {
    MethodInfo initialiser = session.execution().isInSetup() ? null : innermost(thread);
    if (initialiser != null) {
      session.execution().undoLog().put(allocators, object, initialiser.getClassInfo());
    }
  }

  /**
   * Whether an object, or a class's statics, can be reached only once this initialiser has ended.
   */
  boolean owns(MethodInfo initialiser, int owner) {
    ClassInfo type = initialiser.getClassInfo();
    return owner == Slots.staticsOf(type) || type.equals(allocators.get(owner));
  }

  /**
   * Refuses a cycle, whose values depend on which thread comes first, and which can deadlock. No
   * other thread can enter the cycle at an anonymous class, which only its enclosing class names.
   */
  void checkRecursiveUse(ThreadInfo thread, ClassInfo used) {
    MethodInfo innermost = session.execution().isInSetup() ? null : innermost(thread);
    if (innermost == null || innermost.getClassInfo().equals(used)) {
      return;
    }
    String user = innermost.getClassName();
    if (!user.startsWith(used.getName())
        || !ANONYMOUS.matcher(user.substring(used.getName().length())).matches()) {
      session.refuse(
          thread,
          "initialisers that need each other, of %s and %s, after threads start"
              .formatted(used.getName(), user));
    }
  }

  /** JPF has no erroneous state for a class, and does not wrap the throwable. */
  void checkThrow(ThreadInfo thread, ClassInfo thrown) {
    for (StackFrame frame : thread) {
      if (frame.getMethodInfo().getHandlerFor(thrown, frame.getPC()) != null) {
        return;
      }
      MethodInfo method = frame.getMethodInfo();
      if (method.isClinit()) {
        String whose =
            Frames.originOf(method) == Origin.SCENARIO ? "" : " of " + method.getClassName();
        session.refuse(thread, "a class initialiser" + whose + " that throws " + thrown.getName());
        return;
      }
    }
  }
}
