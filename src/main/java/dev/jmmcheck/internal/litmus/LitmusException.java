package dev.jmmcheck.internal.litmus;

/** A fault at a known place in a litmus file. */
final class LitmusException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int line;
  private final int column;

  LitmusException(Position position, String message) {
    super(message);
    line = position.line();
    column = position.column();
  }

  Position position() {
    return new Position(line, column);
  }
}
