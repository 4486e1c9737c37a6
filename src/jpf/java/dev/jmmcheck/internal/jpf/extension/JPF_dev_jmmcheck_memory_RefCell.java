package dev.jmmcheck.internal.jpf.extension;

/** The peer of {@code RefCell}. */
@SuppressWarnings("checkstyle:TypeName") // JPF dictates the name.
public final class JPF_dev_jmmcheck_memory_RefCell extends CellPeer {}
