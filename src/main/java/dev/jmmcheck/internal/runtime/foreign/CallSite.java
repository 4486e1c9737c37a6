package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import org.jspecify.annotations.Nullable;

/** One place that calls foreign code. It remembers what the last receiver's class led to. */
@SuppressWarnings("ReferenceEquality")
final class CallSite implements Call {
  final LinkedSite site;
  final ForeignCall.Kind kind;

  /** The method that the call names. */
  final ForeignMethod named;

  private final ForeignCalls calls;

  /** Whether the caller is rewritten code, which still has the original instruction. */
  private final boolean callerCanCall;

  private @Nullable Class<?> lastReceiver;
  private @Nullable Callee callee;

  /** What is done for a call of one method. */
  interface Callee {
    @Nullable Object call(@Nullable Object[] arguments, CallSite from) throws Throwable;
  }

  CallSite(
      ForeignCalls calls,
      LinkedSite site,
      ForeignCall.Kind kind,
      ForeignMethod named,
      boolean callerCanCall) {
    this.calls = calls;
    this.site = site;
    this.kind = kind;
    this.named = named;
    this.callerCanCall = callerCanCall;
  }

  @Override
  public @Nullable Object invoke(@Nullable Object[] arguments) throws Throwable {
    Class<?> type = null;
    if (kind.hasReceiver()) {
      if (arguments[0] == null && callerCanCall) {
        return ForeignCalls.NOT_CALLED;
      }
      type = JvmChecks.nonNull(arguments[0]).getClass();
    }
    Callee known = callee;
    if (known == null || type != lastReceiver) {
      known = calls.calleeOf(this, type);
      callee = known;
      lastReceiver = type;
    }
    return known.call(arguments, this);
  }

  /** Leaves the call to the JVM, where nothing has to be done after it. */
  @Nullable Object leaveToJvm(@Nullable Object[] arguments) throws Throwable {
    return callerCanCall ? ForeignCalls.NOT_CALLED : callAsItIs(arguments);
  }

  @Nullable Object callAsItIs(@Nullable Object[] arguments) throws Throwable {
    return kind == ForeignCall.Kind.SPECIAL
        ? named.callExactly(arguments)
        : named.callAsItIs(arguments);
  }
}
