package dev.jmmcheck.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** A folder of source files, to be written and compiled by a test. */
record Sources(Path root) {
  /** Two threads add to a plain field, under a lock if the first argument is "locked". */
  static String counter(String packageName, String className) {
    return """
    package %1$s;

    public class %2$s implements Runnable {
      static int count;

      public void run() {
        count++;
      }

      public static void main(String[] args) throws Exception {
        Runnable add = new %2$s();
        Runnable task = args[0].equals("locked") ? () -> { synchronized (add) { add.run(); } } : add;
        Thread other = new Thread(task);
        other.start();
        task.run();
        other.join();
        assert count == (args.length > 1 ? 3 : 2);
      }
    }
    """
        .formatted(packageName, className);
  }

  Path write(String file, String text) throws IOException {
    Path path = root.resolve(file);
    Files.createDirectories(path.getParent());
    return Files.writeString(path, text);
  }

  /** Compiles every file, and returns the folder of the classes. */
  Path compile(String... options) throws IOException {
    Path classes = root.resolveSibling(root.getFileName() + "-classes");
    List<String> words = new ArrayList<>(List.of("-g", "-proc:none", "-d", classes.toString()));
    words.addAll(List.of(options));
    try (Stream<Path> files = Files.walk(root)) {
      files.map(Path::toString).filter(UserCode::isSource).forEach(words::add);
    }
    String[] arguments = words.toArray(String[]::new);
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    return classes;
  }
}
