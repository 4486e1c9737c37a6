package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.AccessNames;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.interpreter.HeapInstructions;
import dev.jmmcheck.internal.runtime.jvm.DirectBufferGuard;
import dev.jmmcheck.internal.runtime.jvm.Internals;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.objects.Addresses;
import dev.jmmcheck.internal.runtime.objects.Buffers;
import dev.jmmcheck.internal.runtime.objects.Bytes;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import dev.jmmcheck.internal.runtime.objects.OffHeap;
import dev.jmmcheck.internal.runtime.sync.ThreadOperations;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The accesses that interpreted code makes through the JDK's own Unsafe and VarHandles. */
public final class UnsafeAccesses {
  private final Linker linker;
  private final Termination termination;
  private final Addresses addresses;
  private final OffHeap offHeap;
  private final Bytes bytes;
  private final Buffers buffers;
  private final ThreadOperations threads;

  public UnsafeAccesses(
      Linker linker,
      Termination termination,
      Addresses addresses,
      OffHeap offHeap,
      Bytes bytes,
      Buffers buffers,
      ThreadOperations threads) {
    this.threads = threads;
    this.linker = linker;
    this.termination = termination;
    this.addresses = addresses;
    this.offHeap = offHeap;
    this.bytes = bytes;
    this.buffers = buffers;
  }

  /** Null for a method of Unsafe that is no access. */
  @Nullable Callee of(ForeignMethod method) {
    Callee bulk = method.descriptor.startsWith("(Ljava/lang/Object;") ? inBulk(method.name) : null;
    if (bulk != null) {
      return bulk;
    }
    Access fence = AccessNames.ofFence(method.name);
    if (fence != null) {
      LinkedSite site =
          linker.foreignSite(method.owner, method.name, method.name, fence, null, null);
      return (arguments, from) -> {
        threads.fence(site);
        return null;
      };
    }
    Access named =
        method.descriptor.startsWith("(Ljava/lang/Object;J")
            ? AccessNames.ofUnsafe(method.name)
            : null;
    if (named == null) {
      return null;
    }
    Access access = named.strong();
    String operation = method.name.replace("Unaligned", "");
    LinkedSite site = linker.foreignSite(method.owner, method.name, operation, access, null, null);
    MethodType type = method.type();
    int operands = access.operandCount();
    ValueType valueType =
        FieldRef.typeOf(
            (operands > 0 ? type.parameterType(2) : type.returnType()).descriptorString());
    if (type.parameterCount() > 2 + operands) {
      // The last parameter of an unaligned access gives the order of its bytes.
      return (arguments, from) ->
          bytes.access(
              requireBytes(arguments[1], valueType, site),
              longAt(arguments, 2),
              null,
              arguments[3],
              valueType,
              Bytes.isReversed(Boolean.TRUE.equals(arguments[3 + operands])),
              site);
    }
    return (arguments, from) ->
        access(arguments[1], longAt(arguments, 2), arguments, valueType, site);
  }

  /** Makes {@code ByteBuffer.allocateDirect} build its buffer around a block of the engine's. */
  Callee allocateDirect(Call.Linking linking) {
    Class<?> type = ForeignMethod.classNamed("java/nio/DirectByteBuffer", ByteBuffer.class);
    // It takes an address, a capacity, an attachment and a segment, whose type varies with the JDK.
    Constructor<?> wrapping =
        Arrays.stream(type.getDeclaredConstructors())
            .filter(
                each -> each.getParameterCount() == 4 && each.getParameterTypes()[0] == long.class)
            .findAny()
            .orElseThrow();
    var construct =
        new ForeignCall(
            Type.getInternalName(type),
            "<init>",
            Type.getConstructorDescriptor(wrapping),
            ForeignCall.Kind.NEW);
    return (arguments, from) -> {
      int capacity = (int) longAt(arguments, 0);
      long address = offHeap.allocateForBuffer(Math.max(capacity, 0), from.site);
      Object buffer =
          linking
              .link(type, construct, from.site)
              .invoke(
                  new @Nullable Object[] {address, capacity, null, DirectBufferGuard.segment()});
      buffers.own(JvmChecks.nonNull(buffer), from.site);
      return buffer;
    };
  }

