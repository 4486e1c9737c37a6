package dev.jmmcheck.internal.litmus;

import dev.jmmcheck.internal.scenario.Scenario;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The class files of a compiled litmus test. They depend on jmmcheck's public API alone. */
public final class ScenarioClasses {
  private final Map<String, byte[]> byResourceName;

  ScenarioClasses(Map<String, byte[]> byResourceName) {
    this.byResourceName = Map.copyOf(byResourceName);
  }

  /** The entry point, which is an ordinary {@code main}. */
  public Scenario scenario() {
    return new Scenario(ScenarioCompiler.MAIN.replace('/', '.'), "main", List.of());
  }

  /** A loader that has these classes, and their class files as resources, beside jmmcheck's. */
  public ClassLoader loader() {
    return new ClassLoader(ScenarioClasses.class.getClassLoader()) {
      @Override
      public @Nullable InputStream getResourceAsStream(String name) {
        byte[] bytes = byResourceName.get(name);
        return bytes == null ? super.getResourceAsStream(name) : new ByteArrayInputStream(bytes);
      }

      @Override
      protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] bytes = byResourceName.get(name.replace('.', '/') + ".class");
        if (bytes == null) {
          throw new ClassNotFoundException(name);
        }
        return defineClass(name, bytes, 0, bytes.length);
      }
    };
  }

  /** Writes the classes so that the folder can go on the class path of another VM. */
  public void writeTo(Path folder) throws IOException {
    Files.createDirectories(folder.resolve(ScenarioCompiler.PACKAGE));
    for (Map.Entry<String, byte[]> file : byResourceName.entrySet()) {
      Files.write(folder.resolve(file.getKey()), file.getValue());
    }
  }
}
