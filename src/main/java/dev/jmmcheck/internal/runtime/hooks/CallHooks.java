package dev.jmmcheck.internal.runtime.hooks;

import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.site.Attempt;
import dev.jmmcheck.internal.runtime.foreign.ForeignCalls;
import dev.jmmcheck.internal.runtime.jvm.IdentityHashes;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.objects.Snapshots;
import dev.jmmcheck.internal.runtime.run.Execution;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.invoke.WrongMethodTypeException;
import org.jspecify.annotations.Nullable;

/** What rewritten code calls around some calls of libraries; see {@link Hooks}. */
public final class CallHooks {
  /** What {@link #callForeign} returns if the caller is to make the call itself. */
  public static final Object NOT_CALLED = ForeignCalls.NOT_CALLED;

  private static final Attempt[] ATTEMPTS = Attempt.values();
  private static final VarHandle.AccessMode[] ACCESS_MODES = VarHandle.AccessMode.values();

  private CallHooks() {}

  public static @Nullable Object callForeign(@Nullable Object[] arguments, int siteId)
      throws Throwable {
    return Hooks.recordable().foreign.call(arguments, siteId);
  }

  public static String textOf(@Nullable Object operand, int siteId) throws Throwable {
    Execution execution = Hooks.recordable();
    return execution.foreign.textOf(operand, false, execution.linker.site(siteId));
  }

  public static void beginAttempt(@Nullable Object receiver, int kind) {
    Hooks.execution().attempts.begin(receiver, ATTEMPTS[kind]);
  }

  public static void endAttempt(int result) {
    Hooks.execution().attempts.end(result != 0);
  }

  public static void endAttempt(@Nullable Object result) {
    Hooks.execution().attempts.end(result != null);
  }

  public static void skippedWrite(int siteId) {
    Execution execution = Hooks.execution();
    execution.repeatedWrites.noteSkipped(execution.linker.site(siteId));
  }

  /** Throws what the JVM would if the types of a call do not fit its handle. */
  public static void checkHandleCall(VarHandle handle, int mode, MethodType call) {
    MethodType wanted = handle.accessModeType(ACCESS_MODES[mode]);
    if (wanted.equals(call)) {
      return;
    }
    if (handle.hasInvokeExactBehavior()) {
      throw new WrongMethodTypeException("the handle takes " + wanted + ", and not " + call);
    }
    if (!wanted.erase().equals(call.erase())) {
      var unused = MethodHandles.empty(wanted).asType(call);
    }
  }

  public static @Nullable Object currentConstants(@Nullable Object ofAnnotation) {
    return Hooks.execution().classesByName.currentConstants(ofAnnotation);
  }

  public static void madeLambda(Object lambda, int hash) {
    IdentityHashes.suggest(lambda, hash);
  }

  public static void switchOn(@Nullable Object selector, int siteId) {
    Execution execution = Hooks.execution();
    ClassInfo type =
        selector instanceof Enum<?> value
            ? execution.linker.program.outline(value.getDeclaringClass())
            : null;
    if (type != null && type.isRewritten() && !execution.linker.classState(type).constant) {
      throw execution.termination.refuse(
          execution.linker.site(siteId),
          "a pattern switch on "
              + type.binaryName()
              + " cannot be checked: the enum has state, so each execution makes its constants anew; switch on the enum without patterns");
    }
  }

  public static @Nullable Object snapshot(@Nullable Object copy, int siteId) throws Throwable {
    Execution execution = Hooks.execution();
    LinkedSite site = execution.linker.site(siteId);
    if (copy == null) {
      return null;
    }
    Object snapshot = Snapshots.of(copy, site.site.operation());
    if (snapshot == null) {
      throw execution.termination.refuse(
          site,
          "an assertion on this "
              + site.site.operation()
              + " cannot be checked: assert on what its methods return");
    }
    return snapshot;
  }
}
