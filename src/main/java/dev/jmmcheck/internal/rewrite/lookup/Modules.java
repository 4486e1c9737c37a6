package dev.jmmcheck.internal.rewrite.lookup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.scenario.ModuleSource;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleReader;
import java.lang.module.ResolvedModule;
import java.net.URI;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the scenario's classes would have from their modules: resources and services. Rewritten
 * classes are in no named module, so the JVM gives them neither.
 */
public final class Modules {
  private final ClassLoader source;
  private final ClassFiles files;
  private final Set<ModuleLayer> layers = new LinkedHashSet<>(List.of(ModuleLayer.boot()));
  private final List<String> classesOfUnknownLayer = new ArrayList<>();

  /**
   * A class that provides a service.
   *
   * @param mayHaveFactory whether a static method {@code provider} counts, as in a module's clause
   */
  public record Provider(String className, boolean mayHaveFactory) {}

  public Modules(ClassLoader source) {
    this.source = source;
    files = new ClassFiles(source);
  }

  /** Notes a class of the scenario's, whose layer may be another than the JVM's first. */
  public void noteClass(String binaryName) {
    classesOfUnknownLayer.add(binaryName);
  }

  /** A resource of one of the user's modules, whether or not its package is open. */
  public @Nullable URL findResource(String name) {
    for (Module module : modules()) {
      if (!Provenance.isJdk(module)) {
        ResolvedModule resolved =
            module.getLayer().configuration().findModule(module.getName()).orElseThrow();
        try (ModuleReader reader = resolved.reference().open()) {
          Optional<URI> found = reader.find(name);
          if (found.isPresent()) {
            return found.get().toURL();
          }
        } catch (IOException e) {
          throw new Refusal("cannot read " + name + " in " + module + ": " + e.getMessage(), e);
        }
      }
    }
    return null;
  }

  /** The providers of a service in the order of {@code ServiceLoader}: those of modules first. */
  public List<Provider> providersOf(String service) {
    List<ModuleDescriptor> descriptors = new ArrayList<>();
    modules().forEach(module -> descriptors.add(module.getDescriptor()));
    if (source instanceof ModuleSource more) {
      descriptors.addAll(more.modules());
    }
    Map<String, Provider> providers = new LinkedHashMap<>();
    for (ModuleDescriptor module : descriptors) {
      for (ModuleDescriptor.Provides clause : module.provides()) {
        if (clause.service().equals(service)) {
          for (String name : clause.providers()) {
            providers.putIfAbsent(name, new Provider(name, !module.isAutomatic()));
          }
        }
      }
    }
    for (String name : namesIn("META-INF/services/" + service)) {
      Class<?> type = files.unrewritten(name);
      if (type == null || !type.getModule().isNamed()) {
        providers.putIfAbsent(name, new Provider(name, false));
      }
    }
    return List.copyOf(providers.values());
  }

  private List<String> namesIn(String resource) {
    List<String> names = new ArrayList<>();
    try {
      for (URL file : Collections.list(source.getResources(resource))) {
        new String(ClassFiles.read(file), UTF_8)
            .lines()
            .map(line -> line.replaceFirst("#.*", "").trim())
            .filter(name -> !name.isEmpty())
            .forEach(names::add);
      }
    } catch (IOException e) {
      throw new Refusal("cannot read " + resource + ": " + e.getMessage(), e);
    }
    return names;
  }

  private List<Module> modules() {
    for (String name : classesOfUnknownLayer) {
      Class<?> type = files.unrewritten(name);
      if (type != null && type.getModule().getLayer() != null) {
        addWithParents(type.getModule().getLayer());
      }
    }
    classesOfUnknownLayer.clear();
    List<Module> modules = new ArrayList<>();
    for (ModuleLayer layer : layers) {
      // A layer keeps its modules in no fixed order, and every execution must see the same.
      modules.addAll(
          0, layer.modules().stream().sorted(Comparator.comparing(Module::getName)).toList());
    }
    return modules;
  }

  private void addWithParents(ModuleLayer layer) {
    layer.parents().forEach(this::addWithParents);
    layers.add(layer);
  }
}
