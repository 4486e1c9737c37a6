package dev.jmmcheck.spec;

import org.jspecify.annotations.Nullable;

/** What an operation does to the structure or to the specification, whatever its signature. */
interface Body {
  @Nullable Object apply(Object target, int argument) throws Exception;
}
