package dev.jmmcheck.internal.rewrite.lookup;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.ShippedClasses;
import dev.jmmcheck.internal.rewrite.site.Overrides;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Finds the classes of a scenario, and answers questions on them without loading any of its own.
 */
public final class ClassPath {
  private static final ClassLoader ENGINE = ClassPath.class.getClassLoader();
  private static final long MISSING = 0;
  private static final long FIXED = 1;

  private final ClassFiles files;
  private final EditedCopies editedCopies;
  private final Overrides overrides;
  private final Map<String, Optional<ClassInfo>> outlines = new HashMap<>();
  private final Map<String, byte[]> classFiles = new HashMap<>();
  private final Map<String, byte[]> generated = new HashMap<>();
  private final Lookups lookups = new Lookups();
  private final Map<Lookup, Long> answers = new HashMap<>();
  private int nextId;

  public ClassPath(ClassLoader source, Overrides overrides) {
    this.overrides = overrides;
    files = new ClassFiles(source);
    editedCopies = new EditedCopies(files);
  }

  /** The name by which rewritten code knows the class that the user's code calls by this one. */
  public String substitute(String name) {
    String substitute =
        editedCopies.isEdited(name) ? Names.renamed(name) : Names.REMAPPER.map(name);
    if (!substitute.equals(name)) {
      Provenance.requireUnpatched(name);
    }
    if (!substitute.equals(name) || EditedCopies.mayBeEdited(name)) {
      lookups.note(new Lookup(name, true));
    }
    return substitute;
  }

  /** Adds a class that has no file, and whose names are already those of rewritten code. */
  public void addGenerated(String name, byte[] bytes) {
    generated.put(name, bytes);
  }

  /** The outline of a class, or null if there is no such class. */
  public @Nullable ClassInfo find(String name) {
    lookups.noteClass(name);
    Optional<ClassInfo> known = outlines.get(name);
    if (known == null) {
      // A class that is its own ancestor then lacks a parent, and the JVM rejects it on loading.
      outlines.put(name, Optional.empty());
      known = Optional.ofNullable(lookups.forOutline(name, () -> outline(name)));
      outlines.put(name, known);
    }
    return known.orElse(null);
  }

  /** A class that runs as it is, or null if it is rewritten or missing. */
  public @Nullable Class<?> foreignClass(String name) {
    lookups.noteClass(name);
    String binaryName = name.replace('/', '.');
    if (Names.isEngineClass(name)) {
      return load(binaryName, ENGINE);
    }
    if (Names.isAssertionLibrary(name)) {
      Class<?> type = files.unrewritten(binaryName);
      type = type != null ? type : load(binaryName, ENGINE);
      return type != null && Provenance.mayRunAsItIs(type) ? type : null;
    }
    return Provenance.jdkClass(name);
  }

  /** Parses a class that {@link #find} has found to be rewritten, with every name mapped. */
  public ClassNode parse(String name, int flags) {
    lookups.noteClass(name);
    var node = new ClassNode(Opcodes.ASM9);
    Remapper remapper =
        new Remapper(Opcodes.ASM9) {
          @Override
          public String map(String used) {
            if (generated.containsKey(name)) {
              return used;
            }
            return isShipped(name) ? Names.REMAPPER.map(used) : substitute(used);
          }
        };
    try {
      new ClassReader(classFiles.get(name)).accept(new ClassRemapper(node, remapper), flags);
    } catch (Refusal refusal) {
      throw refusal;
    } catch (RuntimeException e) {
      throw new Refusal("cannot read the class file of " + name.replace('/', '.') + ": " + e, e);
    }
    overrides.applyToFields(node);
    FacadeMethods.addTo(node, this);
    return node;
  }

  /** Parses a class that has an outline, whether it is rewritten or not; null if it has no file. */
  public @Nullable ClassNode parseAny(Class<?> type) {
    String name = type.getName().replace('.', '/');
    if (classFiles.containsKey(name)) {
      return parse(name, ClassReader.SKIP_FRAMES);
    }
    try (InputStream in = type.getResourceAsStream("/" + name + ".class")) {
      if (in == null) {
        return null;
      }
      var node = new ClassNode(Opcodes.ASM9);
      new ClassReader(in).accept(node, ClassReader.SKIP_FRAMES);
      return node;
    } catch (IOException e) {
      throw new Refusal("cannot read the class file of " + type.getName() + ": " + e, e);
    }
  }

  /** Runs an action, and returns all that it has asked here, directly or through an outline. */
  public Set<Lookup> lookupsOf(Runnable action) {
    Set<Lookup> direct = lookups.of(action);
    // Code that is given a foreign class may reflect on its supertypes, which its outline names.
    direct.stream().filter(lookup -> !lookup.ofSubstitute()).forEach(lookup -> find(lookup.name()));
    return lookups.withThoseOfOutlines(direct);
  }

