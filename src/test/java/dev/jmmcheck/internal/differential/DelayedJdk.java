package dev.jmmcheck.internal.differential;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.SimpleRemapper;

/**
 * Patches the child's JDK to delay inside some of its classes too. Otherwise a real run all but
 * never comes between two steps of one call, such as the two adds of {@code Collections.addAll}.
 */
final class DelayedJdk {
  private static final String HOOK = "java/util/JdkDelay";
  private static final List<String> CLASSES =
      List.of(
          "java/lang/StringBuffer",
          "java/util/Vector",
          "java/util/Collections$SynchronizedCollection",
          "java/util/Collections$SynchronizedList",
          "java/util/Collections$SynchronizedMap",
          "java/util/concurrent/CompletableFuture",
          "java/util/concurrent/FutureTask",
          "java/util/concurrent/ThreadPoolExecutor");

  private DelayedJdk() {}

  /** Writes a temporary jar for {@code --patch-module java.base}. */
  static Path writePatch() throws IOException {
    Path jar = Files.createTempFile("delayed-jdk", ".jar");
    jar.toFile().deleteOnExit();
    try (OutputStream file = Files.newOutputStream(jar);
        var zip = new ZipOutputStream(file)) {
      String hook = Type.getInternalName(JdkDelay.class);
      var renamed = new ClassWriter(0);
      read(JdkDelay.class, hook)
          .accept(new ClassRemapper(renamed, new SimpleRemapper(Opcodes.ASM9, hook, HOOK)), 0);
      zip.putNextEntry(new ZipEntry(HOOK + ".class"));
      zip.write(renamed.toByteArray());
      for (String name : CLASSES) {
        zip.putNextEntry(new ZipEntry(name + ".class"));
        zip.write(withDelays(read(Object.class, name)));
      }
    }
    return jar;
  }

  /** In the child, says what the patched classes do between their steps. */
  static void onEachStep(Runnable action) throws ReflectiveOperationException {
    Class.forName(HOOK.replace('/', '.')).getField("action").set(null, action);
  }

  private static ClassReader read(Class<?> neighbour, String name) throws IOException {
    try (InputStream in = neighbour.getResourceAsStream("/" + name + ".class")) {
      return new ClassReader(in);
    }
  }

  private static byte[] withDelays(ClassReader reader) {
    var writer = new ClassWriter(0);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            MethodVisitor next = super.visitMethod(access, name, descriptor, signature, thrown);
            return name.startsWith("<") ? next : new Steps(next);
          }
        },
        0);
    return writer.toByteArray();
  }

  private static final class Steps extends MethodVisitor {
    Steps(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visitInsn(int opcode) {
      if (opcode == Opcodes.MONITORENTER) {
        delay();
      }
      super.visitInsn(opcode);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      if (opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE) {
        delay();
      }
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }

    private void delay() {
      super.visitMethodInsn(Opcodes.INVOKESTATIC, HOOK, "delay", "()V", false);
    }
  }
}
