package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.sync.ClassInitialization;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds and initialises classes that a scenario names at run time. */
public final class ClassesByName {
  private final Linker linker;
  private final ClassInitialization classes;
  private final Allocations allocations;

  public ClassesByName(Linker linker, ClassInitialization classes, Allocations allocations) {
    this.allocations = allocations;
    this.linker = linker;
    this.classes = classes;
  }

  /** {@code Class.forName}, which never loads a class of the scenario's that is not rewritten. */
  public Class<?> forName(String name, boolean initialize, @Nullable ClassLoader loader)
      throws ClassNotFoundException {
    Program program = linker.program;
    String substitute = program.substitute(name);
    Class<?> type = Class.forName(substitute, false, substitute.equals(name) ? loader : program);
    if (!initialize) {
      return type;
    }
    ClassInfo info = type.getClassLoader() instanceof Program ? program.outline(type) : null;
    if (info == null) {
      return Class.forName(name, true, loader);
    }
    if (info.needsInitialization()) {
      classes.use(linker.classState(info), linker.engineSite("forName"));
    }
    return type;
  }

  /** {@code Unsafe.allocateInstance}, which initialises the class and runs no constructor. */
  public Object allocate(Class<?> type) throws InstantiationException {
    return adopt(RawMemory.JVM.allocateInstance(type));
  }

  /** Takes an object that the JVM has made without its class's constructor as the thread's own. */
  public Object adopt(Object made) {
    Class<?> type = made.getClass();
    ClassInfo info = linker.program.outline(type);
    if (info != null && info.needsInitialization()) {
      classes.use(linker.classState(info), linker.engineSite("allocateInstance"));
    }
    allocations.created(made, linker.engineSite(""));
    return made;
  }

  /** This execution's enum constant in place of an earlier one's; or an array of them. */
  public @Nullable Object currentConstants(@Nullable Object value) {
    if (value instanceof Object[] given) {
      @Nullable Object[] constants = given.clone();
      Arrays.setAll(constants, i -> currentConstants(given[i]));
      return allocations.bornArray(constants);
    } else if (value instanceof Enum<?> constant) {
      Class<?> type = constant.getDeclaringClass();
      classes.use(
          linker.classState(Objects.requireNonNull(linker.program.outline(type))),
          linker.engineSite("valueOf"));
      return Objects.requireNonNull(type.getEnumConstants())[constant.ordinal()];
    }
    return value;
  }
}
