package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the extension is handed for one run of JPF.
 *
 * @param replies takes news of progress, and then one last reply
 */
public record Job(Request request, ClassSource classes, Consumer<Reply> replies) {
  /** Where the scenario's classes come from. */
  public interface ClassSource {
    /** The class file for a binary name, if there is one. */
    byte @Nullable [] find(String className);

    /** Reads a loader's resources, and loads no class. */
    static ClassSource of(ClassLoader loader) {
      return className -> {
        try (InputStream file =
            loader.getResourceAsStream(className.replace('.', '/') + ".class")) {
          return file == null ? null : file.readAllBytes();
        } catch (IOException e) {
          throw new Refusal("cannot read the class " + className + ": " + e.getMessage(), e);
        }
      };
    }
  }
}
