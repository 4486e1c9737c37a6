package dev.jmmcheck.internal.rewrite.lookup;

import org.jspecify.annotations.Nullable;

/**
 * A question to a {@link ClassPath}.
 *
 * @param ofSubstitute whether it asks for the name that takes this one's place, and not for a class
 */
public record Lookup(String name, boolean ofSubstitute) {
  // The generated methods would cost every start of the JVM some tens of milliseconds.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Lookup lookup
        && lookup.name.equals(name)
        && lookup.ofSubstitute == ofSubstitute;
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }
}
