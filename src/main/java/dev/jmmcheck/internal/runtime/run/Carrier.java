package dev.jmmcheck.internal.runtime.run;

import org.jspecify.annotations.Nullable;

/** A real thread that runs a scenario's code. Hooks find their execution through it. */
public final class Carrier extends Thread {
  private static final long STACK_BYTES = 16 << 20;

  private @Nullable Execution execution;

  public Carrier(Runnable task) {
    super(null, task, "jmmcheck", STACK_BYTES);
    setDaemon(true);
  }

  public @Nullable Execution execution() {
    return execution;
  }

  /** Makes this the thread of an execution, and of the classes that it runs. */
  void carry(Execution newExecution) {
    execution = newExecution;
    setContextClassLoader(newExecution.linker.program);
  }
}
