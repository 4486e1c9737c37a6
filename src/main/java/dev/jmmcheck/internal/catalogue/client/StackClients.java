package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.spec.Specification;
import dev.jmmcheck.structures.stack.EliminationStack;
import dev.jmmcheck.structures.stack.TreiberStack;
import java.util.ArrayDeque;

/** Holds the stacks to a sequential one. In the {@link Script}, P pushes and t pops. */
public final class StackClients {
  private StackClients() {}

  public static void treiber(String client) {
    var spec = Specification.of(() -> new TreiberStack<Payload>(), () -> new ArrayDeque<Integer>());
    var push =
        spec.procedure("push", (s, item) -> s.push(new Payload(item)), (m, item) -> m.push(item));
    var pop = spec.function("pop", s -> Payload.valueOf(s.pop()), m -> m.poll());
    QueueClients.check(spec.lockFree(), push, pop, client);
  }

  public static void elimination(String client) {
    var spec =
        Specification.of(
            () -> new EliminationStack<Payload>(1, 0), () -> new ArrayDeque<Integer>());
    var push =
        spec.procedure("push", (s, item) -> s.push(new Payload(item)), (m, item) -> m.push(item));
    var pop = spec.function("pop", s -> Payload.valueOf(s.pop()), m -> m.poll());
    QueueClients.check(spec.lockFree(), push, pop, client);
  }
}
