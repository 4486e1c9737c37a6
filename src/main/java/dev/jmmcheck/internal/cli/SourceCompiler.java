package dev.jmmcheck.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.check.ClassPaths;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** Compiles source files, and the sources beside them that they use, against jmmcheck. */
final class SourceCompiler {
  private static final int ERRORS_SHOWN = 10;
  private static final List<String> OPTIONS = List.of("-g", "-proc:none", "-Xprefer:source");

  private SourceCompiler() {}

  static void compile(List<Path> files, List<Path> classPath, Path output) throws IOException {
    List<SourceFile> sources = new ArrayList<>();
    List<Path> roots = new ArrayList<>();
    for (Path file : files) {
      var source = new SourceFile(file);
      sources.add(source);
      source.root().ifPresent(roots::add);
    }
    // The user's classes come first, as when they are loaded.
    List<Path> visible = new ArrayList<>(classPath);
    // Under spark-submit, jmmcheck is not on the JVM's class path.
    ClassPaths.ofChecker().ifPresent(visible::add);
    visible.addAll(ClassPaths.ofThisJvm());
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    var diagnostics = new DiagnosticCollector<JavaFileObject>();
    try (StandardJavaFileManager standard =
        compiler.getStandardFileManager(diagnostics, Locale.ROOT, UTF_8)) {
      standard.setLocationFromPaths(StandardLocation.CLASS_PATH, visible);
      standard.setLocationFromPaths(StandardLocation.SOURCE_PATH, roots);
      standard.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(output));
      var manager = new DecodingFileManager(standard);
      try {
        boolean compiled =
            compiler
                .getTask(Writer.nullWriter(), manager, diagnostics, OPTIONS, null, sources)
                .call();
        refuseErrors(diagnostics);
        if (!compiled) {
          throw new Refusal(
              files.get(0) + ": the compiler gave up; is the code nested too deeply?");
        }
      } catch (RuntimeException | StackOverflowError e) {
        throw asRefusal(files.get(0), e);
      }
    }
  }

  static void refuseErrors(DiagnosticCollector<JavaFileObject> diagnostics) {
    List<String> errors = new ArrayList<>();
    for (Diagnostic<? extends JavaFileObject> diagnostic : diagnostics.getDiagnostics()) {
      if (diagnostic.getKind() == Diagnostic.Kind.ERROR) {
        errors.add(placeOf(diagnostic) + diagnostic.getMessage(Locale.ROOT));
      }
    }
    if (errors.size() > ERRORS_SHOWN) {
      int hidden = errors.size() - ERRORS_SHOWN;
      errors.subList(ERRORS_SHOWN, errors.size()).clear();
      errors.add("and " + hidden + " more");
    }
    if (!errors.isEmpty()) {
      throw new Refusal(String.join("\n", errors));
    }
  }

  /** The compiler wraps whatever is thrown inside it. */
  static Refusal asRefusal(Path file, Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof Refusal refusal) {
        return refusal;
      }
      if (cause instanceof StackOverflowError) {
        return new Refusal(file + ": is nested too deeply to compile", thrown);
      }
    }
    return new Refusal(file + ": cannot be compiled: " + thrown, thrown);
  }

  private static String placeOf(Diagnostic<? extends JavaFileObject> diagnostic) {
    if (diagnostic.getSource() == null) {
      return "";
    }
    String file = diagnostic.getSource().getName();
    return diagnostic.getLineNumber() == Diagnostic.NOPOS
        ? file + ": "
        : file + ":" + diagnostic.getLineNumber() + ":" + diagnostic.getColumnNumber() + ": ";
  }

  /** Reads the sources that the compiler finds for itself like those that it was given. */
  private static final class DecodingFileManager
      extends ForwardingJavaFileManager<StandardJavaFileManager> {
    private final IdentityHashMap<JavaFileObject, JavaFileObject> originals =
        new IdentityHashMap<>();

    DecodingFileManager(StandardJavaFileManager standard) {
      super(standard);
    }

    @Override
    public Iterable<JavaFileObject> list(
        Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
        throws IOException {
      Iterable<JavaFileObject> found = super.list(location, packageName, kinds, recurse);
      if (location != StandardLocation.SOURCE_PATH) {
        return found;
      }
      List<JavaFileObject> decoded = new ArrayList<>();
      for (JavaFileObject original : found) {
        var source = new SourceFile(fileManager.asPath(original));
        originals.put(source, original);
        decoded.add(source);
      }
      return decoded;
    }

    @Override
    public String inferBinaryName(Location location, JavaFileObject file) {
      return super.inferBinaryName(location, originals.getOrDefault(file, file));
    }

    /** Hides a module-info.java beside the sources: a scenario runs on the class path. */
    @Override
    public @Nullable JavaFileObject getJavaFileForInput(
        Location location, String className, JavaFileObject.Kind kind) throws IOException {
      return location == StandardLocation.SOURCE_PATH && className.equals("module-info")
          ? null
          : super.getJavaFileForInput(location, className, kind);
    }
  }
}
