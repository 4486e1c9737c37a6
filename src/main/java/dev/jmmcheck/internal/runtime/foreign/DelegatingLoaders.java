package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.interpreter.Call;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import dev.jmmcheck.internal.runtime.sync.Monitors;
import dev.jmmcheck.internal.runtime.threads.Termination;
import org.jspecify.annotations.Nullable;

/** Models the lock under which {@code ClassLoader.loadClass} calls a loader of the scenario's. */
public final class DelegatingLoaders {
  private static final ForeignCall LOAD =
      virtual("loadClass", "(Ljava/lang/String;Z)Ljava/lang/Class;");
  private static final ForeignCall LOCK =
      virtual("getClassLoadingLock", "(Ljava/lang/String;)Ljava/lang/Object;");

  private final Termination termination;
  private final Monitors monitors;

  public DelegatingLoaders(Termination termination, Monitors monitors) {
    this.termination = termination;
    this.monitors = monitors;
  }

  Callee loadClass(ForeignMethod method, Call.Linking linking) {
    return (arguments, from) -> {
      Object loader = JvmChecks.nonNull(arguments[0]);
      if (!Program.hasDefined(loader.getClass())) {
        return from.leaveToJvm(arguments);
      } else if (!method.descriptor.equals(LOAD.descriptor())) {
        return linking
            .link(ClassLoader.class, LOAD, from.site)
            .invoke(new @Nullable Object[] {loader, arguments[1], false});
      }
      Object lock =
          JvmChecks.nonNull(
              linking
                  .link(ClassLoader.class, LOCK, from.site)
                  .invoke(new @Nullable Object[] {loader, arguments[1]}));
      monitors.lock(lock, from.site, 1);
      Object found;
      try {
        found = from.callAsItIs(arguments);
      } catch (Throwable thrown) {
        termination.caught(thrown);
        monitors.unlock(lock, from.site, 1);
        throw thrown;
      }
      monitors.unlock(lock, from.site, 1);
      return found;
    };
  }

  private static ForeignCall virtual(String name, String descriptor) {
    return new ForeignCall("java/lang/ClassLoader", name, descriptor, ForeignCall.Kind.VIRTUAL);
  }
}
