package dev.jmmcheck.internal.rewrite.flow;

/**
 * What depends on a number that only decides how a thread pauses.
 *
 * @param effects a set of the flags of {@code site.BackOff}
 * @param onlyPauses for the parameters of a method: whether it does nothing else either
 * @param result for those: what {@link DelayTracker} knows of the value that it returns
 */
public record DelayUses(int effects, boolean onlyPauses, int result) {}
