package dev.jmmcheck.internal.rewrite.site;

import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.trace.SourceLine;
import org.jspecify.annotations.Nullable;

/**
 * A place in rewritten code that calls a hook, which it tells by the site's number.
 *
 * @param operation the method called, {@code read} or {@code write}; for an allocation, the local
 *     variable that receives it; for a refusal, what is refused
 */
public record Site(
    SourceLine source,
    Origin origin,
    String operation,
    @Nullable Access access,
    @Nullable FieldRef field,
    @Nullable ForeignCall foreignCall,
    @Nullable Overridable overridable) {
  /** The operation at the head of a loop that a counter can end. */
  public static final String COUNTED_LOOP = "counted loop";

  /** Whether a loop here is how a lock, a park or a join waits, and no spin of the user's. */
  public boolean waitsByBlocking() {
    return origin == Origin.WRAPPER && !source.className().endsWith(".SpinCalls");
  }
}
