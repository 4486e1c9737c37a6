package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.HandleHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.lang.invoke.CallSite;
import java.lang.invoke.LambdaConversionException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shows the engine each handle as it is made. A VarHandle does not tell its variable, and a method
 * handle has to end in rewritten code. The JDK's own method checks the access and the arguments.
 */
public final class HandleCalls {
  /** No handle has more parameters, but one of variable arity may be given more arguments. */
  private static final int MAX_ARITY = 255;

  private HandleCalls() {}

  public static VarHandle findVarHandle(Lookup lookup, Class<?> holder, String name, Class<?> type)
      throws NoSuchFieldException, IllegalAccessException {
    return Intrinsics.handle(holder, name, lookup.findVarHandle(holder, name, type));
  }

  public static VarHandle findStaticVarHandle(
      Lookup lookup, Class<?> holder, String name, Class<?> type)
      throws NoSuchFieldException, IllegalAccessException {
    return Intrinsics.handle(holder, name, lookup.findStaticVarHandle(holder, name, type));
  }

  public static VarHandle unreflectVarHandle(Lookup lookup, Field field)
      throws IllegalAccessException {
    return Intrinsics.handle(
        field.getDeclaringClass(), field.getName(), lookup.unreflectVarHandle(field));
  }

  public static VarHandle arrayElementVarHandle(Class<?> arrayType) {
    return Intrinsics.handle(arrayType, null, MethodHandles.arrayElementVarHandle(arrayType));
  }

  public static VarHandle withInvokeExactBehavior(VarHandle handle) {
    return Intrinsics.variantOf(handle, true);
  }

  public static VarHandle withInvokeBehavior(VarHandle handle) {
    return Intrinsics.variantOf(handle, false);
  }

  public static MethodHandle findStatic(
      Lookup lookup, Class<?> holder, String name, MethodType type)
      throws NoSuchMethodException, IllegalAccessException {
    return HandleHooks.rewritten(lookup.findStatic(holder, name, type));
  }

  public static MethodHandle findVirtual(
      Lookup lookup, Class<?> holder, String name, MethodType type)
      throws NoSuchMethodException, IllegalAccessException {
    MethodHandle found = lookup.findVirtual(holder, name, type);
    if (holder == MethodHandle.class && (name.equals("invoke") || name.equals("invokeExact"))) {
      return name.equals("invoke") ? invoker(type) : found;
    }
    return HandleHooks.rewritten(found);
  }

  public static MethodHandle findSpecial(
      Lookup lookup, Class<?> holder, String name, MethodType type, Class<?> caller)
      throws NoSuchMethodException, IllegalAccessException {
    return HandleHooks.rewritten(lookup.findSpecial(holder, name, type, caller));
  }

  public static MethodHandle findConstructor(Lookup lookup, Class<?> holder, MethodType type)
      throws NoSuchMethodException, IllegalAccessException {
    return HandleHooks.rewritten(lookup.findConstructor(holder, type));
  }

  public static MethodHandle findGetter(Lookup lookup, Class<?> holder, String name, Class<?> type)
      throws NoSuchFieldException, IllegalAccessException {
    return HandleHooks.rewritten(lookup.findGetter(holder, name, type));
  }

  public static MethodHandle findSetter(Lookup lookup, Class<?> holder, String name, Class<?> type)
      throws NoSuchFieldException, IllegalAccessException {
    return HandleHooks.rewritten(lookup.findSetter(holder, name, type));
  }

  public static MethodHandle findStaticGetter(
      Lookup lookup, Class<?> holder, String name, Class<?> type)
      throws NoSuchFieldException, IllegalAccessException {
    return HandleHooks.rewritten(lookup.findStaticGetter(holder, name, type));
  }

  public static MethodHandle findStaticSetter(
      Lookup lookup, Class<?> holder, String name, Class<?> type)
      throws NoSuchFieldException, IllegalAccessException {
    return HandleHooks.rewritten(lookup.findStaticSetter(holder, name, type));
  }

  public static MethodHandle unreflect(Lookup lookup, Method method) throws IllegalAccessException {
    return HandleHooks.rewritten(lookup.unreflect(method));
  }

