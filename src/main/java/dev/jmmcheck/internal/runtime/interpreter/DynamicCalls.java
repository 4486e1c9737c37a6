package dev.jmmcheck.internal.runtime.interpreter;

import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;

import dev.jmmcheck.internal.runtime.jvm.Internals;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/** Links {@code invokedynamic} in interpreted code, by the JDK's own bootstrap methods. */
final class DynamicCalls {
  private static final String CONCATENATION = "java/lang/invoke/StringConcatFactory";

  /** What these link touches no field: it makes a lambda, joins values or tests a type. */
  private static final Set<String> BOOTSTRAPS =
      Set.of(
          "java/lang/invoke/LambdaMetafactory",
          CONCATENATION,
          "java/lang/runtime/SwitchBootstraps");

  /** Each instruction is linked once for all checks, as in the JVM. */
  private static final Map<InvokeDynamicInsnNode, MethodHandle> TARGETS = new ConcurrentHashMap<>();

  private DynamicCalls() {}

  static boolean canLink(InvokeDynamicInsnNode call) {
    for (Object constant : call.bsmArgs) {
      if (constant instanceof ConstantDynamic) {
        return false;
      }
    }
    return BOOTSTRAPS.contains(call.bsm.getOwner());
  }

  /**
   * Links a call.
   *
   * @param toText calls {@code String.valueOf}, so that a concatenation is given only strings
   */
  static Call link(InvokeDynamicInsnNode call, Class<?> caller, Call toText) throws Throwable {
    boolean joins = call.bsm.getOwner().equals(CONCATENATION);
    MethodType type = typeOf(call.desc, caller);
    MethodHandle known = TARGETS.get(call);
    if (known == null) {
      MethodHandle made =
          bootstrap(call, joins ? type.erase().changeReturnType(String.class) : type, caller);
      known = Objects.requireNonNullElse(TARGETS.putIfAbsent(call, made), made);
    }
    MethodHandle target = known;
    return arguments -> {
      for (int i = 0; joins && i < arguments.length; i++) {
        if (!type.parameterType(i).isPrimitive()) {
          arguments[i] = toText.invoke(new @Nullable Object[] {arguments[i]});
        }
      }
      return target.invokeWithArguments(arguments);
    };
  }

  private static MethodHandle bootstrap(
      InvokeDynamicInsnNode call, MethodType type, Class<?> caller) throws Throwable {
    MethodHandles.Lookup lookup = Internals.trustedLookup().in(caller);
    List<Object> arguments = new ArrayList<>(List.of(lookup, call.name, type));
    for (Object constant : call.bsmArgs) {
      if (constant instanceof Type named) {
        arguments.add(
            named.getSort() == Type.METHOD
                ? typeOf(named.getDescriptor(), caller)
                : ForeignMethod.classNamed(named.getInternalName(), caller));
      } else {
        arguments.add(constant instanceof Handle handle ? handleOf(handle, lookup) : constant);
      }
    }
    return ((java.lang.invoke.CallSite)
            Objects.requireNonNull(handleOf(call.bsm, lookup).invokeWithArguments(arguments)))
        .getTarget();
  }

  private static MethodHandle handleOf(Handle handle, MethodHandles.Lookup lookup)
      throws ReflectiveOperationException {
    Class<?> caller = lookup.lookupClass();
    Class<?> owner = ForeignMethod.classNamed(handle.getOwner(), caller);
    MethodType type = typeOf(handle.getDesc(), caller);
    return switch (handle.getTag()) {
      case H_INVOKESTATIC -> lookup.findStatic(owner, handle.getName(), type);
      case H_NEWINVOKESPECIAL -> lookup.findConstructor(owner, type);
      case H_INVOKESPECIAL -> lookup.findSpecial(owner, handle.getName(), type, caller);
      default -> lookup.findVirtual(owner, handle.getName(), type);
    };
  }

  private static MethodType typeOf(String descriptor, Class<?> caller) {
    return MethodType.fromMethodDescriptorString(descriptor, caller.getClassLoader());
  }
}
