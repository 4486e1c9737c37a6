package dev.jmmcheck.internal.scenario;

import java.lang.module.ModuleDescriptor;
import java.util.List;

/** A loader that finds the classes of modules which the JVM does not know of. */
public interface ModuleSource {
  List<ModuleDescriptor> modules();
}
