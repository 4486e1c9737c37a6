package dev.jmmcheck.internal.jpf.extension;

import gov.nasa.jpf.vm.ClassInfo;

/** Java's subtype relation. JPF's own does not know that array types are covariant. */
final class Subtyping {
  private Subtyping() {}

  static boolean holds(ClassInfo subtype, ClassInfo supertype) {
    if (subtype.isArray() && supertype.isArray()) {
      return holds(subtype.getComponentClassInfo(), supertype.getComponentClassInfo());
    }
    if (subtype.isPrimitive() || supertype.isPrimitive()) {
      return subtype.equals(supertype);
    }
    return subtype.isInstanceOf(supertype);
  }
}
