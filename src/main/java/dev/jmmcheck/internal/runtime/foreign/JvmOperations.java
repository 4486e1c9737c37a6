package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.rewrite.classes.Substitutes;
import dev.jmmcheck.internal.rewrite.site.AccessNames;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.objects.Addresses;
import dev.jmmcheck.internal.runtime.objects.Allocations;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import java.lang.invoke.MethodType;
import java.lang.ref.Reference;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The methods that the JVM implements itself, and that the engine has to do in its place. */
@SuppressWarnings("ReferenceEquality") // The JVM compares identities.
public final class JvmOperations {
  private final Linker linker;
  private final Memory memory;
  private final Addresses addresses;

  private final Allocations allocations;
  private final ReflectiveCalls reflection;
  private final UnsafeAccesses unsafe;
  private final ForeignThreadLocals locals;
  private final DelegatingLoaders loaders;
  private final StackTraceReads stackTraces;
  private final Consumer<LinkedSite> onClockRead;

  public JvmOperations(
      Linker linker,
      Memory memory,
      Addresses addresses,
      Allocations allocations,
      ReflectiveCalls reflection,
      UnsafeAccesses unsafe,
      ForeignThreadLocals locals,
      DelegatingLoaders loaders,
      StackTraceReads stackTraces,
      Consumer<LinkedSite> onClockRead) {
    this.onClockRead = onClockRead;
    this.locals = locals;
    this.loaders = loaders;
    this.stackTraces = stackTraces;
    this.linker = linker;
    this.memory = memory;
    this.addresses = addresses;

    this.allocations = allocations;
    this.reflection = reflection;
    this.unsafe = unsafe;
  }

  Call viaHandle(String name) {
    return unsafe.viaHandle(name);
  }

  /** Whether the method is one of these that only makes an array, or copies variables. */
  static boolean onlyCopies(ForeignMethod method) {
    return switch (method.owner.getName() + "." + method.name) {
      case "java.lang.Object.clone",
          "java.lang.System.arraycopy",
          "java.lang.reflect.Array.newInstance" ->
          true;
      default -> false;
    };
  }

  /** Null if the method is none of these. */
  @Nullable Callee of(ForeignMethod method, Call.Linking linking) {
    Callee reflective = reflection.of(method, linking);
    if (reflective != null) {
      return reflective;
    }
    String owner = method.owner.getName();
    return switch (owner) {
      case "jdk.internal.misc.Unsafe" -> unsafe.of(method);
      case "java.security.AccessController" ->
          method.name.startsWith("doPrivileged") ? privileged(method, linking) : null;
      case "java.nio.ByteBuffer" ->
          method.name.equals("allocateDirect") ? unsafe.allocateDirect(linking) : null;
      case "java.lang.ClassLoader" ->
          method.name.equals("loadClass") && method.descriptor.startsWith("(Ljava/lang/String;")
              ? loaders.loadClass(method, linking)
              : null;
      case "java.lang.ThreadLocal" -> locals.of(method, linking);
      case "java.lang.invoke.VarHandle" ->
          AccessNames.ofFence(method.name) == null ? null : unsafe.of(method);
      default -> of(owner + "." + method.name, method);
    };
  }

  private @Nullable Callee of(String name, ForeignMethod method) {
    return switch (name) {
      case "java.lang.Object.hashCode",
          "java.lang.Enum.hashCode",
          "java.lang.System.identityHashCode" ->
          (arguments, from) -> allocations.identityHash(arguments[0]);
      case "java.util.Calendar.getInstance" -> this::newCalendar;
      // A scenario has no memory segments; see DirectBufferGuard.
      case "java.nio.Buffer.scope", "java.nio.Buffer.session" -> (arguments, from) -> null;
      case "java.lang.Object.clone" -> this::cloneOf;
      case "java.lang.System.arraycopy" -> this::arraycopy;
      case "java.lang.Object.wait", "java.lang.Object.notify", "java.lang.Object.notifyAll" ->
          standInOf(method);
      case "java.lang.System.nanoTime", "java.lang.System.currentTimeMillis" ->
          clockOf(standInOf(method));
      case "java.lang.reflect.Array.newInstance" ->
          (arguments, from) -> allocations.bornArray(JvmChecks.nonNull(from.callAsItIs(arguments)));
      // The JDK keeps this array, and the thread that first asked for it has written it.
      case "java.lang.Class.getEnumConstantsShared" ->
          (arguments, from) ->
              from.callAsItIs(arguments) instanceof Object[] constants ? constants.clone() : null;
      case "java.lang.Throwable.getOurStackTrace" -> stackTraces.getOurStackTrace();
      case "java.lang.Thread.getStackTrace" ->
          (arguments, from) ->
              SourceLines.withoutEngine(
                  (StackTraceElement[]) JvmChecks.nonNull(from.callAsItIs(arguments)));
      case "java.lang.ref.Reference.refersTo0", "java.lang.ref.PhantomReference.refersTo0" ->
          (arguments, from) ->
              memory.getReference(referentOf(arguments[0]), from.site) == arguments[1];
      case "java.lang.ref.Reference.clear0", "java.lang.ref.PhantomReference.clear0" ->
          (arguments, from) -> {
            memory.putReference(referentOf(arguments[0]), from.site, null);
            return null;
          };
      default -> null;
    };
  }