  /**
   * A checksum of all that decides the answer to a lookup, beside the JDK and jmmcheck themselves.
   * It throws the refusal that the lookup would.
   */
  public long answerTo(Lookup lookup) {
    Long known = answers.get(lookup);
    if (known == null) {
      String name = lookup.name();
      known = lookup.ofSubstitute() ? Checksums.of(substitute(name)) : checksumOf(name);
      // A generated class may yet be added.
      if (known != MISSING) {
        answers.put(lookup, known);
      }
    }
    return known;
  }

  /** The file of a rewritten class, if it has been read. */
  public byte @Nullable [] knownFile(String name) {
    return classFiles.get(name);
  }

  /** What the verifier needs where two reference types meet. */
  public String commonSuperclass(String first, String second) {
    ClassInfo other = find(second);
    for (ClassInfo type = find(first); type != null && other != null; type = type.superclass) {
      if (!type.isInterface() && other.isSubtypeOf(type.name)) {
        return type.name;
      }
    }
    return Names.OBJECT;
  }

  private long checksumOf(String name) {
    if (name.startsWith("[") || isShipped(name) || Names.isEngineClass(name)) {
      return FIXED;
    } else if (Names.isCopy(name) || name.startsWith("java/")) {
      Provenance.requireUnpatched(Names.resource(name));
      return FIXED;
    }
    Class<?> foreign = foreignClass(name);
    if (foreign == null) {
      byte[] bytes = classFile(name);
      return bytes == null ? MISSING : Checksums.of(bytes);
    } else if (Provenance.isJdk(foreign.getModule())) {
      return FIXED;
    }
    try (InputStream in = foreign.getResourceAsStream("/" + name + ".class")) {
      return ~Checksums.of(
          Objects.requireNonNullElse(in, InputStream.nullInputStream()).readAllBytes());
    } catch (IOException e) {
      throw new Refusal("cannot read the class file of " + foreign.getName() + ": " + e, e);
    }
  }

  private byte @Nullable [] classFile(String name) {
    byte[] bytes = classFiles.get(name);
    if (bytes == null) {
      bytes = generated.containsKey(name) ? generated.get(name) : read(name);
      if (bytes != null) {
        classFiles.put(name, bytes);
      }
    }
    return bytes;
  }

  private @Nullable ClassInfo outline(String name) {
    if (name.startsWith("[")) {
      // A call of an array's clone names such a type, which has no class file.
      return null;
    }
    Class<?> foreign = foreignClass(name);
    if (foreign != null) {
      return outlineOfForeign(name, foreign);
    }
    byte[] bytes = classFile(name);
    if (bytes == null) {
      return null;
    }
    ClassNode node = parse(name, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    var info = new ClassInfo(nextId++, name, true);
    info.access = node.access;
    info.superclass = node.superName == null ? null : find(node.superName);
    node.interfaces.forEach(parent -> addInterface(info, parent));
    for (FieldNode field : node.fields) {
      info.fields.add(new FieldRef(info, field.name, field.desc, field.access, field.value));
    }
    for (MethodNode method : node.methods) {
      info.methods.put(method.name + method.desc, method.access);
    }
    return info;
  }

  private ClassInfo outlineOfForeign(String name, Class<?> type) {
    var info = new ClassInfo(nextId++, name, false);
    info.access = type.getModifiers();
    Class<?> superclass = type.getSuperclass();
    info.superclass = superclass == null ? null : find(Type.getInternalName(superclass));
    for (Class<?> parent : type.getInterfaces()) {
      addInterface(info, Type.getInternalName(parent));
    }
    for (Field field : type.getDeclaredFields()) {
      String descriptor = Type.getDescriptor(field.getType());
      info.fields.add(new FieldRef(info, field.getName(), descriptor, field.getModifiers(), null));
    }
    return info;
  }

  private void addInterface(ClassInfo info, String name) {
    ClassInfo parent = find(name);
    if (parent != null) {
      info.interfaces.add(parent);
    }
  }

  private byte @Nullable [] read(String name) {
    String original = Names.resource(name);
    if (Names.isCopy(name)) {
      return Provenance.jdkClassFile(original);
    }
    return isShipped(name) ? ShippedClasses.read(name) : files.read(original);
  }

  /** These must be this engine's own, whatever else is on the class path. */
  private static boolean isShipped(String name) {
    return name.startsWith(Names.STAND_INS) || name.startsWith(Names.MEMORY);
  }

  private static @Nullable Class<?> load(String binaryName, ClassLoader loader) {
    try {
      return Class.forName(binaryName, false, loader);
    } catch (ClassNotFoundException e) {
      return null;
    }
  }
}
