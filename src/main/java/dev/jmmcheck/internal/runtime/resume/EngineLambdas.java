package dev.jmmcheck.internal.runtime.resume;

import static org.objectweb.asm.Opcodes.H_INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.H_NEWINVOKESPECIAL;

import dev.jmmcheck.internal.runtime.jvm.Internals;
import java.lang.invoke.CallSite;
import java.lang.invoke.LambdaConversionException;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/**
 * Links the lambdas that a copy of one of the engine's methods makes, on behalf of the original's
 * class. Rewritten code needs none of this: it makes each lambda in a method of its own.
 */
final class EngineLambdas {
  /** All copies of a method make lambdas of one class, so that calls of it can be learnt. */
  private static final Map<List<Object>, CallSite> LINKED = new ConcurrentHashMap<>();

  private EngineLambdas() {}

  static boolean isMadeBy(InvokeDynamicInsnNode call) {
    return call.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
        && call.bsm.getName().equals("metafactory");
  }

  static CallSite link(Class<?> owner, InvokeDynamicInsnNode call) {
    return LINKED.computeIfAbsent(
        List.of(owner, call.desc, List.of(call.bsmArgs)), key -> linkAnew(owner, call));
  }

  private static CallSite linkAnew(Class<?> owner, InvokeDynamicInsnNode call) {
    try {
      Lookup lookup = Internals.trustedLookup().in(owner);
      return LambdaMetafactory.metafactory(
          lookup,
          call.name,
          typeOf(call.desc),
          typeOf(((Type) call.bsmArgs[0]).getDescriptor()),
          find(lookup, (Handle) call.bsmArgs[1]),
          typeOf(((Type) call.bsmArgs[2]).getDescriptor()));
    } catch (ReflectiveOperationException | LambdaConversionException e) {
      throw new LinkageError("a lambda of " + owner.getName(), e);
    }
  }

  private static MethodHandle find(Lookup lookup, Handle target)
      throws ReflectiveOperationException {
    Class<?> owner = lookup.findClass(target.getOwner().replace('/', '.'));
    MethodType type = typeOf(target.getDesc());
    return switch (target.getTag()) {
      case H_INVOKESTATIC -> lookup.findStatic(owner, target.getName(), type);
      case H_NEWINVOKESPECIAL -> lookup.findConstructor(owner, type);
      case H_INVOKESPECIAL ->
          lookup.findSpecial(owner, target.getName(), type, lookup.lookupClass());
      default -> lookup.findVirtual(owner, target.getName(), type);
    };
  }

  private static MethodType typeOf(String descriptor) {
    return MethodType.fromMethodDescriptorString(descriptor, EngineLambdas.class.getClassLoader());
  }
}
