package dev.jmmcheck.internal.rewrite.code;

import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.lookup.ClassPath;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Adds methods that only pass a call on, where no rewritten call site would otherwise see it. */
final class Bridges {
  private Bridges() {}

  static void addTo(ClassNode node, ClassInfo info, ClassPath classPath) {
    if (info.name.equals(Names.UNSAFE)) {
      addUnsafeMethods(node, info);
    } else if (!info.isInterface() && !Names.isStandIn(info.name)) {
      Class<?> foreign =
          info.root().superclass == null
              ? null
              : classPath.foreignClass(Objects.requireNonNull(info.root().superclass).name);
      if (foreign != null && foreign != Object.class) {
        addInheritedMethods(node, info, foreign);
      }
    }
  }

  /** Libraries ask by reflection what Unsafe can do. Each body is rewritten like any other call. */
  private static void addUnsafeMethods(ClassNode node, ClassInfo info) {
    try {
      for (Method method : sorted(Class.forName("sun.misc.Unsafe").getDeclaredMethods())) {
        String descriptor = Type.getMethodDescriptor(method);
        if (Modifier.isPublic(method.getModifiers())
            && !info.methods.containsKey(method.getName() + descriptor)) {
          node.methods.add(bridge(method.getName(), descriptor, INVOKEVIRTUAL, node.name));
        }
      }
    } catch (ClassNotFoundException e) {
      // No library can expect anything of a class that this JDK lacks.
      return;
    }
  }

  /** A call through the user's own interface must not reach an inherited ArrayList unguarded. */
  private static void addInheritedMethods(ClassNode node, ClassInfo info, Class<?> foreign) {
    for (Method method : sorted(foreign.getMethods())) {
      String descriptor = Type.getMethodDescriptor(method);
      String signature = method.getName() + descriptor;
      if ((method.getModifiers() & ~Modifier.SYNCHRONIZED) == Modifier.PUBLIC
          && !method.getDeclaringClass().isInterface()
          && info.interfaceDeclaring(signature) != null
          && !info.overrides(signature)) {
        node.methods.add(bridge(method.getName(), descriptor, INVOKESPECIAL, node.superName));
      }
    }
  }

  /**
   * Reflection gives methods in no fixed order, and sites must get the same numbers in each run.
   */
  private static List<Method> sorted(Method[] methods) {
    return Arrays.stream(methods).sorted(Comparator.comparing(Method::toString)).toList();
  }

  private static MethodNode bridge(String name, String descriptor, int opcode, String owner) {
    var bridge = new MethodNode(ACC_PUBLIC | ACC_SYNTHETIC, name, descriptor, null, null);
    bridge.visitVarInsn(ALOAD, 0);
    int slots = 1;
    for (Type parameter : Type.getArgumentTypes(descriptor)) {
      bridge.visitVarInsn(parameter.getOpcode(ILOAD), slots);
      slots += parameter.getSize();
    }
    bridge.visitMethodInsn(opcode, owner, name, descriptor, false);
    bridge.visitInsn(Type.getReturnType(descriptor).getOpcode(IRETURN));
    bridge.visitMaxs(slots + 2, slots);
    return bridge;
  }
}
