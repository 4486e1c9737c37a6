package dev.jmmcheck.internal.standin.platform;

/** What {@code new Object()} makes, so that it has the same hash code in every execution. */
public final class PlainObject {}
