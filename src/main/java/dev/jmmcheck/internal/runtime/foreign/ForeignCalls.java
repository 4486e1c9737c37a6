package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.audit.Audit;
import dev.jmmcheck.internal.rewrite.audit.Effect;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.site.AccessNames;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.interpreter.Body;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.interpreter.Interpreter;
import dev.jmmcheck.internal.runtime.interpreter.MethodResolution;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.Throwables;
import dev.jmmcheck.internal.runtime.objects.Allocations;
import dev.jmmcheck.internal.runtime.objects.Variables;
import dev.jmmcheck.internal.runtime.threads.Termination;
import java.io.PrintStream;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.text.DateFormat;
import java.text.SimpleDateFormat;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Decides how each call of foreign code is made. In order, a method is:
 *
 * <ol>
 *   <li>done by the engine, if it is one of the {@link JvmOperations};
 *   <li>refused, or run with the effects that its entry in the {@link Audit} gives it;
 *   <li>interpreted, unless it is native or uses statics that change, as {@link BytecodeEffects}
 *       tells;
 *   <li>run as one of the {@link OpaqueCalls}, which may write all that it can reach.
 * </ol>
 */
public final class ForeignCalls implements Call.Linking {
  /** Tells rewritten code to make the call itself. */
  public static final Object NOT_CALLED = new Object();

  private static final Callee REWRITTEN = (arguments, from) -> from.leaveToJvm(arguments);

  public final RealTasks realTasks;

  /** The methods of {@code Properties} that change nothing, and give no view that could. */
  private static final Set<String> PROPERTY_READS =
      Set.of(
          "contains",
          "containsKey",
          "containsValue",
          "forEach",
          "get",
          "getOrDefault",
          "getProperty",
          "isEmpty",
          "propertyNames",
          "size",
          "stringPropertyNames",
          "toString");

  private static final Set<String> BUILDER_CALLS =
      Set.of(
          "append(Ljava/lang/String;)",
          "append(Ljava/lang/CharSequence;II)",
          "append(C)",
          "append(I)",
          "append(J)",
          "toString()");

  private final Linker linker;
  private final RunPhase phase;
  private final Termination termination;

  private final Allocations allocations;
  private final Variables variables;
  private final JvmOperations operations;
  private final OpaqueCalls opaque;
  private final Output output;
  private final MethodResolution resolution;
  private final Interpreter interpreter;
  private final IdentityHashMap<ForeignMethod, Callee> callees = new IdentityHashMap<>();
  private @Nullable Call[] bySite = new Call[256];

  /**
   * Makes the calls of one engine.
   *
   * @param interpreters makes the interpreter, whose own calls come back here
   */
  public ForeignCalls(
      Linker linker,
      RunPhase phase,
      Termination termination,
      Allocations allocations,
      Variables variables,
      JvmOperations operations,
      OpaqueCalls opaque,
      Output output,
      PendingCounts pendingCounts,
      Function<Call.Linking, Interpreter> interpreters) {
    this.linker = linker;
    this.phase = phase;
    this.termination = termination;

    this.allocations = allocations;
    this.variables = variables;
    this.operations = operations;
    this.opaque = opaque;
    this.output = output;
    realTasks = new RealTasks(linker, pendingCounts, this);
    resolution = new MethodResolution(linker.program);
    interpreter = interpreters.apply(this);
  }

  /** Makes the call of a site in rewritten code, or returns {@link #NOT_CALLED}. */
  public @Nullable Object call(@Nullable Object[] arguments, int siteId) throws Throwable {
    if (siteId >= bySite.length) {
      bySite = Arrays.copyOf(bySite, 2 * siteId);
    }
    Call call = bySite[siteId];
    if (call == null) {
      LinkedSite site = linker.site(siteId);
      ForeignCall named = Objects.requireNonNull(site.site.foreignCall());
      call =
          link(
              Class.forName(named.owner().replace('/', '.'), false, linker.program),
              named,
              site,
              true);
      bySite[siteId] = call;
    }
    return call.invoke(arguments);
  }

  /** What {@code String.valueOf} gives, or {@code Arrays.toString} and its like if it goes deep. */
  public String textOf(@Nullable Object object, boolean deep, LinkedSite site) throws Throwable {
    if (object == null || linker.traits(object, site).isValue) {
      return String.valueOf(object);
    }
    if (deep && object.getClass().isArray()) {
      var text = new StringJoiner(", ", "[", "]");
      for (int i = 0; i < Array.getLength(object); i++) {
        text.add(textOf(variables.getElement(object, i, site), true, site));
      }
      return text.toString();
    }
    var toString =
        new ForeignCall(Names.OBJECT, "toString", "()Ljava/lang/String;", ForeignCall.Kind.VIRTUAL);
    return String.valueOf(link(Object.class, toString, site).invoke(new Object[] {object}));
  }

