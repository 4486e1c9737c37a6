package dev.jmmcheck.internal.jpf.host;

import java.net.URISyntaxException;
import java.nio.file.Path;

/** Finds the jar or folder that a class came from. */
public final class CodeSources {
  private CodeSources() {}

  public static Path of(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException("cannot tell where " + type.getName() + " came from", e);
    }
  }
}
