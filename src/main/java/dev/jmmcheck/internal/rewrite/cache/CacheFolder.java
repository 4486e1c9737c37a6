package dev.jmmcheck.internal.rewrite.cache;

import dev.jmmcheck.internal.rewrite.lookup.Checksums;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rewritten classes of one build of jmmcheck on one JDK, a file each. They are code that will
 * be run, so only the user may be able to write there. A file appears whole or not at all, and ends
 * with a checksum. Whatever goes wrong here only means that a class is rewritten again.
 */
final class CacheFolder {
  static final String PROPERTY = "jmmcheck.class-cache";

  private static final int MAX_FOLDERS = 16;
  private static final int MAX_FILES = 10_000;
  private static final int MAX_FILE_BYTES = 1 << 26;

  // Bits of a file's mode.
  private static final int WRITABLE_BY_OTHERS = 0b000_010_010;
  private static final int STICKY = 1 << 9;

  private final Path folder;
  private final BooleanSupplier mayWrite;
  private @Nullable Boolean writable;

  private CacheFolder(Path folder, BooleanSupplier mayWrite) {
    this.mayWrite = mayWrite;
    this.folder = folder;
  }

  /** Null if the user wants none, or has none that is private. */
  static @Nullable CacheFolder ofUser() {
    String chosen = System.getProperty(PROPERTY, "");
    String shared = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    try {
      Path usual =
          shared.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(shared);
      if (chosen.equals("none") || (chosen.isEmpty() && !usual.isAbsolute())) {
        return null;
      }
      String name = Environment.checksum();
      return name == null
          ? null
          : open(
              chosen.isEmpty() ? usual.resolve("jmmcheck") : Path.of(chosen),
              name,
              Environment::isOlderThanProcess);
    } catch (InvalidPathException e) {
      return null;
    }
  }

  /** Null if it cannot be made, or if another user could change or replace it. */
  static @Nullable CacheFolder open(Path root, String name, BooleanSupplier mayWrite) {
    try {
      Path wanted = root.resolve("classes").resolve("rewritten-" + name);
      if (!Files.isDirectory(wanted)) {
        Files.createDirectories(
            wanted,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      }
      Path folder = wanted.toRealPath();
      return isPrivate(folder) ? new CacheFolder(folder, mayWrite) : null;
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
      return null;
    }
  }

  /** Null if there is no such file, or it is damaged. */
  byte @Nullable [] read(String key) {
    File file = folder.resolve(key).toFile();
    if (!file.isFile() || file.length() > MAX_FILE_BYTES) {
      return null;
    }
    try (var in = new FileInputStream(file)) {
      byte[] bytes = in.readAllBytes();
      int length = bytes.length - Long.BYTES;
      return length > 0 && ByteBuffer.wrap(bytes).getLong(length) == checksumOf(key, bytes, length)
          ? Arrays.copyOf(bytes, length)
          : null;
    } catch (IOException e) {
      return null;
    }
  }

  void write(String key, byte[] content) {
    if (!isWritable()) {
      return;
    }
    byte[] bytes = Arrays.copyOf(content, content.length + Long.BYTES);
    ByteBuffer.wrap(bytes).putLong(content.length, checksumOf(key, bytes, content.length));
    // Should two writers choose one name, the checksum tells.
    File draft = folder.resolve(key + "." + System.nanoTime()).toFile();
    try (var out = new FileOutputStream(draft)) {
      out.write(bytes);
    } catch (IOException e) {
      var unused = draft.delete();
      return;
    }
    if (!draft.renameTo(folder.resolve(key).toFile())) {
      var unused = draft.delete();
    }
  }

  private synchronized boolean isWritable() {
    if (writable == null) {
      writable = mayWrite.getAsBoolean();
      prune();
    }
    return writable;
  }

  private long checksumOf(String key, byte[] bytes, int length) {
    return Checksums.of(bytes, length) ^ Checksums.of(folder.toFile().getName() + key);
  }

  /** Removes the folders that were written longest ago, and this one's older files. */
  private void prune() {
    File[] folders =
        Objects.requireNonNull(folder.getParent())
            .toFile()
            .listFiles((parent, name) -> name.matches("rewritten-\\p{XDigit}+"));
    for (File old : allButNewest(folders, MAX_FOLDERS)) {
      if (!Files.isSymbolicLink(old.toPath())) {
        allButNewest(old.listFiles(), 0).forEach(CacheFolder::delete);
        delete(old);
      }
    }
    File[] files = folder.toFile().listFiles();
    if (files != null && files.length > MAX_FILES) {
      allButNewest(files, MAX_FILES / 2).forEach(CacheFolder::delete);
    }
  }

  private static void delete(File file) {
    var unused = file.delete();
  }

  private static List<File> allButNewest(File @Nullable [] files, int kept) {
    if (files == null || files.length <= kept) {
      return List.of();
    }
    // Another JVM may change the times during the sort.
    return Stream.of(files)
        .map(file -> Map.entry(file, -file.lastModified()))
        .sorted(Map.Entry.comparingByValue())
        .skip(kept)
        .map(Map.Entry::getKey)
        .toList();
  }

  private static boolean isPrivate(Path folder) throws IOException {
    if (!Files.getOwner(folder).getName().equals(System.getProperty("user.name"))) {
      return false;
    }
    Object user = Files.getAttribute(folder, "unix:uid");
    for (Path next = folder; next != null; next = next.getParent()) {
      Object owner = Files.getAttribute(next, "unix:uid");
      int mode = (Integer) Files.getAttribute(next, "unix:mode");
      // In a sticky folder, such as the temporary one, others cannot replace the user's entries.
      boolean shared =
          (mode & WRITABLE_BY_OTHERS) != 0 && (next.equals(folder) || (mode & STICKY) == 0);
      if (shared || !(owner.equals(user) || owner.equals(0))) {
        return false;
      }
    }
    return true;
  }
}
