package dev.jmmcheck.internal.litmus;

/** A word, an unsigned number, a symbol, or the end of the file. */
record Token(Kind kind, String text, Position position) {
  /** The kinds of token. */
  enum Kind {
    WORD,
    NUMBER,
    SYMBOL,
    END
  }

  boolean is(String expected) {
    return text.equals(expected);
  }

  /** A word that could be either a register or a handle is a handle. */
  static boolean namesHandle(String word) {
    return word.chars().noneMatch(Character::isLowerCase);
  }

  boolean isHandle() {
    return kind == Kind.WORD && namesHandle(text);
  }

  boolean isRegister() {
    return kind == Kind.WORD && !isHandle() && !Character.isUpperCase(text.charAt(0));
  }

  LitmusException error(String message) {
    return new LitmusException(position, message);
  }

  /** The error for finding this token in place of what the grammar wants. */
  LitmusException insteadOf(String wanted) {
    String found = kind == Kind.END ? "the end of the file" : "'" + text + "'";
    return error("expected " + wanted + " but found " + found);
  }
}
