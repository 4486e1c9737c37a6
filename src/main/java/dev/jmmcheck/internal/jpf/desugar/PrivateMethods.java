package dev.jmmcheck.internal.jpf.desugar;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Finds calls to a nest's private methods, which JPF would let a subclass override. */
final class PrivateMethods {
  private final Set<String> nest = new HashSet<>();
  private final Map<String, List<MethodNode>> methods = new HashMap<>();
  private final Function<String, byte @Nullable []> classFiles;

  PrivateMethods(ClassNode caller, Function<String, byte @Nullable []> classFiles) {
    this.classFiles = classFiles;
    methods.put(caller.name, caller.methods);
    ClassNode host = caller.nestHostClass == null ? caller : read(caller.nestHostClass);
    nest.add(caller.name);
    nest.add(caller.nestHostClass == null ? caller.name : caller.nestHostClass);
    if (host.nestMembers != null) {
      nest.addAll(host.nestMembers);
    }
  }

  /** The opcode that makes JPF call the right method. */
  int opcodeFor(int opcode, String owner, String name, String descriptor) {
    boolean isPrivate =
        opcode != Opcodes.INVOKESTATIC
            && nest.contains(owner)
            && methods.computeIfAbsent(owner, key -> read(key).methods).stream()
                .filter(method -> method.name.equals(name) && method.desc.equals(descriptor))
                .anyMatch(method -> (method.access & Opcodes.ACC_PRIVATE) != 0);
    return isPrivate ? Opcodes.INVOKESPECIAL : opcode;
  }

  private ClassNode read(String internalName) {
    var type = new ClassNode();
    byte[] classFile = classFiles.apply(internalName.replace('/', '.'));
    if (classFile != null) {
      new ClassReader(classFile).accept(type, ClassReader.SKIP_CODE);
    }
    return type;
  }
}
