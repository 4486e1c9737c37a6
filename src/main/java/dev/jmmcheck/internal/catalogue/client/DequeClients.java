package dev.jmmcheck.internal.catalogue.client;

import dev.jmmcheck.internal.catalogue.faulty.PublishedSnarkDeque;
import dev.jmmcheck.spec.Specification;
import dev.jmmcheck.structures.deque.SnarkDeque;
import java.util.ArrayDeque;
import java.util.function.Supplier;

/** Holds the deques to a sequential one. In the {@link Script}, L and R push, and l and r pop. */
public final class DequeClients {
  private DequeClients() {}

  public static void snark(String client) {
    var ends =
        new Ends<SnarkDeque<Payload>>(
            (d, item) -> d.pushLeft(new Payload(item)),
            (d, item) -> d.pushRight(new Payload(item)),
            d -> Payload.valueOf(d.popLeft()),
            d -> Payload.valueOf(d.popRight()));
    check(() -> new SnarkDeque<Payload>(), ends, client, /* excuseEmpty= */ false);
  }

  public static void published(String client) {
    checkPublished(client, /* excuseEmpty= */ false);
  }

  /** Overlooks the false "empty", which would be found first. */
  public static void publishedExcusingEmpty(String client) {
    checkPublished(client, /* excuseEmpty= */ true);
  }

  private static void checkPublished(String client, boolean excuseEmpty) {
    var ends =
        new Ends<PublishedSnarkDeque<Payload>>(
            (d, item) -> d.pushLeft(new Payload(item)),
            (d, item) -> d.pushRight(new Payload(item)),
            d -> Payload.valueOf(d.popLeft()),
            d -> Payload.valueOf(d.popRight()));
    check(() -> new PublishedSnarkDeque<Payload>(), ends, client, excuseEmpty);
  }

  private static <D> void check(
      Supplier<D> deque, Ends<D> ends, String client, boolean excuseEmpty) {
    var spec = Specification.of(deque, () -> new ArrayDeque<Integer>());
    var pushLeft = spec.procedure("pushLeft", ends.pushLeft, (m, item) -> m.addFirst(item));
    var pushRight = spec.procedure("pushRight", ends.pushRight, (m, item) -> m.addLast(item));
    var popLeft = spec.function("popLeft", ends.popLeft, m -> m.pollFirst());
    var popRight = spec.function("popRight", ends.popRight, m -> m.pollLast());
    if (excuseEmpty) {
      popLeft.mayFail(null);
      popRight.mayFail(null);
    }
    Script.check(
        spec,
        client,
        (letter, item) ->
            switch (letter) {
              case 'L' -> pushLeft.with(item);
              case 'R' -> pushRight.with(item);
              case 'l' -> popLeft;
              default -> popRight;
            });
  }

  private record Ends<D>(
      Specification.IntProcedure<D> pushLeft,
      Specification.IntProcedure<D> pushRight,
      Specification.Function<D> popLeft,
      Specification.Function<D> popRight) {}
}
