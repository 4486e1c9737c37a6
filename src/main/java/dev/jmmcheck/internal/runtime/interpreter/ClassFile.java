package dev.jmmcheck.internal.runtime.interpreter;

import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodNode;

/** The class file behind a class that is not rewritten. It is read once for all checks. */
final class ClassFile {
  private static final ClassValue<ClassFile> FILES =
      new ClassValue<>() {
        @Override
        protected ClassFile computeValue(Class<?> type) {
          return new ClassFile(type);
        }
      };

  private final Map<String, ForeignMethod> methods = new HashMap<>();
  private final @Nullable ClassReader reader;

  private ClassFile(Class<?> type) {
    reader = type.isHidden() || type.isArray() ? null : read(type);
    if (reader == null) {
      for (java.lang.reflect.Method method : type.getDeclaredMethods()) {
        add(type, method.getName(), Type.getMethodDescriptor(method), method.getModifiers());
      }
      return;
    }
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            add(type, name, descriptor, access);
            return null;
          }
        },
        ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
  }

  static ClassFile of(Class<?> type) {
    return FILES.get(type);
  }

  @Nullable ForeignMethod declared(String nameAndDescriptor) {
    return methods.get(nameAndDescriptor);
  }

  /** The instructions of a method, or null if there is no class file. */
  @Nullable MethodNode parse(ForeignMethod method) {
    if (reader == null) {
      return null;
    }
    var node =
        new MethodNode(
            Opcodes.ASM9,
            method.is(Opcodes.ACC_STATIC) ? Opcodes.ACC_STATIC : 0,
            method.name,
            method.descriptor,
            null,
            null);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            return name.equals(method.name) && descriptor.equals(method.descriptor) ? node : null;
          }
        },
        ClassReader.SKIP_FRAMES | ClassReader.SKIP_DEBUG);
    return node;
  }

  private void add(Class<?> type, String name, String descriptor, int access) {
    methods.put(name.concat(descriptor), new ForeignMethod(type, name, descriptor, access));
  }

  private static @Nullable ClassReader read(Class<?> type) {
    try (InputStream in = type.getResourceAsStream("/" + Type.getInternalName(type) + ".class")) {
      return in == null ? null : new ClassReader(in.readAllBytes());
    } catch (IOException | IllegalArgumentException e) {
      throw new Refusal("cannot read the class file of " + type.getName() + ": " + e, e);
    }
  }
}
