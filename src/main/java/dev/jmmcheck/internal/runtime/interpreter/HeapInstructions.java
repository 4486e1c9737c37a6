package dev.jmmcheck.internal.runtime.interpreter;

import static org.objectweb.asm.Opcodes.AALOAD;
import static org.objectweb.asm.Opcodes.AASTORE;
import static org.objectweb.asm.Opcodes.ARRAYLENGTH;
import static org.objectweb.asm.Opcodes.BALOAD;
import static org.objectweb.asm.Opcodes.CALOAD;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DALOAD;
import static org.objectweb.asm.Opcodes.DASTORE;
import static org.objectweb.asm.Opcodes.FALOAD;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.INSTANCEOF;
import static org.objectweb.asm.Opcodes.LALOAD;
import static org.objectweb.asm.Opcodes.LASTORE;
import static org.objectweb.asm.Opcodes.MULTIANEWARRAY;
import static org.objectweb.asm.Opcodes.NEWARRAY;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.T_BOOLEAN;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.audit.Audit;
import dev.jmmcheck.internal.rewrite.audit.Effect;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.runtime.events.Finals;
import dev.jmmcheck.internal.runtime.jvm.Internals;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.objects.Allocations;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import dev.jmmcheck.internal.runtime.objects.Variables;
import dev.jmmcheck.internal.runtime.objects.WeakReferences;
import dev.jmmcheck.internal.scenario.Refusal;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** The instructions on fields, arrays and types. */
public final class HeapInstructions {
  /** By the operand of {@code newarray}, less {@code T_BOOLEAN}. */
  private static final List<Class<?>> PRIMITIVES =
      List.of(
          boolean.class,
          char.class,
          float.class,
          double.class,
          byte.class,
          short.class,
          int.class,
          long.class);

  private final Linker linker;

  private final Finals finals;
  private final Variables variables;
  private final Allocations allocations;
  private final WeakReferences weakReferences;
  final HashFlow hashes;

  /** A static. Only a method that leaves it unchanged is interpreted, so real memory serves. */
  private record StaticLink(Field field, ValueType type) {}

  /** A write of {@code modCount}; see {@link Effect#CLEARS}. */
  private record CountLink(LinkedSite site) {}

  public HeapInstructions(
      Linker linker,
      Finals finals,
      Variables variables,
      Allocations allocations,
      WeakReferences weakReferences,
      HashFlow hashes) {
    this.hashes = hashes;
    this.linker = linker;

    this.finals = finals;
    this.variables = variables;
    this.allocations = allocations;
    this.weakReferences = weakReferences;
  }

  /** The field that an instruction names, as JVMS 5.4.3.2 resolves it; null if it is hidden. */
  public static @Nullable Field fieldNamed(Class<?> named, String name) {
    for (Field field : named.getDeclaredFields()) {
      if (field.getName().equals(name)) {
        return field;
      }
    }
    for (Class<?> parent : named.getInterfaces()) {
      Field field = fieldNamed(parent, name);
      if (field != null) {
        return field;
      }
    }
    return named.getSuperclass() == null ? null : fieldNamed(named.getSuperclass(), name);
  }

  Object allocate(Class<?> type) throws InstantiationException {
    Object made = RawMemory.JVM.allocateInstance(type);
    allocations.bornWithHash(made, linker.traits(type));
    return made;
  }

  /** Is called at the end of a constructor. */
  void freeze(Object made, Body constructor) {
    if (constructor.frozenClass >= 0) {
      finals.freeze(made, constructor.frozenClass);
    }
  }

  void run(Body body, int index, Frame frame) throws ReflectiveOperationException {
    if (body.links[index] == null && body.opcodes[index] != ARRAYLENGTH) {
      body.links[index] = link(body, index);
    }
    Object link = body.links[index];
    int opcode = body.opcodes[index];
    if (link instanceof LinkedSite site) {
      switch (opcode) {
        case GETFIELD -> getField(site, frame);
        case PUTFIELD -> putField(site, frame);
        case IALOAD, LALOAD, FALOAD, DALOAD, AALOAD, BALOAD, CALOAD, SALOAD ->
            loadElement(body, index, site, frame);
        default -> storeElement(opcode, site, frame);
      }
    } else if (link instanceof Class<?> type) {
      switch (opcode) {
        case CHECKCAST -> frame.pushReference(JvmChecks.cast(frame.popReference(), type));
        case INSTANCEOF -> frame.pushInt(type.isInstance(frame.popReference()) ? 1 : 0);
        case MULTIANEWARRAY ->
            newArrays(type, ((MultiANewArrayInsnNode) body.instructions[index]).dims, frame);
        default -> {
          frame.lastMade = allocations.bornArray(Array.newInstance(type, frame.popInt()));
          frame.pushReference(frame.lastMade);
        }
      }
    } else if (link instanceof CountLink count) {
      int value = frame.popInt();
      variables.putCount(frame.popObject(), value, count.site);
    } else if (link instanceof StaticLink variable) {
      Object value = variable.field.get(null);
      frame.pushBoxed(
          variable.type == ValueType.REFERENCE ? variables.foundInJdk(value) : value,
          variable.type);
    } else {
      frame.pushInt(Array.getLength(frame.popObject()));
    }
  }

