package dev.jmmcheck.internal.rewrite.code;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;

/**
 * The plain accesses in {@code java.util.concurrent} that count on an order which HotSpot gives and
 * the model does not. They get the mode that says so, or the JDK would fail its users' checks.
 */
final class HotSpotOrders {
  private HotSpotOrders() {}

  static Mode ofField(MethodContext context, FieldRef field, boolean reads) {
    if (!reads || field.isFinal() || field.type() != ValueType.REFERENCE) {
      return Mode.PLAIN;
    }
    // It is read after a compare-and-set, which is taken to be a full fence.
    if (field.owner().name.endsWith("LinkedTransferQueue$DualNode")
        && field.name().equals("waiter")) {
      return Mode.VOLATILE;
    }
    return followsLinks(context.owner.name) ? Mode.ACQUIRE : Mode.PLAIN;
  }

  static Mode ofReferenceElement(MethodContext context, boolean reads) {
    if (!followsLinks(context.owner.name)) {
      return Mode.PLAIN;
    }
    return reads ? Mode.ACQUIRE : Mode.RELEASE;
  }

  /** Whether the class takes a load to come after that of the reference it goes through. */
  private static boolean followsLinks(String name) {
    return name.contains("/ConcurrentSkipListMap")
        || name.endsWith("/Striped64")
        || name.endsWith("Adder")
        || name.endsWith("Accumulator");
  }
}