  /** A task for a thread, which the engine may call as it is. */
  public @Nullable Runnable asTask(@Nullable Runnable task, LinkedSite site) {
    if (task == null || Program.hasDefined(task.getClass())) {
      return task;
    }
    Call run =
        link(
            Runnable.class,
            new ForeignCall("java/lang/Runnable", "run", "()V", ForeignCall.Kind.VIRTUAL),
            site);
    return () -> {
      try {
        var unused = run.invoke(new Object[] {task});
      } catch (Throwable thrown) {
        throw Throwables.rethrow(thrown);
      }
    };
  }

  @Override
  public Call link(Class<?> named, ForeignCall call, LinkedSite site) {
    return link(named, call, site, false);
  }

  @Override
  public boolean skipsMonitorOf(Object object) {
    return output.skipsMonitorOf(object);
  }

  @Override
  public boolean isUnpublished(Object object) {
    return allocations.isUnpublished(object);
  }

  /** What a call runs on a receiver of this class, which is null if it has none. */
  Callee calleeOf(CallSite from, @Nullable Class<?> receiver) {
    if (receiver != null
        && PrintStream.class.isAssignableFrom(receiver)
        && from.named.owner != Object.class) {
      // The JVM's own streams may be of any class, so nothing is selected for those.
      return unrecordable(
          (arguments, site) ->
              output.isStandard(arguments[0])
                  ? output.print(arguments, site, this)
                  : select(site, receiver).call(arguments, site));
    }
    return select(from, receiver);
  }

  private Callee select(CallSite from, @Nullable Class<?> receiver) {
    ForeignMethod method = from.named;
    if (receiver != null && from.kind == ForeignCall.Kind.VIRTUAL) {
      method = resolution.select(receiver, method);
    }
    if (method == null || Proxy.isProxyClass(method.owner) || method.owner == Program.class) {
      return REWRITTEN;
    }
    Callee known = callees.get(method);
    if (known == null) {
      known = realTasks.of(method, this::decide);
      known = known != null ? unrecordable(known) : decide(method);
      callees.put(method, known);
    }
    return known;
  }

  private Call link(Class<?> owner, ForeignCall call, LinkedSite site, boolean callerCanCall) {
    if (owner == VarHandle.class && AccessNames.ofVarHandle(call.name()) != null) {
      Call access = operations.viaHandle(call.name());
      return arguments -> {
        phase.noteUnrecordable();
        return access.invoke(arguments);
      };
    }
    ForeignMethod named = MethodResolution.resolve(owner, call.name().concat(call.descriptor()));
    if (named != null) {
      return new CallSite(this, site, call.kind(), named, callerCanCall);
    }
    return arguments -> {
      if (callerCanCall) {
        // The JVM reports the missing method.
        return NOT_CALLED;
      }
      throw termination.refuse(
          site,
          owner.getName() + "." + call.name() + " cannot be checked: what it calls is not known");
    };
  }

  private Callee decide(ForeignMethod method) {
    if (Reachability.isSoftAssertion(method.owner)) {
      return writing(method, Effect.ARGUMENTS);
    } else if (!Program.mayRunAsItIs(method.owner)) {
      return refusal(
          method, "its class is not rewritten, and belongs to neither the JDK nor a test library");
    }
    if (method.owner.isHidden()) {
      return Lambdas.calleeOf(method, this);
    }
    if ((method.owner == SimpleDateFormat.class && method.name.equals("initialize"))
        || (method.owner == DateFormat.class && method.name.equals("get"))) {
      return withScenariosCentury(derive(method, true));
    }
    Callee operation = operations.of(method, this);
    if (operation != null) {
      return JvmOperations.onlyCopies(method) ? operation : unrecordable(operation);
    }
    if (Throwable.class.isAssignableFrom(method.owner) && !method.is(Modifier.NATIVE)) {
      // Whatever its package does, a throwable only holds values.
      return derive(method, true);
    }
    Audit.Entry entry =
        Audit.of(Type.getInternalName(method.owner), method.name, method.descriptor);
    return switch (entry.effect()) {
      case REFUSED -> refusal(method, entry.reason());
      case NONE -> opaque.reading(method);
      case VALUE -> ofValues(method);
      case DERIVED -> derive(method, false);
      case CACHES, CLEARS -> derive(method, true);
      case LOGGING -> unrecordable((arguments, from) -> output.log(arguments, from, this));
      case SETTING -> ofSetting(method);
      case ARRAYS, ARGUMENTS, SERVICE, READS_OUTSIDE, WRITES_OUTSIDE ->
          writing(method, entry.effect());
    };
  }

