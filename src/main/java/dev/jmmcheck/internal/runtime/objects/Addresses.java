package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.runtime.events.Finals;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.sync.ClassInitialization;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.lang.invoke.VarHandle;
import java.lang.invoke.WrongMethodTypeException;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the slot that a hook's arguments stand for, and throws what the JVM would if none. */
public final class Addresses {
  /** The offsets that stand for static fields lie above every real one. */
  private static final long STATIC_OFFSETS = 1L << 40;

  private final Linker linker;
  private final Finals finals;
  private final Termination termination;
  private final Heap heap;
  private final Memory memory;
  private final ClassInitialization classes;
  private final Map<List<Object>, VarHandle> handlesByVariable = new HashMap<>();
  private final IdentityHashMap<VarHandle, Variable> variables = new IdentityHashMap<>();
  private final IdentityHashMap<Class<?>, Map<Long, LinkedField>> offsets = new IdentityHashMap<>();

  private final JdkConstants constants = new JdkConstants();

  /** What a VarHandle refers to: a field of {@code holder}, or the elements of that array type. */
  private record Variable(Class<?> holder, @Nullable FieldRef field, Class<?> type) {}

  public Addresses(
      Linker linker,
      Finals finals,
      Termination termination,
      Heap heap,
      Memory memory,
      ClassInitialization classes) {
    this.linker = linker;
    this.finals = finals;
    this.termination = termination;
    this.heap = heap;
    this.memory = memory;
    this.classes = classes;
  }

  public Slot field(Object object, LinkedField field) {
    return (field.shadowOffset >= 0 ? heap.shadow(object, field.shadowOffset) : heap.shadow(object))
        .field(field);
  }

  /** The same for the field of a site. */
  public Slot field(Object object, LinkedSite site) {
    return heap.shadow(object, shadowOffsetOf(object, site)).field(site.field());
  }

  /** The object of a foreign class's field may be of a rewritten subclass. */
  long shadowOffsetOf(Object object, LinkedSite site) {
    long offset = site.field().shadowOffset;
    return offset >= 0 ? offset : linker.traits(object, site).shadowOffset;
  }

  public Slot staticField(LinkedField field, LinkedSite site) {
    ClassState owner = Objects.requireNonNull(field.staticOwner);
    classes.use(owner, site);
    return heap.staticsOf(owner).field(field, owner.storageOf(field));
  }

  public Slot element(Object array, int index, LinkedSite site) {
    JvmChecks.checkIndex(array, index);
    return heap.shadow(array, -1).element(linker.traits(array, site).elements(), index);
  }

  /** The one handle of a field, or of an array type's elements if there is no name. */
  public VarHandle handle(Class<?> holder, @Nullable String name, VarHandle made) {
    List<Object> key = name == null ? List.of(holder) : List.of(holder, name);
    VarHandle handle = handlesByVariable.get(key);
    if (handle == null) {
      handle = made;
      FieldRef field = name == null ? null : findField(holder, name);
      variables.put(handle, new Variable(holder, field, handle.varType()));
      handlesByVariable.put(key, handle);
    }
    return handle;
  }

  /** The one handle of the same variable that is exact, or is not. */
  public VarHandle variantOf(VarHandle handle, boolean exact) {
    if (handle.hasInvokeExactBehavior() == exact) {
      return handle;
    }
    VarHandle variant = handlesByVariable.get(List.<Object>of(handle));
    if (variant == null) {
      variant = exact ? handle.withInvokeExactBehavior() : handle.withInvokeBehavior();
      variables.put(variant, variables.get(handle));
      handlesByVariable.put(List.of(handle), variant);
      handlesByVariable.put(List.of(variant), handle);
    }
    return variant;
  }

  /** The offset by which Unsafe reaches a field; a static's base is its class. */
  public long offsetOf(Class<?> holder, String name) {
    long ofConstant = Program.hasDefined(holder) ? -1 : constants.offsetOf(holder, name);
    if (ofConstant >= 0) {
      return ofConstant;
    }
    LinkedField field = linker.field(findField(holder, name));
    return field.staticOwner == null ? field.offset : STATIC_OFFSETS + field.id;
  }

  /** Makes a call of an access method of VarHandle. */
  public @Nullable Object viaHandle(
      VarHandle handle,
      @Nullable Object holder,
      @Nullable Object index,
      @Nullable Object expected,
      @Nullable Object operand,
      int coordinates,
      LinkedSite site) {
    Variable variable = variables.get(Objects.requireNonNull(handle));
    if (variable == null) {
      throw termination.refuse(
          site,
          "this VarHandle cannot be checked: it is not one of a field, an array's elements or a view of bytes");
    }
    FieldRef field = variable.field;
    if (coordinates != (field == null ? 2 : field.isStatic() ? 0 : 1)) {
      throw new WrongMethodTypeException("wrong number of arguments for " + handle);
    }
    if (!variable.type.isPrimitive()) {
      var unused = variable.type.cast(expected);
      unused = variable.type.cast(operand);
    }
    if (!supports(variable, site.access)) {
      throw new UnsupportedOperationException(site.site.operation() + " on " + handle);
    }
    if (field != null && field.isStatic()) {
      return access(staticField(linker.field(field), site), site, expected, operand);
    }
    Object object = Objects.requireNonNull(variable.holder.cast(holder));
    if (field != null) {
      return access(field(object, linker.field(field)), site, expected, operand);
    }
    if (!variable.type.isPrimitive()) {
      JvmChecks.checkStore(object, operand);
    }
    Slot slot = element(object, (int) Boxes.unbox(index, ValueType.INT), site);
    return access(slot, site, expected, operand);
  }

