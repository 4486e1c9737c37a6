package dev.jmmcheck.internal.catalogue;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Serves class files with one method changed. So a test can plant a fault, or see that a path is
 * reached, in the very class that ships, with no copy of it and no hook in it.
 */
final class Mutant extends ClassLoader {
  private final String resource;
  private final byte[] changed;

  private Mutant(Class<?> owner, String method, Consumer<MethodNode> change) {
    super(Mutant.class.getClassLoader());
    resource = owner.getName().replace('.', '/') + ".class";
    ClassNode type = new ClassNode();
    try (InputStream original = getParent().getResourceAsStream(resource)) {
      new ClassReader(original).accept(type, 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    assertThat(type.methods)
        .filteredOn(node -> node.name.equals(method))
        .singleElement()
        .satisfies(change);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    changed = writer.toByteArray();
  }

  static Mutant emptying(Class<?> owner, String method) {
    return new Mutant(
        owner,
        method,
        node -> {
          assertThat(node.desc).endsWith(")V");
          clear(node);
          node.visitInsn(Opcodes.RETURN);
        });
  }

  static Mutant locking(Class<?> owner, String method) {
    return new Mutant(owner, method, node -> node.access |= Opcodes.ACC_SYNCHRONIZED);
  }

  static Mutant trapping(Class<?> owner, String method) {
    return new Mutant(
        owner,
        method,
        node -> {
          clear(node);
          node.visitTypeInsn(Opcodes.NEW, "java/lang/Error");
          node.visitInsn(Opcodes.DUP);
          node.visitLdcInsn("reached " + method);
          node.visitMethodInsn(
              Opcodes.INVOKESPECIAL, "java/lang/Error", "<init>", "(Ljava/lang/String;)V", false);
          node.visitInsn(Opcodes.ATHROW);
        });
  }

  static Mutant ignoringFailure(Class<?> owner, String method) {
    return new Mutant(
        owner,
        method,
        node -> {
          int before = node.instructions.size();
          for (AbstractInsnNode instruction : node.instructions.toArray()) {
            if (instruction instanceof MethodInsnNode call && call.name.equals("compareAndSet")) {
              node.instructions.insert(call, new InsnNode(Opcodes.IOR));
              node.instructions.insert(call, new InsnNode(Opcodes.ICONST_1));
            }
          }
          assertThat(node.instructions.size()).isGreaterThan(before);
        });
  }

  @Override
  public InputStream getResourceAsStream(String name) {
    return name.equals(resource)
        ? new ByteArrayInputStream(changed)
        : super.getResourceAsStream(name);
  }

  private static void clear(MethodNode node) {
    node.instructions.clear();
    node.tryCatchBlocks.clear();
    node.localVariables = null;
  }
}
