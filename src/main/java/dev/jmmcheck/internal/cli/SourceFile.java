package dev.jmmcheck.internal.cli;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** A Java source file in any encoding that {@link TextFiles} reads, and what it declares. */
final class SourceFile extends SimpleJavaFileObject {
  private static final int MAX_BYTES = 4 * 1024 * 1024;

  private final Path path;

  SourceFile(Path path) {
    super(path.toUri(), Kind.SOURCE);
    this.path = path;
  }

  @Override
  public String getName() {
    return path.toString();
  }

  @Override
  public String getCharContent(boolean ignoreEncodingErrors) {
    return TextFiles.read(path, MAX_BYTES);
  }

  /** As with {@code java File.java}, a public class need not have the file's name. */
  @Override
  public boolean isNameCompatible(String simpleName, Kind kind) {
    return kind == Kind.SOURCE && !simpleName.endsWith("-info");
  }

  /** The top-level class that declares the method; among several, the one named after the file. */
  String classWith(String method) {
    CompilationUnitTree unit = parse();
    List<String> all = new ArrayList<>();
    List<String> declaring = new ArrayList<>();
    for (Tree declaration : unit.getTypeDecls()) {
      if (declaration instanceof ClassTree type) {
        all.add(type.getSimpleName().toString());
        if (declares(type, method)) {
          declaring.add(type.getSimpleName().toString());
        }
      }
    }
    if (all.isEmpty()) {
      throw new Refusal(path + ": declares no class");
    }
    List<String> candidates = declaring.isEmpty() ? all : declaring;
    String namesake = String.valueOf(path.getFileName()).replaceFirst("\\.java$", "");
    String name = candidates.contains(namesake) ? namesake : candidates.get(0);
    return unit.getPackageName() == null ? name : unit.getPackageName() + "." + name;
  }

  /** The folder in which this file's package starts, if the folders follow the package's name. */
  Optional<Path> root() {
    Tree packageName = parse().getPackageName();
    Path folder = path.toAbsolutePath().normalize().getParent();
    if (packageName == null || folder == null) {
      return Optional.ofNullable(folder);
    }
    Path packageFolders = Path.of(packageName.toString().replace('.', '/'));
    if (!folder.endsWith(packageFolders)) {
      return Optional.empty();
    }
    return Optional.of(folder.resolve("../".repeat(packageFolders.getNameCount())).normalize());
  }

  private CompilationUnitTree parse() {
    var diagnostics = new DiagnosticCollector<JavaFileObject>();
    var task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(
                    Writer.nullWriter(),
                    null,
                    diagnostics,
                    List.of("-proc:none"),
                    null,
                    List.of(this));
    try {
      CompilationUnitTree unit = task.parse().iterator().next();
      SourceCompiler.refuseErrors(diagnostics);
      return unit;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw SourceCompiler.asRefusal(path, e);
    }
  }

  private static boolean declares(ClassTree type, String method) {
    return type.getMembers().stream()
        .anyMatch(member -> member instanceof MethodTree m && m.getName().contentEquals(method));
  }
}
