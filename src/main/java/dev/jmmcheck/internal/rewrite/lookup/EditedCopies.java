package dev.jmmcheck.internal.rewrite.lookup;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.ShippedClasses;
import dev.jmmcheck.internal.scenario.Refusal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;

/**
 * Finds the user's edits of the classes whose calls the engine takes over, and whose code would
 * therefore never run. An edited class of the memory layer is renamed, which makes it ordinary
 * code.
 */
final class EditedCopies {
  /** These have no meaning but the one that the engine gives them. */
  private static final Set<String> ENGINE_CALLS =
      Set.of("dev/jmmcheck/Outcomes", "dev/jmmcheck/States", Names.PROBE);

  private final ClassFiles files;
  private final Map<String, Boolean> edited = new HashMap<>();

  EditedCopies(ClassFiles files) {
    this.files = files;
  }

  static boolean mayBeEdited(String name) {
    return name.startsWith(Names.MEMORY) || ENGINE_CALLS.contains(name);
  }

  /** Whether the class, or another in its source file, is an edited one of the memory layer. */
  boolean isEdited(String name) {
    if (!mayBeEdited(name)) {
      return false;
    }
    String topLevel = name.contains("$") ? name.substring(0, name.indexOf('$')) : name;
    boolean differs = edited.computeIfAbsent(topLevel, this::nestDiffers);
    if (differs && ENGINE_CALLS.contains(name)) {
      throw new Refusal(
          name.replace('/', '.')
              + " cannot be checked: the class path has another version of it than jmmcheck's own");
    }
    return differs;
  }

  private boolean nestDiffers(String topLevel) {
    byte[] shipped = ShippedClasses.read(topLevel);
    if (shipped == null) {
      return false;
    }
    var node = new ClassNode();
    new ClassReader(shipped).accept(node, ClassReader.SKIP_CODE);
    return differs(topLevel)
        || (node.nestMembers != null && node.nestMembers.stream().anyMatch(this::differs));
  }

  private boolean differs(String name) {
    byte[] shipped = ShippedClasses.read(name);
    byte[] found = files.read(name);
    return shipped != null
        && found != null
        && !Arrays.equals(shipped, found)
        && !Arrays.equals(essenceOf(shipped), essenceOf(found));
  }

  /** Leaves out what differs when the same source is compiled again. */
  private static byte[] essenceOf(byte[] classFile) {
    var node = new ClassNode();
    new ClassReader(classFile).accept(node, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    node.version = Opcodes.V17;
    var writer = new ClassWriter(0);
    node.accept(writer);
    return writer.toByteArray();
  }
}
