package dev.jmmcheck.internal.rewrite.lookup;

import dev.jmmcheck.internal.rewrite.classes.ShippedClasses;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the class file that the scenario's own loader would define a class from. */
final class ClassFiles {
  private final ClassLoader source;

  /** A loader of the user's may define a class from other bytes than it gives as a resource. */
  private final boolean hasUsersLoader;

  ClassFiles(ClassLoader source) {
    this.source = source;
    boolean found = false;
    for (ClassLoader loader = source; loader != null; loader = loader.getParent()) {
      found |= isUsers(loader);
    }
    hasUsersLoader = found;
  }

  /** The user's class file of this internal name, or else jmmcheck's; null if there is neither. */
  byte @Nullable [] read(String name) {
    String file = name + ".class";
    try {
      byte[] bytes = read(source, file);
      Class<?> type = bytes == null || hasUsersLoader ? unrewritten(name.replace('/', '.')) : null;
      ClassLoader definer = type == null ? null : type.getClassLoader();
      if (definer != null && (bytes == null || isUsers(definer))) {
        return readOwn(definer, name);
      }
      return bytes == null && name.startsWith("dev/jmmcheck/") ? ShippedClasses.read(name) : bytes;
    } catch (IOException e) {
      throw new Refusal("cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  /** The class as the scenario's own loader has it, not initialised; null if it has none. */
  @Nullable Class<?> unrewritten(String binaryName) {
    try {
      return Class.forName(binaryName, false, source);
    } catch (ClassNotFoundException | LinkageError e) {
      // The same error comes again, where it is due, if the rewritten class is loaded.
      return null;
    }
  }

  /** Leaves the cache of jars alone, which would outlive a jar that is built again. */
  static byte[] read(URL file) throws IOException {
    URLConnection connection = file.openConnection();
    connection.setUseCaches(false);
    try (InputStream in = connection.getInputStream()) {
      return in.readAllBytes();
    }
  }

  private static byte[] readOwn(ClassLoader definer, String name) throws IOException {
    String file = name + ".class";
    URL own = definer instanceof URLClassLoader withUrls ? withUrls.findResource(file) : null;
    if (own != null) {
      return read(own);
    }
    byte[] bytes = read(definer, file);
    ClassLoader parent = definer.getParent();
    if (bytes == null || (parent != null && Arrays.equals(bytes, read(parent, file)))) {
      throw new Refusal(
          "%s cannot be checked: its loader, a %s, does not give its own class file as a resource"
              .formatted(name.replace('/', '.'), definer.getClass().getName()));
    }
    return bytes;
  }

  private static byte @Nullable [] read(ClassLoader loader, String file) throws IOException {
    try (InputStream in = loader.getResourceAsStream(file)) {
      return in == null ? null : in.readAllBytes();
    }
  }

  private static boolean isUsers(ClassLoader loader) {
    Class<?> type = loader.getClass();
    return !Provenance.mayRunAsItIs(type) && !ShippedClasses.has(type.getName().replace('.', '/'));
  }
}
