package dev.jmmcheck.internal.jpf.host;

import dev.jmmcheck.internal.graph.ValueType;

/**
 * An access that a thread is about to make. A reference is JPF's number for its object.
 *
 * @param operand the value to write, or an update's operand
 * @param site the instruction, in the extension's own numbering
 */
public record Access(
    Slot slot, ValueType type, Operation operation, long operand, long expected, int site) {}
