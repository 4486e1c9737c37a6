package dev.jmmcheck.internal.rewrite.site;

/**
 * What it takes to give an access site of the user's another mode.
 *
 * @param ordinal which call of its operation it is in its method, as a mode override counts
 */
public record Overridable(AccessApi api, int ordinal) {}
