package dev.jmmcheck.internal.runtime.resume;

import static dev.jmmcheck.internal.runtime.resume.ClassCode.UNDECLARED;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PROTECTED;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Decides when a call runs a given method, so that a copy may call that method's copy instead. */
final class Dispatch {
  /**
   * A method that a call may run.
   *
   * @param guard accepts only receivers on which the call runs it, or {@link Invocation}s that do;
   *     null if it always does
   */
  record Target(MethodRef method, @Nullable Predicate<@Nullable Object> guard) {}

  private static final Predicate<@Nullable Object> NOT_NULL = Objects::nonNull;

  private final ClassCode code;

  Dispatch(ClassCode code) {
    this.code = code;
  }

  /** Whether the call runs the target whatever its receiver is. */
  @SuppressWarnings("ReferenceEquality") // There is one such guard.
  static boolean isDirect(Target target) {
    return target.guard == null || target.guard == NOT_NULL;
  }

  /**
   * Returns null unless the call is known to run the method, for some receivers or for all.
   *
   * @param caller the class whose loader gives a meaning to the call's names
   * @param method has the call's name and descriptor
   */
  @Nullable Target targetOf(MethodInsnNode call, Class<?> caller, MethodRef method) {
    Class<?> named = code.find(call.owner, caller);
    if (named == null) {
      return null;
    }
    if (method.isReflective()) {
      // The engine opens what it calls by reflection.
      return ClassCode.isEngine(caller) && named == Method.class
          ? new Target(method, invokes(Objects.requireNonNull(method.forwardsTo())))
          : null;
    }
    return targetOf(named, call.getOpcode(), method);
  }

  private @Nullable Target targetOf(Class<?> named, int opcode, MethodRef method) {
    Class<?> resolved = named;
    while (resolved != null && accessIn(resolved, method) == UNDECLARED) {
      resolved = resolved.getSuperclass();
    }
    // Otherwise it is a method of some interface.
    int access = resolved == null ? ACC_PUBLIC : accessIn(resolved, method);
    boolean isStatic = opcode == INVOKESTATIC;
    if (isStatic != ((access & ACC_STATIC) != 0)) {
      return null;
    }
    if (isStatic
        || opcode == INVOKESPECIAL
        || (access & (ACC_PRIVATE | ACC_FINAL)) != 0
        || (resolved != null && Modifier.isFinal(named.getModifiers()))) {
      boolean mayBeNull =
          !isStatic && !method.isConstructor() && !ClassCode.isEngine(method.owner());
      return resolved == method.owner() ? new Target(method, mayBeNull ? NOT_NULL : null) : null;
    }
    return overrides(method, resolved, access) && isRelated(named, method.owner())
        ? new Target(method, inherits(method, named))
        : null;
  }

  private static boolean isRelated(Class<?> named, Class<?> owner) {
    return named.isAssignableFrom(owner)
        || owner.isAssignableFrom(named)
        || (named.isInterface() && !Modifier.isFinal(owner.getModifiers()));
  }

  private boolean overrides(MethodRef method, @Nullable Class<?> resolved, int access) {
    Class<?> owner = method.owner();
    return (accessIn(owner, method) & (ACC_PRIVATE | ACC_STATIC)) == 0
        && (resolved == null
            || (access & (ACC_PUBLIC | ACC_PROTECTED)) != 0
            || (Objects.equals(resolved.getClassLoader(), owner.getClassLoader())
                && resolved.getPackageName().equals(owner.getPackageName())));
  }

  private Predicate<@Nullable Object> inherits(MethodRef method, Class<?> named) {
    Class<?> owner = method.owner();
    if (Modifier.isFinal(owner.getModifiers())) {
      return receiver -> receiver != null && receiver.getClass() == owner;
    }
    boolean isOfNamed = named.isAssignableFrom(owner);
    Map<Class<?>, Boolean> known = new ConcurrentHashMap<>();
    return receiver -> {
      if (!owner.isInstance(receiver)) {
        return false;
      }
      Class<?> type = Objects.requireNonNull(receiver).getClass();
      if (type == owner) {
        return isOfNamed;
      }
      Boolean answer = known.get(type);
      if (answer == null) {
        answer = named.isAssignableFrom(type) && !isRedeclared(method, type);
        known.put(type, answer);
      }
      return answer;
    };
  }

  /** Whether this type, or one above it, may declare a method that is chosen before this one. */
  private boolean isRedeclared(MethodRef method, @Nullable Class<?> type) {
    if (type == null || type.isAssignableFrom(method.owner())) {
      return false;
    }
    if (accessIn(type, method) != UNDECLARED || isRedeclared(method, type.getSuperclass())) {
      return true;
    }
    for (Class<?> parent : type.getInterfaces()) {
      if (method.owner().isInterface() && isRedeclared(method, parent)) {
        return true;
      }
    }
    return false;
  }

  private Predicate<@Nullable Object> invokes(MethodRef method) {
    Map<Method, Predicate<Invocation>> known = new HashMap<>();
    Function<Method, Predicate<Invocation>> guards = invoked -> invokes(method, invoked);
    return shown ->
        shown instanceof Invocation call && known.computeIfAbsent(call.method, guards).test(call);
  }

  private Predicate<Invocation> invokes(MethodRef method, Method invoked) {
    boolean isStatic = Modifier.isStatic(invoked.getModifiers());
    Class<?> named = invoked.getDeclaringClass();
    Target target =
        method.signature().equals(invoked.getName() + Type.getMethodDescriptor(invoked))
            ? targetOf(named, isStatic ? INVOKESTATIC : INVOKEVIRTUAL, method)
            : null;
    if (target == null) {
      return call -> false;
    }
    List<Class<?>> parameters = Invocation.boxedParametersOf(invoked);
    if (method.isReflective()) {
      // The engine makes the scenario's reflective calls by reflection.
      Predicate<@Nullable Object> inner = invokes(Objects.requireNonNull(method.forwardsTo()));
      return call -> call.fits(parameters) && inner.test(call.inner());
    }
    return call ->
        (isStatic || named.isInstance(call.receiver))
            && (target.guard == null || target.guard.test(call.receiver))
            && call.fits(parameters);
  }

  private int accessIn(Class<?> type, MethodRef method) {
    return code.accessOf(type, method.name(), method.descriptor());
  }
}