  private Callee ofSetting(ForeignMethod method) {
    Callee setting = writing(method, Effect.SETTING);
    return (arguments, from) -> {
      if (method.name.equals("addHandler")) {
        output.requireVisibleHandler(arguments[1], from.site);
      }
      return setting.call(arguments, from);
    };
  }

  /** Such a method is interpreted only if it is given, or gives, something that can change. */
  private Callee ofValues(ForeignMethod method) {
    String result = method.descriptor.substring(method.descriptor.indexOf(')') + 1);
    if (result.length() > 1
        && (result.charAt(0) == '[' || !Audit.isValue(result.substring(1, result.length() - 1)))) {
      return method.is(Modifier.NATIVE) ? opaque.reading(method) : derive(method, true);
    }
    return new Callee() {
      private @Nullable Callee derived;

      @Override
      public @Nullable Object call(@Nullable Object[] arguments, CallSite from) throws Throwable {
        if (opaque.areValues(arguments, from.site)) {
          return from.leaveToJvm(arguments);
        }
        if (derived == null) {
          derived = derive(method, true);
        }
        return derived.call(arguments, from);
      }
    };
  }

  private Callee derive(ForeignMethod method, boolean staticsAreCaches) {
    boolean runs =
        Interpreter.canRun(method) && !BytecodeEffects.usesStaticState(method, staticsAreCaches);
    Callee unseen =
        writing(
            method,
            staticsAreCaches && method.code() != null ? Effect.ARGUMENTS : Effect.WRITES_OUTSIDE);
    if (!runs) {
      return unseen;
    }
    Body body = interpreter.bodyOf(method);
    if (method.owner == Properties.class
        && !method.isConstructor()
        && !method.is(Modifier.STATIC)) {
      Callee ofSystem =
          writing(
              method,
              PROPERTY_READS.contains(method.name) ? Effect.READS_OUTSIDE : Effect.WRITES_OUTSIDE);
      return (arguments, from) ->
          Reachability.isOfJvm(arguments[0])
              ? ofSystem.call(arguments, from)
              : interpreter.run(body, arguments);
    } else if (method.owner.getName().startsWith("java.util.concurrent.")
        && !method.isConstructor()
        && !method.is(Modifier.STATIC)) {
      // A cache of the JDK's is shared with real threads, and is fuller in each execution.
      return (arguments, from) ->
          opaque.isOfJdk(arguments[0])
              ? unseen.call(arguments, from)
              : interpreter.run(body, arguments);
    } else if ((method.owner == StringBuilder.class || method.owner == StringBuffer.class)
        && BUILDER_CALLS.contains(
            method.name + method.descriptor.substring(0, method.descriptor.indexOf(')') + 1))) {
      return opaque.directOnBuilder((arguments, from) -> interpreter.run(body, arguments));
    } else if (!method.isConstructor()) {
      return (arguments, from) -> interpreter.run(body, arguments);
    }
    boolean throwable = Throwable.class.isAssignableFrom(method.owner);
    return (arguments, from) -> {
      // A throwable only keeps its message and its cause.
      if (throwable
          && Arrays.stream(arguments)
              .allMatch(each -> each instanceof Throwable || opaque.isValue(each))) {
        return from.kind == ForeignCall.Kind.NEW
            ? opaque.born(from.callAsItIs(arguments), from.site)
            : NOT_CALLED;
      }
      if (from.kind == ForeignCall.Kind.NEW) {
        return interpreter.construct(body, arguments);
      }
      phase.noteUnrecordable();
      return opaque.beforeSuperConstructor(method, arguments);
    };
  }

  /**
   * Such a method uses a cache, so it runs as it is, and leaves the machine's time in the format.
   */
  private Callee withScenariosCentury(Callee initialize) {
    var century =
        new ForeignCall(
            "java/text/SimpleDateFormat",
            "initializeDefaultCentury",
            "()V",
            ForeignCall.Kind.SPECIAL);
    return (arguments, from) -> {
      Object result = initialize.call(arguments, from);
      if ((from.kind.hasReceiver() ? arguments[0] : result) instanceof SimpleDateFormat format) {
        var unused = link(SimpleDateFormat.class, century, from.site).invoke(new Object[] {format});
      }
      return result;
    };
  }

  private Callee writing(ForeignMethod method, Effect effect) {
    return unrecordable(opaque.writing(method, effect));
  }

  private Callee unrecordable(Callee callee) {
    return (arguments, from) -> {
      phase.noteUnrecordable();
      return callee.call(arguments, from);
    };
  }

  private Callee refusal(ForeignMethod method, String reason) {
    return (arguments, from) -> {
      throw termination.refuse(from.site, method + " cannot be checked: " + reason);
    };
  }
}
