package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.internal.catalogue.faulty.PublishedSnarkDeque;
import dev.jmmcheck.spec.Operation;
import dev.jmmcheck.spec.Specification;
import dev.jmmcheck.structures.deque.SnarkDeque;
import java.util.ArrayDeque;

/** Holds the deques to a sequential one. In the {@link Script}, L and R push, and l and r pop. */
public final class DequeClients {
  private DequeClients() {}

  public static void snark(String client) {
    var spec = Specification.of(() -> new SnarkDeque<Payload>(), () -> new ArrayDeque<Integer>());
    var pushLeft =
        spec.procedure(
            "pushLeft", (d, item) -> d.pushLeft(new Payload(item)), (m, item) -> m.addFirst(item));
    var pushRight =
        spec.procedure(
            "pushRight", (d, item) -> d.pushRight(new Payload(item)), (m, item) -> m.addLast(item));
    var popLeft = spec.function("popLeft", d -> Payload.valueOf(d.popLeft()), m -> m.pollFirst());
    var popRight = spec.function("popRight", d -> Payload.valueOf(d.popRight()), m -> m.pollLast());
    Script.check(spec, client, letters(pushLeft, pushRight, popLeft, popRight));
  }

  public static void published(String client) {
    checkPublished(client, /* excuseEmpty= */ false);
  }

  /** Overlooks the false "empty", which would be found first. */
  public static void publishedExcusingEmpty(String client) {
    checkPublished(client, /* excuseEmpty= */ true);
  }

  private static void checkPublished(String client, boolean excuseEmpty) {
    var spec =
        Specification.of(() -> new PublishedSnarkDeque<Payload>(), () -> new ArrayDeque<Integer>());
    var pushLeft =
        spec.procedure(
            "pushLeft", (d, item) -> d.pushLeft(new Payload(item)), (m, item) -> m.addFirst(item));
    var pushRight =
        spec.procedure(
            "pushRight", (d, item) -> d.pushRight(new Payload(item)), (m, item) -> m.addLast(item));
    var popLeft = spec.function("popLeft", d -> Payload.valueOf(d.popLeft()), m -> m.pollFirst());
    var popRight = spec.function("popRight", d -> Payload.valueOf(d.popRight()), m -> m.pollLast());
    if (excuseEmpty) {
      popLeft.mayFail(null);
      popRight.mayFail(null);
    }
    Script.check(spec, client, letters(pushLeft, pushRight, popLeft, popRight));
  }

  private static Script.Letters letters(
      Operation pushLeft, Operation pushRight, Operation popLeft, Operation popRight) {
    return (letter, item) ->
        switch (letter) {
          case 'L' -> pushLeft.with(item);
          case 'R' -> pushRight.with(item);
          case 'l' -> popLeft;
          default -> popRight;
        };
  }
}