  public static MethodHandle unreflectSpecial(Lookup lookup, Method method, Class<?> caller)
      throws IllegalAccessException {
    return HandleHooks.rewritten(lookup.unreflectSpecial(method, caller));
  }

  public static MethodHandle unreflectConstructor(Lookup lookup, Constructor<?> constructor)
      throws IllegalAccessException {
    return HandleHooks.rewritten(lookup.unreflectConstructor(constructor));
  }

  public static MethodHandle unreflectGetter(Lookup lookup, Field field)
      throws IllegalAccessException {
    return HandleHooks.rewritten(lookup.unreflectGetter(field));
  }

  public static MethodHandle unreflectSetter(Lookup lookup, Field field)
      throws IllegalAccessException {
    return HandleHooks.rewritten(lookup.unreflectSetter(field));
  }

  public static MethodHandle bind(Lookup lookup, Object receiver, String name, MethodType type)
      throws NoSuchMethodException, IllegalAccessException {
    boolean varargs = lookup.bind(receiver, name, type).isVarargsCollector();
    return HandleHooks.ofVirtualMethod(receiver.getClass(), name, type)
        .bindTo(receiver)
        .withVarargs(varargs);
  }

  public static Class<?> ensureInitialized(Lookup lookup, Class<?> type)
      throws ReflectiveOperationException {
    Class<?> accessible = lookup.ensureInitialized(type);
    return type.isHidden()
        ? accessible
        : Class.forName(type.getName(), true, type.getClassLoader());
  }

  public static MethodHandleInfo revealDirect(Lookup lookup, MethodHandle handle) {
    return lookup.revealDirect(HandleHooks.original(handle));
  }

  public static <T extends Member> T reflectAs(Class<T> expected, MethodHandle handle) {
    return MethodHandles.reflectAs(expected, HandleHooks.original(handle));
  }

  public static MethodHandle arrayElementGetter(Class<?> arrayType) {
    return HandleHooks.ofElements(MethodHandles.arrayElementGetter(arrayType).type());
  }

  public static MethodHandle arrayElementSetter(Class<?> arrayType) {
    return HandleHooks.ofElements(MethodHandles.arrayElementSetter(arrayType).type());
  }

  public static MethodHandle toMethodHandle(VarHandle handle, VarHandle.AccessMode mode) {
    return varHandleInvoker(mode, handle.accessModeType(mode)).bindTo(handle);
  }

  public static MethodHandle varHandleInvoker(VarHandle.AccessMode mode, MethodType type) {
    return HandleHooks.ofAccessMethod(
        mode.methodName(), type.insertParameterTypes(0, VarHandle.class));
  }

  public static MethodHandle varHandleExactInvoker(VarHandle.AccessMode mode, MethodType type)
      throws ReflectiveOperationException {
    MethodType ofVariant = MethodType.methodType(VarHandle.class);
    MethodHandle exact =
        findVirtual(MethodHandles.lookup(), VarHandle.class, "withInvokeExactBehavior", ofVariant);
    return MethodHandles.filterArguments(varHandleInvoker(mode, type), 0, exact);
  }

  public static @Nullable Object invokeWithArguments(
      MethodHandle handle, @Nullable Object @Nullable [] arguments) throws Throwable {
    MethodType type =
        MethodType.genericMethodType(arguments == null ? 0 : Math.min(arguments.length, MAX_ARITY));
    return calledAs(handle, type).invokeWithArguments((Object[]) elementsOf(arguments));
  }

  public static @Nullable Object invokeWithArguments(MethodHandle handle, List<?> arguments)
      throws Throwable {
    return invokeWithArguments(handle, arguments.toArray());
  }

  /** The handle to call with a type that may make one of variable arity collect its arguments. */
  public static MethodHandle calledAs(MethodHandle handle, MethodType type)
      throws ReflectiveOperationException {
    Class<?> array = HandleHooks.collectedType(handle, type);
    return array == null
        ? handle
        : copyingArray(handle, handle.type().parameterCount() - 1).asVarargsCollector(array);
  }

  public static MethodHandle asType(MethodHandle handle, MethodType type)
      throws ReflectiveOperationException {
    return calledAs(handle, type).asType(type);
  }

