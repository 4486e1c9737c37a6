package dev.jmmcheck.internal.runtime.run;

import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.resume.ResumableCode;
import dev.jmmcheck.internal.runtime.resume.Switching;
import org.jspecify.annotations.Nullable;

/** A real thread that runs a scenario's code. Hooks find their execution through it. */
public final class Carrier extends Thread {
  private static final long STACK_BYTES = 16 << 20;

  private @Nullable Execution execution;
  private @Nullable ResumableCode code;

  public Carrier(Runnable task) {
    super(null, task, "jmmcheck", STACK_BYTES);
    setDaemon(true);
  }

  public @Nullable Execution execution() {
    return execution;
  }

  /** The executions that take turns on this thread share the resumable copies of a program. */
  ResumableCode codeOf(Program program, Check check) {
    // An observer may tell places apart by their offsets in the bytecode, which a copy changes.
    Switching switching =
        check.observer().equals(Observer.NOBODY)
            ? check.tuning().switching()
            : Switching.NEVER_RESUMABLE;
    if (code == null || !code.program.equals(program) || code.switching != switching) {
      code = new ResumableCode(program, switching);
    }
    return code;
  }

  /** Makes this the thread of an execution, and of the classes that it runs. */
  void carry(Execution newExecution) {
    execution = newExecution;
    setContextClassLoader(newExecution.linker.program);
  }
}
