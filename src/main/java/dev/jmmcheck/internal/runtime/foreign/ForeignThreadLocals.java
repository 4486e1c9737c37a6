package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import dev.jmmcheck.internal.runtime.threads.RunState;
import java.lang.reflect.Modifier;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The real {@code ThreadLocal}s of interpreted code. Threads of the scenario share real threads,
 * and those outlive an execution, so the values are kept with the scenario's thread.
 */
public final class ForeignThreadLocals {
  private static final ForeignCall INITIAL_VALUE =
      new ForeignCall(
          "java/lang/ThreadLocal",
          "initialValue",
          "()Ljava/lang/Object;",
          ForeignCall.Kind.VIRTUAL);

  private final RunState run;
  private final RunPhase phase;

  public ForeignThreadLocals(RunState run, RunPhase phase) {
    this.run = run;
    this.phase = phase;
  }

  /** Null for a method of {@code ThreadLocal} that touches no value. */
  @Nullable Callee of(ForeignMethod method, Call.Linking linking) {
    if (!method.is(Modifier.PUBLIC)) {
      return null;
    }
    return switch (method.name) {
      case "get" ->
          (arguments, from) -> {
            IdentityHashMap<Object, @Nullable Object> values = values();
            if (!values.containsKey(arguments[0])) {
              values.put(
                  JvmChecks.nonNull(arguments[0]),
                  linking.link(ThreadLocal.class, INITIAL_VALUE, from.site).invoke(arguments));
              run.current().noteLastingEffect();
            }
            return values.get(arguments[0]);
          };
      case "set" ->
          (arguments, from) -> changed(values().put(JvmChecks.nonNull(arguments[0]), arguments[1]));
      case "remove" -> (arguments, from) -> changed(values().remove(arguments[0]));
      default -> null;
    };
  }

  private @Nullable Object changed(@Nullable Object before) {
    run.current().changedOldState();
    return before;
  }

  /** An early initialiser belongs to no thread, so nothing is kept for it. */
  private IdentityHashMap<Object, @Nullable Object> values() {
    return phase.earlyInitializer() != null
        ? new IdentityHashMap<>()
        : run.current().threadState().foreignLocals();
  }
}
