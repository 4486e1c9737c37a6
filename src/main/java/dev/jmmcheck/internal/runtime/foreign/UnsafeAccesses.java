package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.AccessNames;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.interpreter.HeapInstructions;
import dev.jmmcheck.internal.runtime.jvm.Internals;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.objects.Addresses;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import dev.jmmcheck.internal.runtime.objects.Variables;
import dev.jmmcheck.internal.runtime.sync.ThreadOperations;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The accesses that interpreted code makes through the JDK's own Unsafe and VarHandles. */
public final class UnsafeAccesses {
  private static final boolean LITTLE_ENDIAN = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN;

  private final Linker linker;
  private final Termination termination;
  private final Addresses addresses;
  private final Variables variables;
  private final ThreadOperations threads;

  public UnsafeAccesses(
      Linker linker,
      Termination termination,
      Addresses addresses,
      Variables variables,
      ThreadOperations threads) {
    this.threads = threads;
    this.linker = linker;
    this.termination = termination;
    this.addresses = addresses;
    this.variables = variables;
  }

  /** Null for a method of Unsafe that is no access. */
  @Nullable Callee of(ForeignMethod method) {
    if (method.name.equals("copyMemory") && method.descriptor.startsWith("(Ljava/lang/Object;")) {
      return (arguments, from) -> copyMemory(arguments, from.site);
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
    LinkedSite site =
        linker.foreignSite(method.owner, method.name, method.name, access, null, null);
    MethodType type = method.type();
    ValueType valueType =
        FieldRef.typeOf(
            (access.operandCount() > 0 ? type.lastParameterType() : type.returnType())
                .descriptorString());
    return (arguments, from) ->
        access(arguments[1], longAt(arguments, 2), arguments, valueType, site);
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
      Field bigEndian = HeapInstructions.fieldNamed(handle.getClass(), "be");
      if (bigEndian == null || !site.plain) {
        return access(
            array, elements.offset + (long) elements.scale * index, arguments, type, site);
      }
      JvmChecks.checkIndex(array, index + sizeOf(type) - 1);
      return accessBytes(
          array, index, arguments, type, !Internals.opened(bigEndian).getBoolean(handle), site);
    };
  }

  /** The operands are the last arguments. */
  private @Nullable Object access(
      @Nullable Object base,
      long offset,
      @Nullable Object[] arguments,
      ValueType type,
      LinkedSite site) {
    if (base != null && base.getClass().isArray() && site.plain && type != ValueType.REFERENCE) {
      return accessBytes(
          base,
          offset - linker.traits(base, site).elements().offset,
          arguments,
          type,
          LITTLE_ENDIAN,
          site);
    }
    int operands = site.access.operandCount();
    return addresses.viaUnsafe(
        base,
        offset,
        operands == 2 ? arguments[arguments.length - 2] : null,
        operands > 0 ? arguments[arguments.length - 1] : null,
        type,
        site);
  }

  /** A plain access may tear, so it is one access to each element that it covers. */
  private @Nullable Object accessBytes(
      Object array,
      long first,
      @Nullable Object[] arguments,
      ValueType type,
      boolean littleEndian,
      LinkedSite site) {
    int size = sizeOf(type);
    boolean writes = site.access.kind() == EventKind.WRITE;
    long value = writes ? Boxes.unbox(arguments[arguments.length - 1], type) : 0;
    for (int i = 0; i < size; i++) {
      int shift = Byte.SIZE * (littleEndian ? i : size - 1 - i);
      if (writes) {
        putByte(array, first + i, value >> shift, site);
      } else {
        value |= getByte(array, first + i, site) << shift;
      }
    }
    return writes ? null : Boxes.box(type.narrow(value), type);
  }

  private @Nullable Object copyMemory(@Nullable Object[] arguments, LinkedSite site) {
    Object from = arguments[1];
    Object to = arguments[3];
    if (from == null || to == null) {
      throw termination.refuse(
          site, "Unsafe.copyMemory cannot be checked: it reaches memory off the heap");
    }
    long source = longAt(arguments, 2) - linker.traits(from, site).elements().offset;
    long target = longAt(arguments, 4) - linker.traits(to, site).elements().offset;
    long length = longAt(arguments, 5);
    for (long n = 0; n < length; n++) {
      long i = source < target ? length - 1 - n : n;
      putByte(to, target + i, getByte(from, source + i, site), site);
    }
    return null;
  }

  private long getByte(Object array, long position, LinkedSite site) {
    int scale = linker.traits(array, site).elements().scale;
    return variables.getElementBits(array, (int) (position / scale), site)
            >> shiftOf(position, scale)
        & 0xFF;
  }

  private void putByte(Object array, long position, long value, LinkedSite site) {
    int scale = linker.traits(array, site).elements().scale;
    int index = (int) (position / scale);
    int shift = shiftOf(position, scale);
    long others = scale == 1 ? 0 : variables.getElementBits(array, index, site) & ~(0xFFL << shift);
    variables.putElementBits(array, index, others | (value & 0xFF) << shift, site);
  }

  private static int shiftOf(long position, int scale) {
    return Byte.SIZE * (int) (LITTLE_ENDIAN ? position % scale : scale - 1 - position % scale);
  }

  private static long longAt(@Nullable Object[] arguments, int index) {
    return Boxes.unbox(arguments[index], ValueType.LONG);
  }

  private static int sizeOf(ValueType type) {
    return switch (type) {
      case BOOLEAN, BYTE -> 1;
      case SHORT, CHAR -> 2;
      case INT, FLOAT -> 4;
      default -> 8;
    };
  }
}
