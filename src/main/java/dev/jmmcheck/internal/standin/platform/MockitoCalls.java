package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.GuardHooks;
import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import dev.jmmcheck.internal.standin.time.Timeouts;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;

/**
 * Refuses the mocks for which Mockito would define or change a class, and makes the time-out of a
 * verification a wait like the test's others.
 */
// Rewritten code calls the methods that only throw.
@SuppressWarnings("DoNotCallSuggester")
public final class MockitoCalls {
  private static final String WAY_ROUND = ", or write a small class or a lambda of your own";

  private MockitoCalls() {}

  public static void requireInterface(Class<?> type) {
    if (!type.isInterface() && type != Object.class) {
      throw refuse("mock or spy of the class " + type.getName());
    }
  }

  public static void refuseInlineMock(Class<?> type) {
    throw refuse("mock of the static methods or the constructors of " + type.getName());
  }

  public static void refuseVersion() {
    throw Intrinsics.refuse(
        "this version of Mockito cannot be checked: it defines a class for every mock; use Mockito 5"
            + WAY_ROUND);
  }

  /**
   * Does {@code verify(mock, timeout(...))} by waiting for each further call of the mock, where
   * Mockito would poll. Returns false for a mode that has to last its whole time.
   */
  public static boolean verifyWithin(Object mode, Object data) throws ReflectiveOperationException {
    if (!(Boolean) call(mode, "isReturnOnSuccess")) {
      return false;
    }
    Object timer = call(mode, "getTimer");
    Field duration = timer.getClass().getDeclaredField("durationMillis");
    duration.setAccessible(true);
    long nanos = Timeouts.of(duration.getLong(timer), 0);
    Object delegate = call(mode, "getDelegate");
    Class<?> ofModes = Class.forName("org.mockito.verification.VerificationMode");
    Method verify =
        ofModes.getMethod(
            "verify", Class.forName("org.mockito.internal.verification.api.VerificationData"));
    Method mayPassLater = mode.getClass().getDeclaredMethod("canRecoverFromFailure", ofModes);
    boolean expired = false;
    while (true) {
      int calls = countCalls(data);
      try {
        invoke(verify, delegate, data);
        return true;
      } catch (AssertionError failure) {
        if (expired || !(Boolean) invoke(mayPassLater, mode, delegate)) {
          throw failure;
        }
      }
      GuardHooks.enterNanos(nanos, mode.getClass(), 0);
      try {
        expired = !awaitCall(data, calls, nanos);
      } finally {
        GuardHooks.leave();
      }
    }
  }

  private static boolean awaitCall(Object data, int calls, long nanos)
      throws ReflectiveOperationException {
    Timeouts.start(nanos);
    while (countCalls(data) == calls) {
      if (!Timeouts.isForever(nanos) && !Timeouts.isPending()) {
        return Timeouts.expire(nanos);
      }
    }
    return true;
  }

  private static int countCalls(Object data) throws ReflectiveOperationException {
    return ((List<?>) call(data, "getAllInvocations")).size();
  }

  /** The engine is not compiled against Mockito. */
  private static Object call(Object receiver, String name) throws ReflectiveOperationException {
    return invoke(receiver.getClass().getMethod(name), receiver);
  }

  private static Object invoke(Method method, Object receiver, Object... arguments)
      throws IllegalAccessException {
    method.setAccessible(true);
    try {
      return method.invoke(receiver, arguments);
    } catch (InvocationTargetException e) {
      throw Intrinsics.rethrow(e.getTargetException());
    }
  }

  private static Error refuse(String mock) {
    return Intrinsics.refuse(
        "Mockito's "
            + mock
            + " cannot be checked: the code that Mockito generates would not be rewritten; mock an interface"
            + WAY_ROUND);
  }
}
