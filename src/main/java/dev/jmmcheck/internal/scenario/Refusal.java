package dev.jmmcheck.internal.scenario;

/** Bad input, or code that cannot be modelled. The message names the cause and the place. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Refusal(String message) {
    super(message);
  }

  public Refusal(String message, Throwable cause) {
    super(message, cause);
  }
}
