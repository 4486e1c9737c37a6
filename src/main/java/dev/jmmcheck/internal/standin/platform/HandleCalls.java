package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;

/** Shows the engine each VarHandle as it is made, since a handle does not tell its variable. */
public final class HandleCalls {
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
}
