package dev.jmmcheck.internal.jpf.extension;

/** The peer of {@code Threads}. */
@SuppressWarnings("checkstyle:TypeName") // JPF dictates the name.
public final class JPF_dev_jmmcheck_memory_Threads extends CallbackPeer {}
