package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountedCompleter;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Ties the fork/join tasks of interpreted code, such as a parallel stream's, to the stand-in of the
 * pool. A task's own code is interpreted. Where it would use the JVM's pool, the stand-in is
 * called, which calls back to run it.
 */
public final class RealTasks {
  private static final String STAND_IN = Names.STAND_INS + "shortcut/RealTaskCalls";

  /** A stream aims at this many parts for each worker. */
  private static final int PARTS_PER_WORKER = 4;

  private final Linker linker;
  private final PendingCounts pendingCounts;
  private final Call.Linking linking;
  private final Map<String, Method> standIns = new HashMap<>();
  private final Map<String, Call> calls = new HashMap<>();

  /** By the id of a thread's stand-in, what a task takes for that thread. None is ever started. */
  private final Map<Object, Thread> throwers = new HashMap<>();

  RealTasks(Linker linker, PendingCounts pendingCounts, Call.Linking linking) {
    this.linker = linker;
    this.pendingCounts = pendingCounts;
    this.linking = linking;
  }

  /** Calls a method without parameters of a real task. */
  public @Nullable Object call(Object task, String name) throws Throwable {
    return calls.computeIfAbsent(name, this::link).invoke(new Object[] {task});
  }

  /**
   * Null if the method does not concern the pool.
   *
   * @param asUsual gives what would be done for it otherwise
   */
  @Nullable Callee of(ForeignMethod method, Function<ForeignMethod, Callee> asUsual) {
    return switch (method.owner.getName() + "." + method.name) {
      case "java.util.concurrent.ForkJoinTask.fork" ->
          (arguments, from) -> {
            var unused = callStandIn("fork", arguments[0]);
            return arguments[0];
          };
      // The JDK's own tasks wait with no time-out, and heed no interrupt.
      case "java.util.concurrent.ForkJoinTask.awaitDone" ->
          (arguments, from) -> callStandIn("await", arguments[0]);
      case "java.util.concurrent.CountedCompleter.tryComplete",
          "java.util.concurrent.CountedCompleter.propagateCompletion" ->
          pendingCounts.completing(method, asUsual.apply(method), linking);
      case "java.util.concurrent.ForkJoinPool.getCommonPoolParallelism" ->
          (arguments, from) -> {
            var unused = callStandIn("noteSplit");
            return callStandIn("parallelism");
          };
      case "java.util.stream.AbstractTask.getLeafTarget" ->
          (arguments, from) ->
              PARTS_PER_WORKER * (Integer) JvmChecks.nonNull(callStandIn("parallelism"));
      case "java.util.stream.AbstractTask.suggestTargetSize" -> notingSplit(asUsual.apply(method));
      case "java.lang.Thread.currentThread" -> orThrower(asUsual.apply(method));
      // A real concurrent map, which some collectors share, does these when it is contended.
      case "java.lang.Thread.yield", "java.util.concurrent.ThreadLocalRandom.localInit" ->
          (arguments, from) -> null;
      case "java.util.concurrent.ThreadLocalRandom.getProbe" ->
          (arguments, from) -> callStandIn("probe");
      case "java.util.concurrent.ThreadLocalRandom.advanceProbe" ->
          (arguments, from) -> callStandIn("advanceProbe");
      default -> null;
    };
  }

  /**
   * Even one worker splits a short stream into single elements, and no number of them changes the
   * batches of one whose size is unknown.
   */
  private Callee notingSplit(Callee suggest) {
    return (arguments, from) -> {
      long size = (Long) JvmChecks.nonNull(arguments[0]);
      if (size >= 2 * PARTS_PER_WORKER && size != Long.MAX_VALUE) {
        var unused = callStandIn("noteSplit");
      }
      return suggest.call(arguments, from);
    };
  }

  /** A task remembers the thread that has thrown, and the scenario's threads share real ones. */
  private Callee orThrower(Callee currentThread) {
    return (arguments, from) ->
        from.site.site.source().className().equals(ForkJoinTask.class.getName())
            ? throwers.computeIfAbsent(
                JvmChecks.nonNull(callStandIn("threadId")),
                id -> new Thread(null, null, "thrower", 0, false))
            : currentThread.call(arguments, from);
  }

  private Call link(String name) {
    Class<?> owner = name.equals("getCompleter") ? CountedCompleter.class : ForkJoinTask.class;
    var call =
        new ForeignCall(
            Type.getInternalName(owner),
            name,
            Type.getMethodDescriptor(named(owner, name)),
            ForeignCall.Kind.VIRTUAL);
    LinkedSite site = linker.engineSite(name);
    return linking.link(owner, call, site);
  }

  private @Nullable Object callStandIn(String name, @Nullable Object... arguments)
      throws Throwable {
    Method method = standIns.get(name);
    if (method == null) {
      method = named(Class.forName(STAND_IN.replace('/', '.'), false, linker.program), name);
      standIns.put(name, method);
    }
    try {
      return method.invoke(null, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  private static Method named(Class<?> owner, String name) {
    return Arrays.stream(owner.getDeclaredMethods())
        .filter(method -> method.getName().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
