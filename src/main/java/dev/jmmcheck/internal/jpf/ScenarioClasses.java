package dev.jmmcheck.internal.jpf;

import dev.jmmcheck.internal.jpf.host.Job;
import dev.jmmcheck.internal.jpf.host.Origin;
import dev.jmmcheck.internal.rewrite.lookup.Provenance;
import dev.jmmcheck.internal.scenario.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The class files that JPF is given. The extension knows a test library by its package, and makes
 * no events of its accesses, so a class in such a package must really come from the library's jar.
 */
record ScenarioClasses(ClassLoader loader) implements Job.ClassSource {
  @Override
  public byte @Nullable [] find(String className) {
    byte[] classFile = Job.ClassSource.of(loader).find(className);
    if (classFile != null && Origin.of(className) == Origin.LIBRARY && !isOfLibrary(className)) {
      throw new Refusal(
          "the JPF engine cannot check "
              + className
              + ": it is in a test library's package, but not in that library's jar");
    }
    return classFile;
  }

  private boolean isOfLibrary(String className) {
    for (ClassLoader candidate : List.of(loader, ScenarioClasses.class.getClassLoader())) {
      try {
        return Provenance.mayRunAsItIs(Class.forName(className, false, candidate));
      } catch (ClassNotFoundException | LinkageError e) {
        // The scenario's loader may hold resources only.
      }
    }
    return false;
  }
}