  public static MethodHandle invoker(MethodType type)
      throws NoSuchMethodException, IllegalAccessException {
    return MethodHandles.filterArguments(MethodHandles.invoker(type), 0, callingAs(type));
  }

  public static MethodHandle asCollector(MethodHandle handle, Class<?> arrayType, int length)
      throws ReflectiveOperationException {
    return asCollector(handle, handle.type().parameterCount() - 1, arrayType, length);
  }

  public static MethodHandle asCollector(
      MethodHandle handle, int position, Class<?> arrayType, int length)
      throws ReflectiveOperationException {
    var unused = handle.asCollector(position, arrayType, length);
    return copyingArray(handle, position).asCollector(position, arrayType, length);
  }

  public static MethodHandle asSpreader(MethodHandle handle, Class<?> arrayType, int length)
      throws ReflectiveOperationException {
    return asSpreader(handle, handle.type().parameterCount() - length, arrayType, length);
  }

  public static MethodHandle asSpreader(
      MethodHandle handle, int position, Class<?> arrayType, int length)
      throws ReflectiveOperationException {
    return copyingArray(handle.asSpreader(position, arrayType, length), position);
  }

  public static MethodHandle spreadInvoker(MethodType type, int leading)
      throws ReflectiveOperationException {
    MethodHandle invoker = copyingArray(MethodHandles.spreadInvoker(type, leading), leading + 1);
    return MethodHandles.filterArguments(invoker, 0, callingAs(type));
  }

  public static MethodHandle catchException(
      MethodHandle target, Class<? extends Throwable> type, MethodHandle handler)
      throws ReflectiveOperationException {
    var unused = MethodHandles.catchException(target, type, handler);
    return MethodHandles.catchException(target, type, guarded(handler));
  }

  public static MethodHandle tryFinally(MethodHandle target, MethodHandle cleanup)
      throws ReflectiveOperationException {
    var unused = MethodHandles.tryFinally(target, cleanup);
    return MethodHandles.tryFinally(target, guarded(cleanup));
  }

  public static CallSite metafactory(
      Lookup caller,
      String name,
      MethodType factory,
      MethodType erased,
      MethodHandle target,
      MethodType actual)
      throws LambdaConversionException {
    return altMetafactory(caller, name, factory, new Object[] {erased, target, actual, 0});
  }

  public static CallSite altMetafactory(
      Lookup caller, String name, MethodType factory, Object[] arguments)
      throws LambdaConversionException {
    return HandleHooks.lambdaFactory(caller, name, factory, arguments.clone());
  }

  private static MethodHandle callingAs(MethodType type)
      throws NoSuchMethodException, IllegalAccessException {
    MethodType own =
        MethodType.methodType(MethodHandle.class, MethodHandle.class, MethodType.class);
    return MethodHandles.insertArguments(
        MethodHandles.lookup().findStatic(HandleCalls.class, "calledAs", own), 1, type);
  }

  /** The JDK spreads and collects out of sight, so a copy stands between it and the scenario. */
  private static MethodHandle copyingArray(MethodHandle handle, int position)
      throws ReflectiveOperationException {
    Class<?> array = handle.type().parameterType(position);
    MethodHandle copy =
        MethodHandles.lookup()
            .findStatic(HandleCalls.class, "elementsOf", MethodType.genericMethodType(1));
    return MethodHandles.filterArguments(
        handle, position, copy.asType(MethodType.methodType(array, array)));
  }

  private static @Nullable Object elementsOf(@Nullable Object array) {
    if (array == null) {
      return null;
    }
    int length = Array.getLength(array);
    Object copy = Array.newInstance(array.getClass().getComponentType(), length);
    System.arraycopy(array, 0, copy, 0, length);
    return copy;
  }

  /** An execution that is being ended must not run the handler. */
  private static MethodHandle guarded(MethodHandle handler) throws ReflectiveOperationException {
    MethodType ofGuard = MethodType.methodType(void.class, Throwable.class);
    MethodHandle guard = MethodHandles.lookup().findStatic(HandleHooks.class, "caught", ofGuard);
    return MethodHandles.foldArguments(
        handler, guard.asType(ofGuard.changeParameterType(0, handler.type().parameterType(0))));
  }
}
