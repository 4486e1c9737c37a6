package dev.jmmcheck.internal.rewrite.classes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** The outline of a class, in the names that rewritten code uses. */
public final class ClassInfo {
  public final int id;
  public final String name;
  public final boolean rewritten;
  public final List<ClassInfo> interfaces = new ArrayList<>();
  public final List<FieldRef> fields = new ArrayList<>();

  /** Access flags by name and descriptor; known for rewritten classes only. */
  public final Map<String, Integer> methods = new HashMap<>();

  private final String binaryName;

  public int access;
  public @Nullable ClassInfo superclass;

  public ClassInfo(int id, String name, boolean rewritten) {
    this.id = id;
    this.name = name;
    this.rewritten = rewritten;
    binaryName = name.replace('/', '.');
  }

  /** Numbers the classes of one program from 0. */
  public int id() {
    return id;
  }

  public String binaryName() {
    return binaryName;
  }

  public boolean isRewritten() {
    return rewritten;
  }

  public List<FieldRef> fields() {
    return fields;
  }

  public @Nullable ClassInfo superclass() {
    return superclass;
  }

  public boolean hasInitializer() {
    return methods.containsKey("<clinit>()V");
  }

  /** The classes that the JVM initialises before this one, leaving out those with nothing to do. */
  public List<ClassInfo> initializedBefore() {
    List<ClassInfo> before = new ArrayList<>();
    if (!isInterface()) {
      if (superclass != null && superclass.needsInitialization()) {
        before.add(superclass);
      }
      addInterfacesWithDefaults(before);
    }
    return before;
  }

  /** The topmost rewritten class of this one's superclasses, which holds the shadow field. */
  public ClassInfo root() {
    return superclass != null && superclass.rewritten ? superclass.root() : this;
  }

  public boolean needsInitialization() {
    return rewritten && (hasInitializer() || !initializedBefore().isEmpty());
  }

  public boolean isInterface() {
    return (access & Opcodes.ACC_INTERFACE) != 0;
  }

  public boolean isSubtypeOf(String other) {
    return name.equals(other)
        || (superclass != null && superclass.isSubtypeOf(other))
        || interfaces.stream().anyMatch(parent -> parent.isSubtypeOf(other));
  }

  /** Resolves a field as the JVM does. */
  public @Nullable FieldRef findField(String fieldName) {
    for (FieldRef field : fields) {
      if (field.name().equals(fieldName)) {
        return field;
      }
    }
    for (ClassInfo parent : interfaces) {
      FieldRef field = parent.findField(fieldName);
      if (field != null) {
        return field;
      }
    }
    return superclass == null ? null : superclass.findField(fieldName);
  }

  /** Whether a virtual call of this method on an instance of this class runs rewritten code. */
  public boolean overrides(String nameAndDescriptor) {
    return resolveMethod(nameAndDescriptor).rewritten;
  }

  /** This class or the nearest superclass that is a stand-in, if any is. */
  public @Nullable ClassInfo standIn() {
    return Names.isStandIn(name) ? this : superclass == null ? null : superclass.standIn();
  }

  /** The rewritten class that declares a method, or else the first foreign class that may. */
  public ClassInfo resolveMethod(String nameAndDescriptor) {
    ClassInfo type = this;
    while (type.rewritten && !type.methods.containsKey(nameAndDescriptor)) {
      if (type.superclass == null) {
        return type;
      }
      type = type.superclass;
    }
    if (!rewritten || !type.name.equals(Names.OBJECT)) {
      return type;
    }
    ClassInfo declaring = interfaceDeclaring(nameAndDescriptor);
    return declaring == null ? type : declaring;
  }

  public @Nullable ClassInfo interfaceDeclaring(String nameAndDescriptor) {
    for (ClassInfo parent : interfaces) {
      ClassInfo found =
          parent.methods.containsKey(nameAndDescriptor)
              ? parent
              : parent.interfaceDeclaring(nameAndDescriptor);
      if (found != null) {
        return found;
      }
    }
    return superclass == null ? null : superclass.interfaceDeclaring(nameAndDescriptor);
  }

  private void addInterfacesWithDefaults(List<ClassInfo> found) {
    for (ClassInfo parent : interfaces) {
      parent.addInterfacesWithDefaults(found);
      int notDefault = Opcodes.ACC_ABSTRACT | Opcodes.ACC_STATIC;
      if (parent.hasInitializer()
          && parent.methods.values().stream().anyMatch(flags -> (flags & notDefault) == 0)) {
        found.add(parent);
      }
    }
  }
}
