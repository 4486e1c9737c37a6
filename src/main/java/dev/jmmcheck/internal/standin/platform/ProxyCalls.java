package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.HandleHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A proxy's class is the JDK's own, and only passes each call on to its handler. */
public final class ProxyCalls {
  private ProxyCalls() {}

  /** The proxy fills its array of arguments out of sight, so the handler gets a copy. */
  private record Collecting(InvocationHandler handler) implements InvocationHandler {
    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
        throws Throwable {
      return handler.invoke(proxy, method, arguments == null ? null : arguments.clone());
    }
  }

  public static Object newProxyInstance(
      @Nullable ClassLoader loader, Class<?>[] interfaces, InvocationHandler handler) {
    // The JDK would call a handler of its own out of sight.
    if (Objects.requireNonNull(handler).getClass().getModule().isNamed()) {
      throw Intrinsics.refuse(
          "a Proxy with a "
              + handler.getClass().getName()
              + " cannot be checked: give it a handler of your own");
    }
    return Intrinsics.adopt(Proxy.newProxyInstance(loader, interfaces, new Collecting(handler)));
  }

  public static InvocationHandler getInvocationHandler(Object proxy) {
    InvocationHandler handler = Proxy.getInvocationHandler(proxy);
    return handler instanceof Collecting collecting ? collecting.handler : handler;
  }

  public static @Nullable Object invokeDefault(
      Object proxy, Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
    Class<?> owner = method.getDeclaringClass();
    if (!owner.getModule().isNamed()
        || !method.isDefault()
        || !Proxy.isProxyClass(proxy.getClass())) {
      // The JVM calls rewritten code, or else rejects the arguments.
      return InvocationHandler.invokeDefault(proxy, method, arguments);
    }
    MethodType type = MethodType.methodType(method.getReturnType(), method.getParameterTypes());
    MethodHandle body = HandleHooks.ofDefaultMethod(owner, method.getName(), type);
    return body.bindTo(proxy).invokeWithArguments(arguments);
  }
}
