package dev.jmmcheck.internal.standin;

/** What {@code new Object()} makes, so that it has the same hash code in every execution. */
public final class PlainObject {}
