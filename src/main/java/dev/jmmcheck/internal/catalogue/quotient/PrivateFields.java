package dev.jmmcheck.internal.catalogue.quotient;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.structures.atomic.DescriptorVector;
import dev.jmmcheck.structures.queue.MichaelScottQueue;
import dev.jmmcheck.structures.set.ListSet;
import dev.jmmcheck.structures.stack.TreiberStack;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** Reads the structures' private fields for state predicates, so that they can stay private. */
final class PrivateFields {
  static final VarHandle QUEUE_HEAD = field(MichaelScottQueue.class, "", "head");
  static final VarHandle QUEUE_TAIL = field(MichaelScottQueue.class, "", "tail");
  static final VarHandle QUEUE_NEXT = field(MichaelScottQueue.class, "$Node", "next");
  static final VarHandle STACK_TOP = field(TreiberStack.class, "", "top");
  static final VarHandle VECTOR_SLOTS = field(DescriptorVector.class, "", "slots");
  static final VarHandle LIST_HEAD = field(ListSet.class, "", "head");
  static final VarHandle LIST_NEXT = field(ListSet.class, "$Node", "next");
  static final VarHandle LINK_NODE = field(ListSet.class, "$Link", "node");
  static final VarHandle LINK_REMOVED = field(ListSet.class, "$Link", "removed");

  private PrivateFields() {}

  /** The value of the cell in a field. */
  static @Nullable Object cell(VarHandle field, @Nullable Object holder) {
    return ((RefCell<?>) field.get(requireNonNull(holder))).getVolatile();
  }

  private static VarHandle field(Class<?> structure, String nested, String name) {
    try {
      Class<?> type = Class.forName(structure.getName() + nested);
      return MethodHandles.privateLookupIn(type, MethodHandles.lookup())
          .unreflectVarHandle(type.getDeclaredField(name));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(structure.getName() + " has changed", e);
    }
  }
}
