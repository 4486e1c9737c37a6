package dev.jmmcheck.internal.division;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.scenario.UserLoader;
import java.io.File;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.CodeSource;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;

/**
 * Where a scenario's code is.
 *
 * @param entries jars and folders, in the order of the class path
 * @param strays by name, the class files that the scenario refers to in other folders. One such is
 *     the current folder, which is on the class path by default and may hold anything.
 */
public record CodeFiles(List<Path> entries, SortedMap<String, Path> strays) {
  private static final String CLASS = ".class";
  private static final Pattern CLASS_NAME = Pattern.compile("[\\p{L}_$][\\p{L}\\d_$./]*");

  private static volatile @Nullable String checkerDigest;

  /**
   * Finds them.
   *
   * @param classPath as the user has given it
   */
  public static CodeFiles of(Scenario scenario, ClassLoader classes, List<Path> classPath) {
    List<Path> given = classPath.stream().map(CodeFiles::absolute).toList();
    Set<Path> entries = new LinkedHashSet<>();
    try {
      if (classes instanceof UserLoader loader) {
        for (URL url : loader.getURLs()) {
          Path entry = pathOf(url);
          if (given.contains(entry) || !entry.equals(absolute(Path.of("")))) {
            add(entry, entries);
          }
        }
      } else {
        for (Path entry : given) {
          add(entry, entries);
        }
      }
      SortedMap<String, Path> strays = findStrays(scenario.className(), classes, entries);
      return new CodeFiles(List.copyOf(entries), strays);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The jar or folder of jmmcheck itself. */
  public static Path ofChecker() {
    CodeSource source = CodeFiles.class.getProtectionDomain().getCodeSource();
    if (source == null || !source.getLocation().getProtocol().equals("file")) {
      throw new Refusal("a divided search needs jmmcheck in a jar or folder of its own");
    }
    return pathOf(source.getLocation());
  }

  /** The files in a folder and below it, by their names as resources. */
  public static SortedMap<String, Path> filesIn(Path folder) throws IOException {
    SortedMap<String, Path> files = new TreeMap<>();
    Files.walkFileTree(
        folder,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (attributes.isRegularFile()) {
              files.put(folder.relativize(file).toString().replace(File.separatorChar, '/'), file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) {
            // A loader cannot read it either, or it is a link back to a folder above.
            return FileVisitResult.CONTINUE;
          }
        });
    return files;
  }

  /** Of the class files and service lists. Neither their places nor their dates count. */
  String digest() {
    var listing = new StringBuilder();
    try {
      for (Path entry : entries) {
        list(entry, name -> name.endsWith(CLASS) || name.startsWith("META-INF/services/"), listing);
      }
      listFiles(strays, name -> true, listing);
    } catch (IOException e) {
      throw unreadable(e);
    }
    return Digest.of(listing);
  }

  static String digestOfChecker() {
    String known = checkerDigest;
    if (known == null) {
      var listing = new StringBuilder();
      try {
        list(ofChecker(), name -> name.startsWith("dev/jmmcheck/"), listing);
      } catch (IOException e) {
        throw unreadable(e);
      }
      known = Digest.of(listing);
      checkerDigest = known;
    }
    return known;
  }

  /** Adds an entry, with those that its manifest puts on the class path. */
  private static void add(Path entry, Set<Path> entries) throws IOException {
    if (Files.isDirectory(entry)) {
      entries.add(entry);
    } else if (Files.isRegularFile(entry) && !entries.contains(entry)) {
      try (var jar = new JarFile(entry.toFile(), false)) {
        entries.add(entry);
        Manifest manifest = jar.getManifest();
        String more = manifest == null ? null : manifest.getMainAttributes().getValue("Class-Path");
        for (String name : more == null ? new String[0] : more.strip().split(" +")) {
          add(absolute(Path.of(entry.toUri().resolve(name))), entries);
        }
      } catch (ZipException | IllegalArgumentException | FileSystemNotFoundException e) {
        // A loader passes over what is no jar, too.
        return;
      }
    }
  }

  /** Follows the names in the class files of folders. A jar that is met is added to the entries. */
  private static SortedMap<String, Path> findStrays(
      String className, ClassLoader classes, Set<Path> entries) throws IOException {
    Path checker = ofChecker();
    SortedMap<String, Path> strays = new TreeMap<>();
    Set<String> seen = new HashSet<>();
    Deque<String> pending = new ArrayDeque<>(List.of(className));
    while (!pending.isEmpty()) {
      String name = pending.remove().replace('.', '/') + CLASS;
      URL url = seen.add(name) && !name.startsWith("java/") ? classes.getResource(name) : null;
      if (url != null && url.openConnection() instanceof JarURLConnection inJar) {
        Path jar = pathOf(inJar.getJarFileURL());
        if (!jar.equals(checker)) {
          add(jar, entries);
        }
      } else if (url != null && url.getProtocol().equals("file")) {
        Path file = pathOf(url);
        if (!file.equals(checker.resolve(name))) {
          pending.addAll(namesIn(Files.readAllBytes(file)));
          if (entries.stream().noneMatch(entry -> file.equals(entry.resolve(name)))) {
            strays.put(name, file);
          }
        }
      }
    }
    return strays;
  }

  /** The classes that a class file names, and its strings that could name one. */
  private static Set<String> namesIn(byte[] classFile) {
    Set<String> names = new TreeSet<>();
    var collector =
        new Remapper(Opcodes.ASM9) {
          @Override
          public String map(String name) {
            names.add(name);
            return name;
          }

          @Override
          public Object mapValue(Object value) {
            if (value instanceof String text && CLASS_NAME.matcher(text).matches()) {
              names.add(text);
            }
            return super.mapValue(value);
          }
        };
    try {
      new ClassReader(classFile).accept(new ClassRemapper(new ClassNode(), collector), 0);
      return names;
    } catch (RuntimeException damaged) {
      // The check refuses it, if it comes to load it.
      return Set.of();
    }
  }

  private static void list(Path entry, Predicate<String> counts, StringBuilder listing)
      throws IOException {
    if (Files.isDirectory(entry)) {
      listFiles(filesIn(entry), counts, listing);
      return;
    }
    try (var jar = new ZipFile(entry.toFile())) {
      jar.stream()
          .filter(file -> !file.isDirectory() && counts.test(file.getName()))
          .sorted(Comparator.comparing(ZipEntry::getName))
          .forEach(file -> listing.append(line(file.getName(), file.getSize(), file.getCrc())));
    }
  }

  private static void listFiles(
      SortedMap<String, Path> files, Predicate<String> counts, StringBuilder listing)
      throws IOException {
    for (Map.Entry<String, Path> file : files.entrySet()) {
      if (counts.test(file.getKey())) {
        byte[] bytes = Files.readAllBytes(file.getValue());
        var checksum = new CRC32();
        checksum.update(bytes);
        listing.append(line(file.getKey(), bytes.length, checksum.getValue()));
      }
    }
  }

  private static String line(String name, long size, long checksum) {
    return name + " " + size + " " + checksum + "\n";
  }

  private static Path pathOf(URL url) {
    try {
      return absolute(Path.of(url.toURI()));
    } catch (URISyntaxException | IllegalArgumentException notEscaped) {
      return absolute(Path.of(url.getPath()));
    }
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }

  private static Refusal unreadable(IOException e) {
    String file = e instanceof FileSystemException system ? system.getFile() + ": " : "";
    return new Refusal("cannot read the class path: " + file + TextFiles.reason(e), e);
  }
}
