package dev.jmmcheck.internal.rewrite.lookup;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.module.ResolvedModule;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.CodeSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/**
 * Tells by where a class comes from whether it may run as it is: from the image of the running JDK,
 * or from the jar of a known test library. A package name or a loader proves nothing.
 */
public final class Provenance {
  private static final String IMAGE_SCHEME = "jrt";
  private static final Set<String> LIBRARY_VENDORS =
      Set.of("junit.org", "JUnit", "opentest4j.org", "hamcrest.org");
  private static final Set<String> ASSERTJ_BUNDLES = Set.of("assertj-core", "org.assertj.core");

  private static final Map<String, JdkModule> JDK_PACKAGES = jdkPackages();
  private static final Map<String, Boolean> PATCHED_CLASSES = new ConcurrentHashMap<>();
  private static final Map<String, Boolean> LIBRARY_JARS = new ConcurrentHashMap<>();

  private static final ClassValue<Boolean> RUNS_AS_IT_IS =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          if (type.isArray() || type.isPrimitive() || Proxy.isProxyClass(type)) {
            return true;
          }
          Class<?> host = type.isHidden() ? type.getNestHost() : type;
          String name = host.getName().replace('.', '/');
          return isJdk(host.getModule())
              ? !isPatched(name)
              : Names.isAssertionLibrary(name) && isInLibraryJar(host);
        }
      };

  private record JdkModule(Module module, ModuleReference reference) {}

  private Provenance() {}

  /** Whether the JDK or a known test library has brought or made this class. */
  public static boolean mayRunAsItIs(Class<?> type) {
    return RUNS_AS_IT_IS.get(type);
  }

  static boolean isJdk(Module module) {
    return ModuleLayer.boot().equals(module.getLayer())
        && ModuleLayer.boot()
            .configuration()
            .findModule(module.getName())
            .filter(resolved -> isJdk(resolved.reference()))
            .isPresent();
  }

  /** The JDK's class of this internal name, if it has one. */
  static @Nullable Class<?> jdkClass(String name) {
    JdkModule home = JDK_PACKAGES.get(packageOf(name));
    if (home == null) {
      return null;
    }
    requireUnpatched(name);
    return Class.forName(home.module, name.replace('/', '.'));
  }

  static byte @Nullable [] jdkClassFile(String name) {
    JdkModule home = JDK_PACKAGES.get(packageOf(name));
    requireUnpatched(name);
    try (InputStream in = home == null ? null : home.module.getResourceAsStream(name + ".class")) {
      return in == null ? null : in.readAllBytes();
    } catch (IOException e) {
      throw new Refusal("cannot read the JDK's " + name + ": " + e.getMessage(), e);
    }
  }

  /** Refuses a class that the user has put into a module of the JDK's. */
  static void requireUnpatched(String name) {
    if (isPatched(name)) {
      throw new Refusal(
          name.replace('/', '.') + " cannot be checked: --patch-module has put it into the JDK");
    }
  }

  /** An image that jlink has made holds the user's modules too. */
  private static boolean isJdk(ModuleReference reference) {
    String name = reference.descriptor().name();
    return (name.startsWith("java.") || name.startsWith("jdk."))
        && reference.location().filter(Provenance::isInImage).isPresent();
  }

  private static boolean isPatched(String name) {
    JdkModule home = JDK_PACKAGES.get(packageOf(name));
    if (home == null) {
      return false;
    }
    Boolean patched = PATCHED_CLASSES.get(name);
    if (patched == null) {
      try (ModuleReader reader = home.reference.open()) {
        // A class with no file is missing, or is one that the JDK generates.
        Optional<URI> file = reader.find(name + ".class");
        patched = file.isPresent() && !isInImage(file.get());
      } catch (IOException e) {
        throw new Refusal("cannot read " + home.module + ": " + e.getMessage(), e);
      }
      PATCHED_CLASSES.put(name, patched);
    }
    return patched;
  }

  private static boolean isInImage(URI location) {
    return IMAGE_SCHEME.equals(location.getScheme());
  }

  private static boolean isInLibraryJar(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source != null
        && source.getLocation() != null
        && LIBRARY_JARS.computeIfAbsent(source.getLocation().toString(), Provenance::isLibraryJar);
  }

  private static boolean isLibraryJar(String location) {
    try (var jar = new JarFile(fileAt(location), false)) {
      Manifest manifest = jar.getManifest();
      Attributes main = manifest == null ? new Attributes() : manifest.getMainAttributes();
      return LIBRARY_VENDORS.contains(String.valueOf(main.getValue("Implementation-Vendor")))
          || ASSERTJ_BUNDLES.contains(String.valueOf(main.getValue("Bundle-SymbolicName")));
    } catch (IOException | IllegalArgumentException notAJar) {
      return false;
    }
  }

  private static File fileAt(String location) {
    try {
      return new File(new URI(location));
    } catch (URISyntaxException notEscaped) {
      return new File(location.substring(location.indexOf(':') + 1));
    }
  }

  private static String packageOf(String name) {
    return name.substring(0, Math.max(name.lastIndexOf('/'), 0)).replace('/', '.');
  }

  private static Map<String, JdkModule> jdkPackages() {
    Map<String, JdkModule> packages = new HashMap<>();
    for (ResolvedModule resolved : ModuleLayer.boot().configuration().modules()) {
      if (isJdk(resolved.reference())) {
        Module module = ModuleLayer.boot().findModule(resolved.name()).orElseThrow();
        var home = new JdkModule(module, resolved.reference());
        for (String name : module.getPackages()) {
          packages.put(name, home);
        }
      }
    }
    return packages;
  }
}
