package dev.jmmcheck.internal.jpf.extension;

/** The peer of {@code Outcomes}. */
@SuppressWarnings("checkstyle:TypeName") // JPF dictates the name.
public final class JPF_dev_jmmcheck_Outcomes extends CallbackPeer {}
