package dev.jmmcheck.internal.standin.logging;

import dev.jmmcheck.internal.runtime.hooks.LoggingHooks;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Implements an interface of a logging library, which the rewriter adds as the class loads. */
abstract class Facade {
  /**
   * Stands for every method of that interface.
   *
   * @param types a letter for each parameter: L a level, K a marker, S a string, T a throwable, A
   *     an array, U a supplier, V an array of suppliers, E a stack frame, F a message factory, and
   *     O any other
   */
  abstract @Nullable Object call(String method, String types, @Nullable Object[] arguments)
      throws Throwable;

  /** Leaves a call to the library's own code. */
  static Error unknown() {
    LoggingHooks.requireRealCode();
    return new LinkageError("a logging stand-in was used after they were given up");
  }

  /** A class of the logging library. */
  static Class<?> type(String name) throws ClassNotFoundException {
    return Class.forName(name, true, Facade.class.getClassLoader());
  }

  /** Calls a method without parameters of one of the library's interfaces. */
  static @Nullable Object ask(Class<?> type, String method, Object receiver) throws Throwable {
    return invoke(type.getMethod(method), receiver);
  }

  static @Nullable Object invoke(Method method, Object receiver, Object... arguments)
      throws Throwable {
    try {
      return method.invoke(receiver, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }
}
