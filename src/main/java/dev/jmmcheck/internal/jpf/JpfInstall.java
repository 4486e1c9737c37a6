package dev.jmmcheck.internal.jpf;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A built jpf-core, and the java that runs it.
 *
 * @param core the folder that holds jpf.properties and build/
 */
public record JpfInstall(Path core, Path java) {
  /**
   * Looks in the given site file, or else at JPF_HOME, the project's site.properties and
   * ~/.jpf/site.properties, in that order.
   *
   * @throws Refusal saying where it looked, or what is wrong with what it found
   */
  public static JpfInstall find(@Nullable Path site) {
    return InstallFinder.forThisProcess().find(site);
  }

  Path jar() {
    return core.resolve("build").resolve("jpf.jar");
  }
}
