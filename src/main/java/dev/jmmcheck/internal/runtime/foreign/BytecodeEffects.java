package dev.jmmcheck.internal.runtime.foreign;

import static dev.jmmcheck.internal.graph.EventTable.NONE;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.jmmcheck.internal.rewrite.audit.Audit;
import dev.jmmcheck.internal.rewrite.audit.Effect;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.interpreter.HeapInstructions;
import dev.jmmcheck.internal.runtime.interpreter.Interpreter;
import dev.jmmcheck.internal.runtime.interpreter.MethodResolution;
import dev.jmmcheck.internal.runtime.jvm.Internals;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** What can be told of a foreign method from its bytecode, without running it. */
final class BytecodeEffects {
  private static final List<Class<?>> HOLDERS =
      List.of(Map.class, Collection.class, Reference.class, ClassValue.class);

  private static final List<String> UNMODIFIABLE =
      List.of(
          "java.util.ImmutableCollections$",
          "java.util.Collections$Empty",
          "java.util.Collections$Singleton",
          "java.util.Collections$Unmodifiable",
          "java.util.RegularEnumSet");

  private BytecodeEffects() {}

  /**
   * Whether it, or a constructor that it chains to, uses statics that change. Those outlive an
   * execution and are shared with the rest of the JVM, so such a method is not interpreted.
   *
   * @param areCaches whether a static that the method only reads may be taken as it is
   */
  static boolean usesStaticState(ForeignMethod method, boolean areCaches) {
    for (AbstractInsnNode instruction :
        Objects.requireNonNull(method.code()).instructions.toArray()) {
      if (instruction.getOpcode() == PUTSTATIC || asksForCaller(instruction)) {
        return true;
      } else if (instruction instanceof FieldInsnNode named && named.getOpcode() == GETSTATIC) {
        Field field =
            HeapInstructions.fieldNamed(
                ForeignMethod.classNamed(named.owner, method.owner), named.name);
        if (field == null
            || (!areCaches && !Modifier.isFinal(field.getModifiers()))
            || holdsState(field)) {
          return true;
        }
      } else if (instruction instanceof MethodInsnNode call
          && method.isConstructor()
          && isChained(call, method.owner)) {
        ForeignMethod next =
            MethodResolution.resolve(
                ForeignMethod.classNamed(call.owner, method.owner), call.name + call.desc);
        if (next == null || (!next.equals(method) && !canChainTo(next))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether it follows no reference, and calls only constructors that do not either. */
  static boolean onlyStoresArguments(ForeignMethod constructor) {
    MethodNode code = constructor.code();
    if (code == null) {
      return false;
    }
    for (AbstractInsnNode instruction : code.instructions.toArray()) {
      int opcode = instruction.getOpcode();
      if (instruction instanceof MethodInsnNode call) {
        Class<?> owner = ForeignMethod.classNamed(call.owner, constructor.owner);
        ForeignMethod next = MethodResolution.resolve(owner, call.name + call.desc);
        boolean harmless =
            Throwable.class.isAssignableFrom(owner)
                ? call.name.equals("<init>") && !call.desc.contains("Object")
                : owner == Objects.class && call.name.equals("requireNonNull");
        if (!harmless
            && (next == null
                || next.equals(constructor)
                || !next.isConstructor()
                || !onlyStoresArguments(next))) {
          return false;
        }
      } else if (opcode == GETFIELD
          || opcode == MONITORENTER
          || opcode == INVOKEDYNAMIC
          || (opcode >= IALOAD && opcode <= SALOAD)
          || (opcode >= IASTORE && opcode <= SASTORE)
          || (instruction instanceof FieldInsnNode field
              && opcode == PUTFIELD
              && !field.owner.equals(Type.getInternalName(constructor.owner)))) {
        return false;
      }
    }
    return true;
  }

  /** Only a real frame can ask the JVM who its caller is. */
  private static boolean asksForCaller(AbstractInsnNode instruction) {
    return instruction instanceof MethodInsnNode call
        && call.owner.equals("jdk/internal/reflect/Reflection")
        && call.name.equals("getCallerClass");
  }

  private static boolean canChainTo(ForeignMethod constructor) {
    Effect effect =
        Audit.of(Type.getInternalName(constructor.owner), constructor.name, constructor.descriptor)
            .effect();
    return switch (effect) {
      case DERIVED, CACHES, VALUE, NONE ->
          Interpreter.canRun(constructor)
              && !usesStaticState(constructor, effect != Effect.DERIVED);
      default -> false;
    };
  }

  private static boolean isChained(MethodInsnNode call, Class<?> owner) {
    Class<?> parent = owner.getSuperclass();
    return call.name.equals("<init>")
        && (call.owner.equals(Type.getInternalName(owner))
            || (parent != null && call.owner.equals(Type.getInternalName(parent))));
  }

  private static boolean holdsState(Field field) {
    Class<?> type =
        field.getType().isArray() ? field.getType().getComponentType() : field.getType();
    if (!isConcurrent(type)
        && HOLDERS.stream().noneMatch(holder -> holder.isAssignableFrom(type))) {
      return false;
    }
    if (!Modifier.isFinal(field.getModifiers())) {
      return true;
    }
    try {
      Class<?> held =
          Objects.requireNonNullElse(Internals.opened(field).get(null), List.of()).getClass();
      // A test library keeps its settings in plain collections, and its caches in concurrent ones.
      boolean setting =
          !field.getDeclaringClass().getName().matches("(java|jdk|sun)\\..*")
              && List.of(HashMap.class, HashSet.class, ArrayList.class).stream()
                  .anyMatch(plain -> plain.isAssignableFrom(held));
      return !setting && UNMODIFIABLE.stream().noneMatch(held.getName()::startsWith);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("the field has been opened", e);
    }
  }

  private static boolean isConcurrent(Class<?> type) {
    return type.getName().startsWith("java.util.concurrent.") && !type.isEnum();
  }
}
