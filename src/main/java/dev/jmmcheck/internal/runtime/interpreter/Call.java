package dev.jmmcheck.internal.runtime.interpreter;

import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import org.jspecify.annotations.Nullable;

/** A call that has been linked. Its arguments are boxed, with the receiver first. */
public interface Call {
  @Nullable Object invoke(@Nullable Object[] arguments) throws Throwable;

  /** Decides how the calls in interpreted code are made. */
  interface Linking {
    Call link(Class<?> named, ForeignCall call, LinkedSite site);

    /** Whether this object's monitor is left out. The answer holds for a whole execution. */
    boolean skipsMonitorOf(Object object);

    /** Whether no other thread can have the object yet. */
    boolean isUnpublished(Object object);
  }
}
