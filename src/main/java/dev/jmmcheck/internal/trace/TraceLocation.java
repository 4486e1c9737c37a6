package dev.jmmcheck.internal.trace;

/**
 * A memory location.
 *
 * @param id tells apart the locations of one trace
 * @param field what is accessed, for replay: a class's binary name and field, or an array type
 * @param name for people, such as {@code SpscQueue.writeIndex}, {@code records[1]} or {@code
 *     Node#2.next}
 */
public record TraceLocation(int id, String field, String name) {}
