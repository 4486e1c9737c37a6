package dev.jmmcheck.internal.runtime.jvm;

import static org.objectweb.asm.Opcodes.I2L;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.scenario.Refusal;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Reads and writes any field or element by its offset. The caller checks null, bounds and type. */
public abstract class RawMemory {
  public static final RawMemory JVM = connect();

  private static final String UNSAFE = "jdk/internal/misc/Unsafe";

  RawMemory() {}

  public abstract long objectFieldOffset(Class<?> declaringClass, String name);

  public abstract void ensureClassInitialized(Class<?> type);

  public abstract Object allocateInstance(Class<?> type) throws InstantiationException;

  public abstract long arrayBaseOffset(Class<?> arrayClass);

  public abstract int arrayIndexScale(Class<?> arrayClass);

  public abstract @Nullable Object getReference(Object base, long offset);

  public abstract void putReference(Object base, long offset, @Nullable Object value);

  abstract byte getByte(Object base, long offset);

  abstract short getShort(Object base, long offset);

  abstract int getInt(Object base, long offset);

  abstract long getLong(Object base, long offset);

  abstract void putByte(Object base, long offset, byte value);

  abstract void putShort(Object base, long offset, short value);

  abstract void putInt(Object base, long offset, int value);

  abstract void putLong(Object base, long offset, long value);

  public final long getBits(Object base, long offset, ValueType type) {
    if (type == ValueType.INT || type == ValueType.FLOAT) {
      return getInt(base, offset);
    } else if (type == ValueType.LONG || type == ValueType.DOUBLE) {
      return getLong(base, offset);
    } else if (type == ValueType.BOOLEAN || type == ValueType.BYTE) {
      return getByte(base, offset);
    }
    return type.narrow(getShort(base, offset));
  }

  public final void putBits(Object base, long offset, ValueType type, long value) {
    if (type == ValueType.INT || type == ValueType.FLOAT) {
      putInt(base, offset, (int) value);
    } else if (type == ValueType.LONG || type == ValueType.DOUBLE) {
      putLong(base, offset, value);
    } else if (type == ValueType.BOOLEAN || type == ValueType.BYTE) {
      putByte(base, offset, (byte) value);
    } else {
      putShort(base, offset, (short) value);
    }
  }

  private static RawMemory connect() {
    try {
      return Internals.implement(RawMemory.class, "jdk.internal.misc", RawMemory::delegate);
    } catch (ReflectiveOperationException e) {
      throw new Refusal(
          "this JVM keeps its internals from jmmcheck; start it with "
              + (RawMemory.class.getModule().isNamed()
                  ? "--add-modules=jdk.unsupported"
                  : "--add-exports java.base/jdk.internal.misc=ALL-UNNAMED"),
          e);
    }
  }

  private static void delegate(Method method, MethodVisitor code) {
    code.visitMethodInsn(INVOKESTATIC, UNSAFE, "getUnsafe", "()L" + UNSAFE + ";", false);
    Internals.loadArguments(method, code);
    String descriptor = Type.getMethodDescriptor(method);
    // It gave an int until JDK 25.
    boolean widens = method.getName().equals("arrayBaseOffset") && returnsInt(method);
    code.visitMethodInsn(
        INVOKEVIRTUAL,
        UNSAFE,
        method.getName(),
        widens ? descriptor.replace(")J", ")I") : descriptor,
        false);
    if (widens) {
      code.visitInsn(I2L);
    }
  }

  private static boolean returnsInt(Method method) {
    try {
      Class<?> unsafe = Class.forName(UNSAFE.replace('/', '.'));
      return unsafe.getMethod(method.getName(), method.getParameterTypes()).getReturnType()
          == int.class;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this JVM has no Unsafe." + method.getName(), e);
    }
  }
}
