package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.scenario.Refusal;
import java.io.File;
import java.io.IOException;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * Compiles the extension's sources, which ship in the jar, against the JPF that is on the class
 * path. The classes are kept under a digest of both, so neither can change unnoticed.
 */
public final class ExtensionCompiler {
  /** The system property that names the cache's folder. */
  public static final String CACHE_PROPERTY = "jmmcheck.jpf-cache";

  static final String PACKAGE = "dev.jmmcheck.internal.jpf.extension";

  private ExtensionCompiler() {}

  /** The folder of the compiled classes. */
  static Path compiled() {
    Path own = CodeSources.of(ExtensionCompiler.class);
    try (FileSystem jar = Files.isDirectory(own) ? null : FileSystems.newFileSystem(own)) {
      Path jpf = CodeSources.of(Class.forName("gov.nasa.jpf.JPF"));
      Path root = jar == null ? own : jar.getPath("/");
      Path classes = cache().resolve("jpf-" + digest(jpf, jar == null ? own.resolve("dev") : own));
      if (!Files.isDirectory(classes)) {
        String libraries = System.getProperty("java.class.path");
        String classPath =
            String.join(File.pathSeparator, jpf.toString(), own.toString(), libraries);
        compile(root.resolve(PACKAGE.replace('.', '/')), classPath, classes);
      }
      return classes;
    } catch (ClassNotFoundException e) {
      throw new Refusal("JPF's jpf.jar does not hold " + e.getMessage(), e);
    } catch (IOException e) {
      throw new Refusal(
          "cannot keep the JPF extension in %s (set %s to another folder): %s"
              .formatted(cache(), CACHE_PROPERTY, e),
          e);
    }
  }

  private static Path cache() {
    String chosen = System.getProperty(CACHE_PROPERTY, "");
    if (!chosen.isEmpty()) {
      return Path.of(chosen);
    }
    String shared = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    return shared.isEmpty()
        ? Path.of(System.getProperty("user.home"), ".cache", "jmmcheck")
        : Path.of(shared, "jmmcheck");
  }

  private static String digest(Path... roots) throws IOException {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      for (Path root : roots) {
        for (Path file : below(root)) {
          if (Files.isRegularFile(file)) {
            digest.update(Files.readAllBytes(file));
          }
        }
      }
      return HexFormat.of().formatHex(digest.digest(), 0, 16);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  private static void compile(Path sources, String classPath, Path classes) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      throw new Refusal(
          "JPF needs a JDK, but " + System.getProperty("java.home") + " has no compiler");
    }
    List<JavaFileObject> units = new ArrayList<>();
    for (Path file : below(sources)) {
      if (file.toString().endsWith(".java") && !file.endsWith("package-info.java")) {
        units.add(new Source(file.getFileName().toString(), Files.readString(file)));
      }
    }
    Path draft = Files.createTempDirectory(Files.createDirectories(cache()), "draft");
    try {
      var errors = new StringWriter();
      List<String> options = List.of("-proc:none", "-cp", classPath, "-d", draft.toString());
      if (!compiler.getTask(errors, null, null, options, null, units).call()) {
        throw new Refusal(
            "the extension does not compile against this JPF, which must be built from the branch"
                + " java-17: "
                + errors
                    .toString()
                    .lines()
                    .filter(line -> line.contains("error"))
                    .findFirst()
                    .orElse(""));
      }
      Files.move(draft, classes, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // Another process may have been quicker.
      if (!Files.isDirectory(classes)) {
        throw e;
      }
    } finally {
      if (Files.exists(draft)) {
        for (Path file : below(draft).stream().sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static List<Path> below(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.sorted().toList();
    }
  }

  /** A source file without JSpecify's annotations, whose jar need not be there at run time. */
  private static final class Source extends SimpleJavaFileObject {
    private final String text;

    Source(String name, String text) {
      super(URI.create("source:///" + name), Kind.SOURCE);
      this.text = text.replaceAll("import org\\.jspecify\\..*;|@Nullable", "");
    }

    @Override
    public String getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }
  }
}
