package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.memory.Threads;
import dev.jmmcheck.structures.refcount.Arc;
import dev.jmmcheck.structures.refcount.KeepAlive;

/**
 * Each holder uses a resource and drops its reference, and the first also copies its own meanwhile.
 * The free writes what they read. The argument is the number of holders.
 */
public final class RefcountClients {
  private RefcountClients() {}

  public static void keepAlive(String[] arguments) {
    Payload frees = new Payload(0);
    KeepAlive<Payload> shared = new KeepAlive<>(frees, resource -> resource.value++);
    run(
        arguments,
        frees,
        () -> shared.copy(),
        () -> {
          Expect.equal("frees before a use", 0, shared.get().value);
          shared.drop();
        });
  }

  public static void arc(String[] arguments) {
    Payload frees = new Payload(0);
    Arc<Payload> shared = new Arc<>(frees, resource -> resource.value++);
    run(
        arguments,
        frees,
        () -> shared.copy(),
        () -> {
          Expect.equal("frees before a use", 0, shared.get().value);
          shared.drop();
        });
  }

  private static void run(String[] arguments, Payload frees, Runnable copy, Runnable useAndDrop) {
    Runnable[] holders = new Runnable[Integer.parseInt(arguments[0])];
    holders[0] =
        () -> {
          copy.run();
          useAndDrop.run();
          useAndDrop.run();
        };
    for (int i = 1; i < holders.length; i++) {
      copy.run();
      holders[i] = useAndDrop;
    }
    Threads.run(holders);
    Expect.equal("frees", 1, frees.value);
  }
}
