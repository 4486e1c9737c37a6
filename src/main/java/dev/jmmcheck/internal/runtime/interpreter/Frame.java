package dev.jmmcheck.internal.runtime.interpreter;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import org.jspecify.annotations.Nullable;

/**
 * The locals and the operand stack of one interpreted call. A primitive is kept as the bits of a
 * long, and a long or a double takes two places, as in the JVM.
 */
final class Frame {
  final long[] bits;
  final @Nullable Object[] references;
  private final int locals;
  private int top;

  /** See {@link HashFlow}. The other two are arrays. */
  boolean holdsHash;

  @Nullable Object lastRead;
  @Nullable Object lastMade;

  /** A monitor that was not entered. It may be published before it is left. */
  @Nullable Object skippedMonitor;

  /** By instruction; see {@link Body#loopSlots}. */
  @Nullable LoopVisit @Nullable [] visits;

  Frame(int locals, int stack) {
    this.locals = locals;
    // A swap needs one more place.
    bits = new long[locals + stack + 1];
    references = new Object[bits.length];
    top = locals;
  }

  static int sizeOf(ValueType type) {
    return type == ValueType.LONG || type == ValueType.DOUBLE ? 2 : 1;
  }

  void push(long value, int size) {
    bits[top] = value;
    top += size;
  }

  long pop(int size) {
    top -= size;
    return bits[top];
  }

  void pushInt(int value) {
    bits[top++] = value;
  }

  int popInt() {
    return (int) bits[--top];
  }

  void pushReference(@Nullable Object value) {
    references[top++] = value;
  }

  @Nullable Object popReference() {
    return references[--top];
  }

  /** Pops an object that the instruction is about to use. */
  Object popObject() {
    return JvmChecks.nonNull(references[--top]);
  }

  void pushBoxed(@Nullable Object value, ValueType type) {
    top = setBoxed(top, value, type);
  }

  @Nullable Object popBoxed(ValueType type) {
    return type == ValueType.REFERENCE ? popReference() : Boxes.box(pop(sizeOf(type)), type);
  }

  /** Returns the next place. */
  int setBoxed(int place, @Nullable Object value, ValueType type) {
    if (type == ValueType.REFERENCE) {
      references[place] = value;
    } else {
      bits[place] = Boxes.unbox(value, type);
    }
    return place + sizeOf(type);
  }

  void load(int local, int size) {
    copy(local, top);
    top += size;
  }

  void store(int local, int size) {
    top -= size;
    copy(top, local);
  }

  /** Copies the top places to below the next few, as the {@code dup} instructions do. */
  void duplicate(int count, int skipped) {
    for (int i = 1; i <= count + skipped; i++) {
      copy(top - i, top - i + count);
    }
    for (int i = 0; i < count; i++) {
      copy(top + i, top - count - skipped + i);
    }
    top += count;
  }

  void clearStack() {
    top = locals;
  }

  @SuppressWarnings("ReferenceEquality")
  void replace(Object placeholder, @Nullable Object made) {
    for (int i = 0; i < top; i++) {
      if (references[i] == placeholder) {
        references[i] = made;
      }
    }
  }

  private void copy(int from, int to) {
    bits[to] = bits[from];
    references[to] = references[from];
  }
}