  /** Makes a call of an access method of Unsafe. */
  public @Nullable Object viaUnsafe(
      @Nullable Object base,
      long offset,
      @Nullable Object expected,
      @Nullable Object operand,
      ValueType type,
      LinkedSite site) {
    String call = "Unsafe." + site.site.operation() + " cannot be checked: ";
    if (base == null) {
      throw termination.refuse(
          site, call + "a reference cannot be kept off the heap; keep it in a field or an array");
    }
    Object constant = site.access.operandCount() == 0 ? constants.valueAt(base, offset) : null;
    if (constant != null
        && type != ValueType.REFERENCE
        && Boxes.box(0, type).getClass() == constant.getClass()) {
      return constant;
    }
    Slot slot = slotAt(base, offset, site);
    if (slot == null || slot.field.type != type) {
      throw termination.refuse(
          site,
          call
              + "its offset is not that of a variable of its type; take the offset from objectFieldOffset, and use the access of that type");
    }
    boolean writes = site.access.kind() == EventKind.WRITE || site.access.update() != Update.NONE;
    if (writes && slot.field.isFinal) {
      if (slot.field.staticOwner != null || slot.field.isOfValue) {
        throw termination.refuse(site, call + "it changes the final field " + slot.field.name);
      }
      finals.noteLateWrite(slot.shadow, slot.field);
    }
    return access(slot, site, expected, operand);
  }

  private @Nullable Slot slotAt(Object base, long offset, LinkedSite site) {
    if (base.getClass().isArray()) {
      LinkedField elements = linker.traits(base, site).elements();
      long index = (offset - elements.offset) / elements.scale;
      boolean exact = elements.offset + index * elements.scale == offset;
      return exact && index >= 0 && index < Array.getLength(base)
          ? element(base, (int) index, site)
          : null;
    }
    boolean isStatic = offset >= STATIC_OFFSETS;
    Class<?> holder = isStatic && base instanceof Class<?> type ? type : base.getClass();
    LinkedField field = offsets.computeIfAbsent(holder, this::fieldsByOffset).get(offset);
    if (field == null) {
      return null;
    }
    return isStatic ? staticField(field, site) : field(base, field);
  }

  private Map<Long, LinkedField> fieldsByOffset(Class<?> holder) {
    Map<Long, LinkedField> fields = new HashMap<>();
    ClassInfo type = linker.program.outline(holder);
    for (; type != null; type = type.superclass()) {
      for (FieldRef ref : type.fields()) {
        if (type.isRewritten() || !ref.isStatic()) {
          LinkedField field = linker.field(ref);
          fields.put(ref.isStatic() ? STATIC_OFFSETS + field.id : field.offset, field);
        }
      }
    }
    return fields;
  }

  private FieldRef findField(Class<?> holder, String name) {
    ClassInfo info = linker.program.outline(holder);
    FieldRef field = info == null ? null : info.findField(name);
    if (field == null
        || !(field.owner().isRewritten()
            || (Buffer.class.isAssignableFrom(holder) && !field.isStatic()))) {
      throw termination.refuse(
          linker.engineSite("lookup"),
          holder.getName()
              + "."
              + name
              + " cannot be checked: its class is not rewritten; call its methods instead");
    }
    return field;
  }

  private static boolean supports(Variable variable, Access access) {
    Class<?> type = variable.type;
    boolean writable = variable.field == null || !variable.field.isFinal();
    return switch (access.update()) {
      case NONE -> writable || access.kind() == EventKind.READ;
      case SET, COMPARE, WEAK_COMPARE -> writable;
      case ADD -> writable && type.isPrimitive() && type != boolean.class;
      case AND, OR, XOR ->
          writable && type.isPrimitive() && type != float.class && type != double.class;
    };
  }

  private @Nullable Object access(
      Slot slot, LinkedSite site, @Nullable Object expected, @Nullable Object operand) {

    Access access = site.access;
    ValueType type = slot.field.type;
    boolean references = type == ValueType.REFERENCE;
    if (access.kind() == EventKind.WRITE) {
      if (references) {
        memory.putReference(slot, site, operand);
      } else {
        memory.putBits(slot, site, Boxes.unbox(operand, type));
      }
      return null;
    }
    if (access.update() == Update.NONE) {
      return references
          ? memory.getReference(slot, site)
          : Boxes.box(memory.getBits(slot, site), type);
    }
    Object found;
    if (references) {
      found = memory.updateReference(slot, site, expected, operand);
    } else {
      long expectedBits = access.update().compares() ? Boxes.unbox(expected, type) : 0;
      found =
          Boxes.box(memory.updateBits(slot, site, expectedBits, Boxes.unbox(operand, type)), type);
    }
    return access.answer() == Access.Answer.SUCCESS ? Boolean.valueOf(memory.succeeded()) : found;
  }
}
