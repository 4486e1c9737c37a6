package dev.jmmcheck.internal.jpf.host;

/**
 * A field or an element in JPF's heap, which always holds the last write in coherence order.
 *
 * @param owner JPF's number for the object; a class's statics belong to its class object, negated
 * @param index a field's offset or an element's index
 * @param field the declaring class's binary name and the field, or the type of the array
 * @param held the value in the heap now
 */
public record Slot(int owner, int index, String field, long held) {
  long key() {
    return (long) owner << Integer.SIZE | index;
  }
}
