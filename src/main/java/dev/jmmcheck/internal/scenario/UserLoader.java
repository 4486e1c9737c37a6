package dev.jmmcheck.internal.scenario;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.InvalidModuleDescriptorException;
import java.lang.module.ModuleDescriptor;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks among the user's files before jmmcheck's, so that an edited copy is the one found. */
public final class UserLoader extends URLClassLoader implements ModuleSource {
  public UserLoader(List<URL> entries) {
    super(entries.toArray(new URL[0]), CheckerClasses.withoutSpark());
  }

  @Override
  public @Nullable URL getResource(String name) {
    URL own = findResource(name);
    return own != null ? own : super.getResource(name);
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    boolean own =
        !name.startsWith("java.") && findResource(name.replace('.', '/') + ".class") != null;
    return own ? findClass(name) : super.loadClass(name, resolve);
  }

  @Override
  public List<ModuleDescriptor> modules() {
    List<ModuleDescriptor> modules = new ArrayList<>();
    try {
      for (URL file : Collections.list(findResources("module-info.class"))) {
        URLConnection connection = file.openConnection();
        connection.setUseCaches(false);
        try (InputStream in = connection.getInputStream()) {
          modules.add(ModuleDescriptor.read(in));
        }
      }
    } catch (IOException | InvalidModuleDescriptorException e) {
      throw new Refusal("--class-path: cannot read a module-info.class: " + e.getMessage(), e);
    }
    return modules;
  }
}
