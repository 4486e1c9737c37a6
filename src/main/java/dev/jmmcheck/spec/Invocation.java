package dev.jmmcheck.spec;

import dev.jmmcheck.internal.probe.Probe;
import org.jspecify.annotations.Nullable;

/**
 * A call in a run, linked to the next call of the same thread. A thread reads only the list's final
 * fields, so that a trace shows the structure's accesses alone.
 */
final class Invocation {
  final Call call;
  boolean finished;
  @Nullable Object result;

  private final int number;
  private final Body body;
  private final @Nullable Class<? extends Exception> mayThrow;
  private final @Nullable Invocation next;

  Invocation(int number, Call call, @Nullable Invocation next) {
    this.number = number;
    this.call = call;
    this.next = next;
    body = call.operation().onStructure;
    mayThrow = call.operation().mayThrow;
  }

  static void performAll(@Nullable Invocation first, Object structure) {
    for (Invocation invocation = first; invocation != null; invocation = invocation.next) {
      invocation.perform(structure);
    }
  }

  private void perform(Object structure) {
    int argument = call.argument();
    Object given;
    Probe.invoke(number);
    try {
      given = body.apply(structure, argument);
    } catch (Exception e) {
      if (mayThrow == null || !mayThrow.isInstance(e)) {
        throw Invocation.<RuntimeException>asItIs(e);
      }
      given = new Results.Thrown(e.getClass());
    }
    Probe.respond(number);
    result = given;
    finished = true;
  }

  @SuppressWarnings("unchecked") // Erasure lets a checked exception through unwrapped.
  private static <T extends Exception> Error asItIs(Exception exception) throws T {
    throw (T) exception;
  }
}
