package dev.jmmcheck.internal.runtime.resume;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call of {@code Method.invoke}, as its guard is shown it. */
final class Invocation {
  final Method method;
  final @Nullable Object receiver;
  private final @Nullable Object @Nullable [] arguments;

  private Invocation(
      Method method, @Nullable Object receiver, @Nullable Object @Nullable [] arguments) {
    this.method = method;
    this.receiver = receiver;
    this.arguments = arguments;
  }

  /** Is called by copies. */
  static Object of(
      Method method, @Nullable Object receiver, @Nullable Object @Nullable [] arguments) {
    return new Invocation(method, receiver, arguments);
  }

  /** The types of a method's parameters, with each primitive one boxed. */
  static List<Class<?>> boxedParametersOf(Method method) {
    return MethodType.methodType(void.class, method.getParameterTypes()).wrap().parameterList();
  }

  /** The call that this one makes, given that it is one of {@code invoke} and its arguments fit. */
  @Nullable Invocation inner() {
    return receiver instanceof Method invoked && arguments != null
        ? new Invocation(invoked, arguments[0], (@Nullable Object[]) arguments[1])
        : null;
  }

  /** Whether reflection would neither refuse nor widen an argument. */
  boolean fits(List<Class<?>> boxed) {
    if ((arguments == null ? 0 : arguments.length) != boxed.size()) {
      return false;
    }
    for (int i = 0; arguments != null && i < arguments.length; i++) {
      if (arguments[i] == null
          ? method.getParameterTypes()[i].isPrimitive()
          : !boxed.get(i).isInstance(arguments[i])) {
        return false;
      }
    }
    return true;
  }
}