  Call viaHandle(String name) {
    LinkedSite site =
        linker.foreignSite(
            VarHandle.class,
            name,
            name,
            Objects.requireNonNull(AccessNames.ofVarHandle(name)).strong(),
            null,
            null);
    return arguments -> {
      var handle = (VarHandle) JvmChecks.nonNull(arguments[0]);
      if (Buffers.isView(handle)) {
        return buffers.viaView(
            handle,
            arguments[1],
            arguments[2],
            expectedIn(arguments, site),
            operandIn(arguments, site),
            site);
      }
      List<Class<?>> coordinates = handle.coordinateTypes();
      ValueType type = FieldRef.typeOf(handle.varType().descriptorString());
      Field offset = HeapInstructions.fieldNamed(handle.getClass(), "fieldOffset");
      if (coordinates.size() == 1 && offset != null) {
        Object base = JvmChecks.nonNull(JvmChecks.cast(arguments[1], coordinates.get(0)));
        return access(base, Internals.opened(offset).getLong(handle), arguments, type, site);
      } else if (coordinates.size() != 2 || !coordinates.get(0).isArray()) {
        throw termination.refuse(site, "a VarHandle of the JDK's cannot be checked: " + handle);
      }
      Object array = JvmChecks.nonNull(JvmChecks.cast(arguments[1], coordinates.get(0)));
      int index = (int) longAt(arguments, 2);
      LinkedField elements = linker.traits(array, site).elements();
      JvmChecks.checkIndex(array, index);
      return access(array, elements.offset + (long) elements.scale * index, arguments, type, site);
    };
  }

  private @Nullable Callee inBulk(String name) {
    return switch (name) {
      case "setMemory" ->
          (arguments, from) -> {
            byte value = (byte) longAt(arguments, 4);
            bytes.fill(arguments[1], longAt(arguments, 2), longAt(arguments, 3), value, from.site);
            return null;
          };
      case "copyMemory", "copySwapMemory" ->
          (arguments, from) -> {
            bytes.copy(
                arguments[1],
                longAt(arguments, 2),
                arguments[3],
                longAt(arguments, 4),
                longAt(arguments, 5),
                arguments.length > 6 ? (int) longAt(arguments, 6) : 1,
                from.site);
            return null;
          };
      default -> null;
    };
  }

  private @Nullable Object access(
      @Nullable Object base,
      long offset,
      @Nullable Object[] arguments,
      ValueType type,
      LinkedSite site) {
    Object expected = expectedIn(arguments, site);
    Object operand = operandIn(arguments, site);
    return Bytes.isOfBytes(base, type)
        ? bytes.access(base, offset, expected, operand, type, false, site)
        : addresses.viaUnsafe(base, offset, expected, operand, type, site);
  }

  private @Nullable Object requireBytes(@Nullable Object base, ValueType type, LinkedSite site) {
    if (!Bytes.isOfBytes(base, type)) {
      throw termination.refuse(
          site,
          "Unsafe." + site.site.operation() + " cannot be checked: its base is no primitive array");
    }
    return base;
  }

  private static @Nullable Object expectedIn(@Nullable Object[] arguments, LinkedSite site) {
    return site.access.operandCount() == 2 ? arguments[arguments.length - 2] : null;
  }

  private static @Nullable Object operandIn(@Nullable Object[] arguments, LinkedSite site) {
    return site.access.operandCount() > 0 ? arguments[arguments.length - 1] : null;
  }

  private static long longAt(@Nullable Object[] arguments, int index) {
    return Boxes.unbox(arguments[index], ValueType.LONG);
  }
}