  private Object link(Body body, int index) {
    AbstractInsnNode instruction = body.instructions[index];
    int opcode = instruction.getOpcode();
    if (instruction instanceof FieldInsnNode named) {
      Class<?> owner = body.classNamed(named.owner);
      if (opcode == GETSTATIC) {
        return new StaticLink(
            Internals.opened(Objects.requireNonNull(fieldNamed(owner, named.name))),
            FieldRef.typeOf(named.desc));
      }
      FieldRef field =
          opcode == PUTSTATIC
              ? null
              : Objects.requireNonNull(linker.program.outline(owner)).findField(named.name);
      if (field == null) {
        throw new Refusal(body.method + " cannot be checked: it uses the JVM's own " + named.name);
      }
      LinkedSite site =
          siteOf(body, opcode == GETFIELD, field.isVolatile() ? Mode.VOLATILE : Mode.PLAIN, field);
      ForeignMethod method = body.method;
      boolean counts =
          opcode == PUTFIELD
              && named.name.equals("modCount")
              && Audit.of(method.owner.getName().replace('.', '/'), method.name, method.descriptor)
                      .effect()
                  == Effect.CLEARS;
      return counts ? new CountLink(site) : site;
    } else if (instruction instanceof TypeInsnNode named) {
      return body.classNamed(named.desc);
    } else if (instruction instanceof MultiANewArrayInsnNode named) {
      return body.classNamed(named.desc);
    }
    return opcode == NEWARRAY
        ? PRIMITIVES.get(body.operands[index] - T_BOOLEAN)
        : siteOf(body, opcode <= SALOAD, Mode.PLAIN, null);
  }

  private LinkedSite siteOf(Body body, boolean reads, Mode mode, @Nullable FieldRef field) {
    return body.newSite(
        linker, reads ? "read" : "write", reads ? Access.read(mode) : Access.write(mode), field);
  }

  private void getField(LinkedSite site, Frame frame) {
    LinkedField field = site.field();
    Object object = frame.popObject();
    if (field.type == ValueType.REFERENCE) {
      if (field.name.equals("java.lang.ref.ReferenceQueue.head")) {
        weakReferences.noteRead();
      }
      frame.pushReference(variables.getForeignReference(object, site));
    } else {
      frame.push(variables.getBits(object, site), Frame.sizeOf(field.type));
    }
  }

  private void putField(LinkedSite site, Frame frame) {
    LinkedField field = site.field();
    if (field.type != ValueType.REFERENCE) {
      long value = field.type.narrow(frame.pop(Frame.sizeOf(field.type)));
      variables.putBits(frame.popObject(), value, site);
      return;
    }
    Object value = frame.popReference();
    if (value != null && field.name.equals("java.lang.ref.Reference.referent")) {
      weakReferences.keepReachable(value);
    }
    hashes.link(frame, value);
    variables.putReference(frame.popObject(), value, site);
  }

  private void loadElement(Body body, int instruction, LinkedSite site, Frame frame) {
    int opcode = body.opcodes[instruction];
    int index = frame.popInt();
    Object array = frame.popObject();
    if (opcode == AALOAD) {
      hashes.load(body, instruction, frame, array);
      frame.pushReference(variables.getElementReference(array, index, site));
    } else {
      frame.push(
          variables.getElementBits(array, index, site),
          opcode == LALOAD || opcode == DALOAD ? 2 : 1);
    }
  }

  private void storeElement(int opcode, LinkedSite site, Frame frame) {
    if (opcode == AASTORE) {
      Object value = frame.popReference();
      int index = frame.popInt();
      Object array = frame.popObject();
      hashes.store(frame, array, value);
      variables.putElementReference(array, index, value, site);
    } else {
      long value = frame.pop(opcode == LASTORE || opcode == DASTORE ? 2 : 1);
      int index = frame.popInt();
      variables.putElementBits(frame.popObject(), index, value, site);
    }
  }

  private void newArrays(Class<?> arrayType, int dimensions, Frame frame) {
    int[] lengths = new int[dimensions];
    Class<?> element = arrayType;
    for (int i = dimensions - 1; i >= 0; i--) {
      lengths[i] = frame.popInt();
      element = element.getComponentType();
    }
    frame.pushReference(allocations.bornArray(Array.newInstance(element, lengths)));
  }
}
