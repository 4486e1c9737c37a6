package dev.jmmcheck.internal.rewrite;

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
    @Nullable Overridable overridable) {}
