package dev.jmmcheck.internal.cli;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.scenario.UserLoader;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** The user's class path. Source files on it are compiled into a folder that closing removes. */
final class UserCode implements AutoCloseable {
  private static final List<String> SHIPPED_FOLDERS =
      List.of("dev/jmmcheck/structures", "dev/jmmcheck/memory");

  private final List<Path> sources = new ArrayList<>();
  private final List<Path> editedCopies = new ArrayList<>();
  private final List<Path> binaries = new ArrayList<>();
  private final Map<String, String> texts = new LinkedHashMap<>();
  private final boolean binariesByDefault;
  private @Nullable Path compiled;
  private @Nullable URLClassLoader loader;

  UserCode(String classPath) {
    for (String entry : classPath.split(File.pathSeparator)) {
      if (entry.equals("*") || entry.endsWith(File.separator + "*")) {
        binaries.addAll(jarsIn(Path.of(entry.substring(0, entry.length() - 1) + ".")));
      } else if (isSource(entry)) {
        sources.add(Path.of(entry));
      } else if (!entry.isEmpty()) {
        binaries.add(Path.of(entry));
      }
    }
    binariesByDefault = binaries.isEmpty();
    if (binariesByDefault) {
      binaries.add(Path.of("."));
    } else {
      binaries.forEach(this::addEditedCopiesIn);
    }
  }

  static boolean isSource(String name) {
    return name.endsWith(".java");
  }

  /** The entries that would find the same code again. */
  List<Path> entries() {
    List<Path> entries = new ArrayList<>(sources);
    if (!binariesByDefault) {
      entries.addAll(binaries);
    }
    return entries;
  }

  /** Adds a file to compile, and gives the name of the class in it that has the method. */
  String addSource(Path file, String method) {
    requireCompiler(file);
    var source = new SourceFile(file);
    sources.remove(file);
    sources.add(0, file);
    return source.classWith(method);
  }

  /** Adds a source of our own to compile, such as a lesson. */
  void addText(String fileName, String text) {
    close();
    texts.put(fileName, text);
  }

  /** Loads a class without initialising it. As javac does, it falls back on the class's source. */
  Optional<Class<?>> find(String className) {
    Optional<Class<?>> found = load(className);
    if (found.isPresent() || !SourceVersion.isName(className)) {
      return found;
    }
    String file = className.split("\\$", -1)[0].replace('.', '/') + ".java";
    for (Path folder : binaries) {
      Path source = folder.resolve(file);
      if (Files.isRegularFile(source) && !sources.contains(source)) {
        close();
        sources.add(source);
        return load(className);
      }
    }
    return found;
  }

  URLClassLoader loader() {
    if (loader == null) {
      List<URL> urls = new ArrayList<>();
      if (!sources.isEmpty() || !editedCopies.isEmpty() || !texts.isEmpty()) {
        urls.add(toUrl(compileSources()));
      }
      for (Path entry : binaries) {
        urls.add(toUrl(entry));
      }
      loader = new UserLoader(urls);
    }
    return loader;
  }

  @Override
  public void close() {
    try {
      if (loader != null) {
        loader.close();
      }
      if (compiled != null) {
        try (Stream<Path> files = Files.walk(compiled)) {
          for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
            Files.delete(file);
          }
        }
      }
    } catch (IOException | UncheckedIOException e) {
      // A temporary file left behind is no reason to lose a verdict.
    }
    loader = null;
    compiled = null;
  }

  /** No such class is ever missing, so {@link #find} would not fall back on its source. */
  private void addEditedCopiesIn(Path entry) {
    for (String name : SHIPPED_FOLDERS) {
      Path folder = entry.resolve(name);
      if (Files.isDirectory(folder)) {
        try (Stream<Path> files = Files.walk(folder)) {
          files.filter(UserCode::isUncompiledSource).sorted().forEach(editedCopies::add);
        } catch (IOException e) {
          throw new Refusal("--class-path: " + folder + ": " + TextFiles.reason(e), e);
        }
      }
    }
  }

  private static boolean isUncompiledSource(Path file) {
    String name = file.toString();
    return isSource(name)
        && !file.endsWith("package-info.java")
        && !Files.exists(Path.of(name.replaceFirst("java$", "class")));
  }

  private Optional<Class<?>> load(String className) {
    ClassLoader classes = loader();
    try {
      return Optional.of(Class.forName(className, false, classes));
    } catch (ClassNotFoundException e) {
      return Optional.empty();
    } catch (LinkageError | SecurityException e) {
      throw new Refusal("cannot load " + className + ": " + e, e);
    }
  }

  private Path compileSources() {
    List<Path> files = new ArrayList<>(sources);
    for (Path copy : editedCopies) {
      if (sources.stream().noneMatch(given -> given.endsWith(copy.getFileName()))) {
        files.add(copy);
      }
    }
    requireCompiler(files.isEmpty() ? Path.of(texts.keySet().iterator().next()) : files.get(0));
    try {
      Path folder = Files.createTempDirectory("jmmcheck");
      compiled = folder;
      for (Map.Entry<String, String> text : texts.entrySet()) {
        files.add(Files.writeString(folder.resolve(text.getKey()), text.getValue()));
      }
      SourceCompiler.compile(files, binaries, folder);
      return folder;
    } catch (IOException e) {
      throw new Refusal("cannot compile into a temporary folder: " + TextFiles.reason(e), e);
    }
  }

  private static void requireCompiler(Path file) {
    if (ToolProvider.getSystemJavaCompiler() == null) {
      throw new Refusal(file + ": this Java has no compiler; set JAVA_HOME to a JDK");
    }
  }

  private static List<Path> jarsIn(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".jar"))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new Refusal("--class-path: " + folder + ": " + TextFiles.reason(e), e);
    }
  }

  private static URL toUrl(Path entry) {
    try {
      return entry.toUri().toURL();
    } catch (MalformedURLException e) {
      throw new Refusal("--class-path: cannot use " + entry, e);
    }
  }
}
