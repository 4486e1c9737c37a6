package dev.jmmcheck.memory;

import java.lang.invoke.VarHandle;

/** Memory fences. They order plain accesses too. */
public final class Fence {
  private Fence() {}

  /** Keeps every earlier access before every later one. */
  public static void full() {
    VarHandle.fullFence();
  }

  /** Keeps every earlier read before every later access. */
  public static void acquire() {
    VarHandle.acquireFence();
  }

  /** Keeps every earlier access before every later write. */
  public static void release() {
    VarHandle.releaseFence();
  }
}
