package dev.jmmcheck.internal.rewrite.classes;

import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.security.CodeSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The class files in jmmcheck's own jar or folder. Its loader cannot tell, since it may find a
 * user's file first. Names are internal.
 */
public final class ShippedClasses {
  private static final ClassLoader FILES = ownFiles();
  private static final Map<String, Boolean> PRESENT = new ConcurrentHashMap<>();

  private ShippedClasses() {}

  public static boolean has(String name) {
    Boolean present = PRESENT.get(name);
    if (present == null) {
      present = find(name) != null;
      PRESENT.put(name, present);
    }
    return present;
  }

  public static byte @Nullable [] read(String name) {
    URL file = find(name);
    try (InputStream in = file == null ? null : file.openStream()) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      throw new Refusal("cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  private static @Nullable URL find(String name) {
    String file = name + ".class";
    return FILES instanceof URLClassLoader own ? own.findResource(file) : FILES.getResource(file);
  }

  private static ClassLoader ownFiles() {
    CodeSource source = ShippedClasses.class.getProtectionDomain().getCodeSource();
    if (source != null && source.getLocation() != null) {
      var files = new URLClassLoader(new URL[] {source.getLocation()}, null);
      if (files.findResource(Names.HOOKS + ".class") != null) {
        return files;
      }
    }
    return ShippedClasses.class.getClassLoader();
  }
}