  /** The JDK's formats and a stand-in set the time later, and it must not vary until then. */
  private Object newCalendar(@Nullable Object[] arguments, CallSite from) throws Throwable {
    var calendar = (Calendar) JvmChecks.nonNull(from.callAsItIs(arguments));
    calendar.setTimeInMillis(0);
    return allocations.bornWithHash(calendar, linker.traits(calendar.getClass())).object;
  }

  private Object cloneOf(@Nullable Object[] arguments, CallSite from) throws Throwable {
    Object original = JvmChecks.nonNull(arguments[0]);
    Object copy = JvmChecks.nonNull(from.callAsItIs(arguments));
    allocations.cloned(original, copy, from.site);
    return copy;
  }

  private @Nullable Object arraycopy(@Nullable Object[] arguments, CallSite from) {
    allocations.arraycopy(
        JvmChecks.nonNull(arguments[0]),
        intAt(arguments, 1),
        JvmChecks.nonNull(arguments[2]),
        intAt(arguments, 3),
        intAt(arguments, 4),
        from.site);
    return null;
  }

  /** The action may be foreign code too, so it must not run as it is. */
  private static Callee privileged(ForeignMethod method, Call.Linking linking) {
    Class<?> action = method.type().parameterType(0);
    var run =
        new ForeignCall(
            action.getName().replace('.', '/'),
            "run",
            "()Ljava/lang/Object;",
            ForeignCall.Kind.VIRTUAL);
    return (arguments, from) -> {
      try {
        return linking.link(action, run, from.site).invoke(Arrays.copyOf(arguments, 1));
      } catch (Exception e) {
        throw e instanceof RuntimeException || action != PrivilegedExceptionAction.class
            ? e
            : new PrivilegedActionException(e);
      }
    };
  }

  private Callee clockOf(Callee standIn) {
    return (arguments, from) -> {
      // A format needs the time only to place a year of two digits, and JUnit to time a call.
      if (!from.site.site.source().className().matches("java.text.SimpleDateFormat|org.junit..*")) {
        onClockRead.accept(from.site);
      }
      return standIn.call(arguments, from);
    };
  }

  /** Calls what a copied class of the JDK would call in the method's place. */
  private Callee standInOf(ForeignMethod method) {
    String standIn =
        Objects.requireNonNull(
            Substitutes.methodsOf(method.owner.getName().replace('.', '/'), Origin.JDK));
    MethodType type =
        method.is(Modifier.STATIC)
            ? method.type()
            : method.type().insertParameterTypes(0, method.owner);
    return (arguments, from) -> {
      try {
        return Class.forName(standIn.replace('/', '.'), false, linker.program)
            .getMethod(method.name, type.parameterArray())
            .invoke(null, arguments);
      } catch (InvocationTargetException e) {
        throw e.getTargetException();
      }
    };
  }

  private Slot referentOf(@Nullable Object reference) {
    FieldRef referent =
        Objects.requireNonNull(linker.program.outline(Reference.class)).findField("referent");
    return addresses.field(
        JvmChecks.nonNull(reference), linker.field(Objects.requireNonNull(referent)));
  }

  private static int intAt(@Nullable Object[] arguments, int index) {
    return (int) Boxes.unbox(arguments[index], ValueType.INT);
  }
}
