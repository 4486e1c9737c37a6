package dev.jmmcheck;

/**
 * There is no verdict: the input is bad, or the scenario does something that cannot be modelled.
 * The message names the cause and the place.
 */
public final class CannotCheckException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  CannotCheckException(RuntimeException refusal) {
    super(refusal.getMessage(), refusal.getCause());
  }
}
