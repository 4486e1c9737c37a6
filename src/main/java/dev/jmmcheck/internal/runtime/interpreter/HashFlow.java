package dev.jmmcheck.internal.runtime.interpreter;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.objects.HashOrder;
import org.jspecify.annotations.Nullable;

/**
 * Follows identity hashes through interpreted code, to tell {@link HashOrder} of its tables. A
 * frame <em>holds a hash</em> once it has got an int from a call that used one, or from a frame
 * that holds one. An array in which such a frame puts something is a table. A frame that holds none
 * and reads a table in a loop is going through it in order, unless it has made the table's
 * successor.
 */
public final class HashFlow {
  private final HashOrder order;

  /** Whether the call that is about to begin is handed a hash. */
  private boolean passesHash;

  public HashFlow(HashOrder order) {
    this.order = order;
  }

  /** Returns what {@link #afterCall} needs. */
  int beforeCall(Frame caller, ValueType[] parameters) {
    passesHash = false;
    for (int i = 0; caller.holdsHash && i < parameters.length; i++) {
      passesHash |= parameters[i] == ValueType.INT;
    }
    return order.identityHashesUsed();
  }

  void enter(Frame frame) {
    frame.holdsHash = passesHash;
    passesHash = false;
  }

  void afterCall(Frame caller, @Nullable ValueType result, int usedBefore) {
    passesHash = false;
    caller.holdsHash |= result == ValueType.INT && order.identityHashesUsed() != usedBefore;
  }

  void load(Body body, int index, Frame frame, Object array) {
    if (frame.holdsHash) {
      frame.lastRead = array;
    } else if (order.isMarked(array) && body.isInLoop(index)) {
      if (frame.lastMade != null && frame.lastMade.getClass() == array.getClass()) {
        order.markSuccessor(array, frame.lastMade);
      } else {
        order.scan(array, (@Nullable Object[]) array);
      }
    }
  }

  void store(Frame frame, Object array, @Nullable Object value) {
    if (frame.holdsHash && value != null) {
      order.mark(array, false);
    }
  }

  /** Is shown what goes into a field, which may be the link from one node to the next. */
  void link(Frame frame, @Nullable Object value) {
    if (frame.lastRead != null
        && frame.lastRead.getClass() != Object[].class
        && frame.lastRead.getClass().getComponentType().isInstance(value)) {
      order.mark(frame.lastRead, true);
    }
  }
}
