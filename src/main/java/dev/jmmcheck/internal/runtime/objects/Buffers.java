package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ReadOnlyBufferException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the engine knows of the inside of a {@code ByteBuffer}: where its bytes are, for the
 * VarHandles that view it or a byte array as wider values, and which block it owns.
 */
public final class Buffers {
  private static final String VIEW_CLASSES = "java.lang.invoke.VarHandleByteArrayAs";

  private final Linker linker;
  private final Addresses addresses;
  private final Variables variables;
  private final OffHeap offHeap;
  private final Bytes bytes;
  private final Map<String, LinkedSite> fieldReads = new HashMap<>();
  private final Map<Class<?>, View> views = new HashMap<>();

  /** What all handles of one class have in common. */
  private record View(boolean ofBuffer, ValueType type, long orderOffset) {}

  /** Later JDKs allow only plain accesses to a heap buffer, since its array may be misaligned. */
  private static final class HeapBuffers {
    static final @Nullable String OBJECTION = objection();

    private static @Nullable String objection() {
      try {
        MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN)
            .setVolatile(ByteBuffer.allocate(Integer.BYTES), 0, 0);
        return null;
      } catch (IllegalStateException e) {
        return String.valueOf(e.getMessage());
      }
    }
  }

  public Buffers(
      Linker linker, Addresses addresses, Variables variables, OffHeap offHeap, Bytes bytes) {
    this.linker = linker;
    this.addresses = addresses;
    this.variables = variables;
    this.offHeap = offHeap;
    this.bytes = bytes;
  }

  /** Whether the handle views a byte array or a buffer. */
  public static boolean isView(VarHandle handle) {
    return handle.getClass().getName().startsWith(VIEW_CLASSES);
  }

  /** Makes a call of an access method of a view, with the checks that the JDK makes. */
  public @Nullable Object viaView(
      VarHandle handle,
      @Nullable Object holder,
      @Nullable Object boxedIndex,
      @Nullable Object expected,
      @Nullable Object operand,
      LinkedSite site) {
    View view = views.computeIfAbsent(handle.getClass(), unused -> viewOf(handle));
    String operation = site.site.operation();
    if (!site.plain
        && !handle.isAccessModeSupported(VarHandle.AccessMode.valueFromMethodName(operation))) {
      throw new UnsupportedOperationException(operation + " on " + handle);
    }
    int index = (int) Boxes.unbox(boxedIndex, ValueType.INT);
    int size = view.type.size();
    Object base;
    long offset;
    if (view.ofBuffer) {
      Object buffer = JvmChecks.nonNull(JvmChecks.cast(holder, ByteBuffer.class));
      base = variables.getReference(buffer, readOf(ByteBuffer.class, "hb"));
      if (base != null && !site.plain && HeapBuffers.OBJECTION != null) {
        throw new IllegalStateException(HeapBuffers.OBJECTION);
      }
      boolean writes = site.access.kind() == EventKind.WRITE || site.access.update() != Update.NONE;
      if (writes && variables.getBits(buffer, readOf(ByteBuffer.class, "isReadOnly")) != 0) {
        throw new ReadOnlyBufferException();
      }
      Objects.checkIndex(
          index, (int) variables.getBits(buffer, readOf(Buffer.class, "limit")) - size + 1);
      offset = variables.getBits(buffer, readOf(Buffer.class, "address")) + index;
    } else {
      base = JvmChecks.nonNull(JvmChecks.cast(holder, byte[].class));
      JvmChecks.checkIndex(index, ((byte[]) base).length - size + 1);
      offset = linker.traits(base, site).elements().offset + index;
    }
    if (!site.plain && offset % size != 0) {
      throw new IllegalStateException("Misaligned access at index: " + index);
    }
    boolean bigEndian = RawMemory.JVM.getBits(handle, view.orderOffset, ValueType.BOOLEAN) != 0;
    return bytes.access(
        base, offset, expected, operand, view.type, Bytes.isReversed(bigEndian), site);
  }

  /** Makes a new direct buffer the owner of the block at its address. */
  public void own(Object buffer, LinkedSite site) {
    offHeap.attach(addresses.field(buffer, readOf(Buffer.class, "address")), site);
  }

  /** Does what {@code Unsafe.invokeCleaner} does. */
  public void clean(ByteBuffer buffer, LinkedSite site) {
    if (!buffer.isDirect()) {
      throw new IllegalArgumentException("buffer is non-direct");
    } else if (variables.getReference(buffer, readOf(buffer.getClass(), "att")) != null) {
      throw new IllegalArgumentException("duplicate or slice");
    }
    offHeap.clean(buffer, site);
  }

  private LinkedSite readOf(Class<?> owner, String name) {
    return fieldReads.computeIfAbsent(
        name,
        unused -> {
          FieldRef field = Objects.requireNonNull(linker.program.outline(owner)).findField(name);
          return linker.foreignSite(owner, name, "read", LinkedSite.PLAIN_READ, field, null);
        });
  }

  private static View viewOf(VarHandle handle) {
    Class<?> ordered = Objects.requireNonNull(handle.getClass().getSuperclass());
    return new View(
        handle.coordinateTypes().get(0) == ByteBuffer.class,
        FieldRef.typeOf(handle.varType().descriptorString()),
        RawMemory.JVM.objectFieldOffset(ordered, "be"));
  }
}
