package dev.jmmcheck.internal.runtime;

import org.jspecify.annotations.Nullable;

/** A real thread that runs a scenario's code. Hooks find their execution through it. */
final class Carrier extends Thread {
  private static final long STACK_BYTES = 16 << 20;

  @Nullable Execution execution;

  Carrier(Runnable task) {
    super(null, task, "jmmcheck", STACK_BYTES);
    setDaemon(true);
  }

  /** Makes this the thread of an execution, and of the classes that it runs. */
  void carry(Execution newExecution) {
    execution = newExecution;
    setContextClassLoader(newExecution.linker.program);
  }
}
