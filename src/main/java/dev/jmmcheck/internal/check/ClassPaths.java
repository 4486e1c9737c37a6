package dev.jmmcheck.internal.check;

import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Works out which jars and folders the classes of this JVM came from. */
public final class ClassPaths {
  /** Jars that only start tests, or only hold annotations. They would bury a replay command. */
  private static final Pattern NOT_NEEDED_TO_REPLAY =
      Pattern.compile(
          "(junit-(jupiter|jupiter-engine|vintage-engine|platform-(engine|launcher|testkit))"
              + "|apiguardian-api|jspecify|surefire-[a-z-]+)-[0-9].*\\.jar"
              + "|(idea_rt|junit5?[-_]rt|surefirebooter.*)\\.jar");

  private ClassPaths() {}

  /** The jar or folder of jmmcheck itself. */
  public static Optional<Path> ofChecker() {
    return locationOf(ClassPaths.class);
  }

  public static Optional<Path> locationOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null || source.getLocation() == null
        ? Optional.empty()
        : toPath(source.getLocation());
  }

  /** The jars and folders of this JVM's modules and class path, without the JDK's. */
  public static Set<Path> ofThisJvm() {
    Set<Path> entries = new LinkedHashSet<>();
    addModules(ModuleLayer.boot(), entries);
    addEntries(System.getProperty("java.class.path", ""), entries);
    return entries;
  }

  /** What another JVM needs, besides jmmcheck, to run this class. */
  static List<Path> behind(Class<?> type) {
    Set<Path> entries = new LinkedHashSet<>();
    if (type.getModule().getLayer() != null) {
      // A test's classes are patched into the module, and so come before the module's own.
      locationOf(type).ifPresent(entries::add);
      addModules(type.getModule().getLayer(), entries);
    }
    entries.addAll(ofThisJvm());
    for (ClassLoader loader = type.getClassLoader(); loader != null; loader = loader.getParent()) {
      if (loader instanceof URLClassLoader withUrls) {
        for (URL url : withUrls.getURLs()) {
          toPath(url).ifPresent(entries::add);
        }
      }
    }
    locationOf(type).ifPresent(entries::add);
    ofChecker().ifPresent(entries::remove);
    List<Path> needed = new ArrayList<>();
    for (Path entry : entries) {
      String name = String.valueOf(entry.getFileName());
      if (Files.exists(entry) && !NOT_NEEDED_TO_REPLAY.matcher(name).matches()) {
        needed.add(entry);
      }
    }
    return needed;
  }

  private static void addModules(ModuleLayer layer, Set<Path> entries) {
    layer.configuration().modules().stream()
        .flatMap(module -> module.reference().location().stream())
        .filter(location -> "file".equals(location.getScheme()))
        .map(location -> Path.of(location).normalize())
        .sorted()
        .forEach(entries::add);
    layer.parents().forEach(parent -> addModules(parent, entries));
  }

  private static void addEntries(String classPath, Set<Path> entries) {
    for (String entry : classPath.split(File.pathSeparator)) {
      if (!entry.isEmpty()) {
        entries.add(new File(entry).getAbsoluteFile().toPath().normalize());
      }
    }
  }

  private static Optional<Path> toPath(URL url) {
    if (!url.getProtocol().equals("file")) {
      return Optional.empty();
    }
    try {
      return Optional.of(Path.of(url.toURI()).normalize());
    } catch (URISyntaxException | IllegalArgumentException notEscaped) {
      return Optional.of(Path.of(url.getPath()).normalize());
    }
  }
}
