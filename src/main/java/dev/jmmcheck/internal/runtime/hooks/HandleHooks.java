package dev.jmmcheck.internal.runtime.hooks;

import dev.jmmcheck.internal.runtime.jvm.Internals;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.LambdaConversionException;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the stand-ins of {@code java.lang.invoke} ask of {@code DirectHandles}. */
public final class HandleHooks {
  private HandleHooks() {}

  public static MethodHandle rewritten(MethodHandle direct) {
    try {
      return Hooks.execution().handles.rewritten(direct);
    } catch (ReflectiveOperationException e) {
      throw crash(e);
    }
  }

  public static MethodHandle original(MethodHandle handle) {
    return Hooks.execution().handles.original(handle);
  }

  public static MethodHandle ofElements(MethodType type) {
    try {
      return Hooks.execution().handles.ofElements(type);
    } catch (ReflectiveOperationException e) {
      throw crash(e);
    }
  }

  public static MethodHandle ofAccessMethod(String name, MethodType type) {
    try {
      return Hooks.execution().handles.ofAccessMethod(name, type);
    } catch (ReflectiveOperationException e) {
      throw crash(e);
    }
  }

  /** The caller has checked its own access to the method. */
  public static MethodHandle ofVirtualMethod(Class<?> receiver, String name, MethodType type) {
    try {
      return rewritten(Internals.trustedLookup().findVirtual(receiver, name, type));
    } catch (ReflectiveOperationException e) {
      throw crash(e);
    }
  }

  /** The handle by which a proxy runs an interface's own code. */
  public static MethodHandle ofDefaultMethod(Class<?> owner, String name, MethodType type) {
    try {
      return rewritten(Internals.trustedLookup().findSpecial(owner, name, type, owner));
    } catch (ReflectiveOperationException e) {
      throw crash(e);
    }
  }

  /** The type of the array that a call of this type makes the handle fill, or null if none. */
  public static @Nullable Class<?> collectedType(MethodHandle handle, MethodType call) {
    MethodType own = handle.type();
    if (!handle.isVarargsCollector()
        || (call.parameterCount() == own.parameterCount()
            && own.lastParameterType().isAssignableFrom(call.lastParameterType()))) {
      return null;
    }
    long offset = RawMemory.JVM.objectFieldOffset(handle.getClass(), "arrayType");
    return (Class<?>) RawMemory.JVM.getReference(handle, offset);
  }

  /** Precedes a handler that a combinator calls, as {@link Hooks#caught} does one in bytecode. */
  public static void caught(@Nullable Throwable thrown) {
    if (thrown != null) {
      Hooks.caught(thrown);
    }
  }

  /** {@code LambdaMetafactory.altMetafactory}, which defines one class for all executions. */
  public static CallSite lambdaFactory(
      Lookup caller, String name, MethodType type, Object[] arguments)
      throws LambdaConversionException {
    Map<List<Object>, CallSite> factories = Hooks.execution().handles.lambdaFactories();
    List<Object> key =
        List.of(caller.lookupClass(), caller.lookupModes(), name, type, Arrays.asList(arguments));
    CallSite known = factories.get(key);
    if (known == null) {
      // The JDK checks the caller's access to the method that was looked up.
      Object[] asGiven = arguments.clone();
      if (asGiven.length > 1 && asGiven[1] instanceof MethodHandle target) {
        asGiven[1] = original(target);
      }
      known = LambdaMetafactory.altMetafactory(caller, name, type, asGiven);
      if (!asGiven[1].equals(arguments[1])) {
        known = ofExchanged(caller, name, type, arguments);
      }
      factories.put(key, known);
    }
    return known;
  }

  private static CallSite ofExchanged(
      Lookup caller, String name, MethodType type, Object[] arguments) {
    MethodType target = ((MethodHandle) arguments[1]).type();
    // Only an instance method may capture a subclass of its first parameter's type.
    MethodType widened =
        type.parameterCount() == 0 ? type : type.changeParameterType(0, target.parameterType(0));
    try {
      CallSite site = LambdaMetafactory.altMetafactory(caller, name, widened, arguments);
      return new ConstantCallSite(site.getTarget().asType(type));
    } catch (LambdaConversionException e) {
      throw Intrinsics.refuse(
          "LambdaMetafactory cannot be checked on a method of the JDK's that is not public:"
              + " write a lambda that calls it");
    }
  }

  private static Error crash(ReflectiveOperationException cause) {
    return Intrinsics.refuse("a MethodHandle cannot be checked on this JVM: " + cause);
  }
}
