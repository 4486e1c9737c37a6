package dev.jmmcheck.internal.runtime.resume;

import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A method of a loaded class.
 *
 * @param forwardsTo what it calls, if it is a lambda's method or {@code Method.invoke}; its code is
 *     then written by {@link Forwarders}
 */
record MethodRef(Class<?> owner, String name, String descriptor, @Nullable MethodRef forwardsTo) {
  MethodRef(Class<?> owner, String name, String descriptor) {
    this(owner, name, descriptor, null);
  }

  String signature() {
    return name + descriptor;
  }

  boolean isConstructor() {
    return name.equals("<init>");
  }

  boolean isReflective() {
    return owner == Method.class;
  }

  boolean isEntry() {
    return owner == Entries.class;
  }

  /** Whether its code comes from a class file. */
  boolean hasSource() {
    return forwardsTo == null && !isEntry();
  }

  /** Whether its copy can serve every program. */
  boolean isOfEngine() {
    return !isEntry() && !isReflective() && ClassCode.isEngine(context());
  }

  /** The class whose loader gives a meaning to the names in its code. */
  Class<?> context() {
    return forwardsTo == null ? owner : forwardsTo.context();
  }

  // The generated two are slow to link.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MethodRef that
        && owner.equals(that.owner)
        && name.equals(that.name)
        && descriptor.equals(that.descriptor)
        && Objects.equals(forwardsTo, that.forwardsTo);
  }

  @Override
  public int hashCode() {
    return 31 * owner.getName().hashCode() + name.hashCode();
  }
}
