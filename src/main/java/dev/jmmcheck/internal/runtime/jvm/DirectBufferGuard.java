package dev.jmmcheck.internal.runtime.jvm;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.V17;

import java.lang.invoke.MethodHandles;
import java.nio.Buffer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;

/**
 * Keeps the JVM from following the made-up address of a direct buffer that has got out of the
 * engine's sight. The JDK's code asks a buffer's memory segment for its scope before each access.
 * The segment given here cannot answer, so that code throws. The interpreter does not ask.
 */
public final class DirectBufferGuard {
  private static final String NAME = Type.getInternalName(DirectBufferGuard.class) + "$NoSegment";

  private static final class Holder {
    static final Object SEGMENT = newSegment();
  }

  private DirectBufferGuard() {}

  public static Object segment() {
    return Holder.SEGMENT;
  }

  /** Whether a throwable comes of such an access. */
  public static boolean hasThrown(Throwable thrown) {
    return (thrown.getClass() == ClassCastException.class
            || thrown.getClass() == AbstractMethodError.class)
        && String.valueOf(thrown.getMessage()).contains(NAME.replace('/', '.'));
  }

  private static Object newSegment() {
    try {
      // It is an abstract class up to JDK 18. Later it is an interface, which is cast before use.
      Class<?> declared = Buffer.class.getDeclaredField("segment").getType();
      Class<?> parent = declared.isInterface() ? Object.class : declared;
      Internals.export(parent.getPackageName());
      var writer = new ClassWriter(0);
      writer.visit(V17, ACC_FINAL, NAME, null, Type.getInternalName(parent), null);
      return RawMemory.JVM.allocateInstance(
          MethodHandles.lookup().defineClass(writer.toByteArray()));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JVM's buffers are not as expected", e);
    }
  }
}
