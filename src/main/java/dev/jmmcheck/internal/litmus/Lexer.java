package dev.jmmcheck.internal.litmus;

import java.util.List;
import java.util.function.IntPredicate;

/** Splits a litmus file into its header and tokens, and drops blanks and comments. */
final class Lexer {
  private static final int MAX_WORD_LENGTH = 1000;
  private static final List<String> PAIRS =
      List.of("/\\", "\\/", "=>", "==", "!=", "<>", "<=", ">=", "&&", "||");
  private static final String SINGLES = "{}()[];:,.=<>+-*/^~";
  private static final String JAVA_ONLY_OPERATORS = "!&|%?";

  private final String text;
  private int offset;
  private int line = 1;
  private int column = 1;

  Lexer(String text) {
    this.text = text;
  }

  /** Reads up to the brace that opens the initial state, and returns the test's name. */
  String header() {
    Token language = next();
    if (!language.is("Java") && !language.is("JAVA")) {
      throw language.insteadOf("the header 'Java NAME'");
    }
    skipBlanksAndComments();
    Position start = position();
    String name = take(c -> (isWordPart(c) || "/.-+[]".indexOf(c) >= 0) && !atSlashComment());
    if (name.isEmpty()) {
      throw new LitmusException(start, "expected the test's name after 'Java'");
    }
    skipDescription();
    return name;
  }

  /** Skips free text, in which a quote or a C comment that never closes is only more text. */
  private void skipDescription() {
    int lastQuote = text.lastIndexOf('"');
    int lastCommentEnd = text.lastIndexOf("*/");
    while (offset < text.length() && !at("{")) {
      if (at("\"") && offset < lastQuote) {
        advanceTo(text.indexOf('"', offset + 1) + 1);
      } else if (isWordPart(text.charAt(offset))) {
        // A slash that follows a word belongs to a path or a URL and opens no comment.
        take(c -> isWordPart(c) || ":/.-".indexOf(c) >= 0);
        take(c -> c == ' ' || c == '\t');
        if (at("=")) {
          skipLine();
        }
      } else if ((at("/*") && offset + 2 > lastCommentEnd) || !skipComment()) {
        advance();
      }
    }
  }

  Token next() {
    skipBlanksAndComments();
    Position start = position();
    if (offset == text.length()) {
      return new Token(Token.Kind.END, "", start);
    }
    int first = text.codePointAt(offset);
    if (isWordPart(first)) {
      String word = take(Lexer::isWordPart);
      if (word.length() > MAX_WORD_LENGTH) {
        throw new LitmusException(
            start, "a name or number may have at most " + MAX_WORD_LENGTH + " characters");
      }
      return new Token(Character.isDigit(first) ? Token.Kind.NUMBER : Token.Kind.WORD, word, start);
    }
    for (String pair : PAIRS) {
      if (at(pair)) {
        advanceTo(offset + 2);
        return new Token(Token.Kind.SYMBOL, pair, start);
      }
    }
    if (SINGLES.indexOf(first) < 0) {
      throw new LitmusException(start, unexpected(first));
    }
    advance();
    return new Token(Token.Kind.SYMBOL, Character.toString(first), start);
  }

  private static String unexpected(int character) {
    if (JAVA_ONLY_OPERATORS.indexOf(character) >= 0) {
      return "the litmus format has no operator '" + Character.toString(character) + "'";
    }
    return character > ' ' && character <= '~'
        ? "unexpected character '" + Character.toString(character) + "'"
        : String.format("unexpected character U+%04X", character);
  }

  private void skipBlanksAndComments() {
    do {
      take(c -> Character.isWhitespace(c) || Character.isSpaceChar(c));
    } while (skipComment());
  }

  private boolean skipComment() {
    if (at("//")) {
      skipLine();
    } else if (at("/*")) {
      int end = text.indexOf("*/", offset + 2);
      if (end < 0) {
        throw new LitmusException(position(), "this comment is never closed with '*/'");
      }
      advanceTo(end + 2);
    } else if (at("(*")) {
      skipNestingComment();
    } else {
      return false;
    }
    return true;
  }

  private void skipNestingComment() {
    Position start = position();
    int depth = 0;
    do {
      if (offset == text.length()) {
        throw new LitmusException(start, "this comment is never closed with '*)'");
      } else if (at("(*") || at("*)")) {
        depth += at("(*") ? 1 : -1;
        advance();
      }
      advance();
    } while (depth > 0);
  }

  private void skipLine() {
    take(c -> c != '\n' && c != '\r');
  }

  private String take(IntPredicate wanted) {
    int start = offset;
    while (offset < text.length() && wanted.test(text.charAt(offset))) {
      advance();
    }
    return text.substring(start, offset);
  }

  private void advanceTo(int end) {
    while (offset < end) {
      advance();
    }
  }

  private void advance() {
    char passed = text.charAt(offset++);
    if (passed == '\n' || (passed == '\r' && !at("\n"))) {
      line++;
      column = 1;
    } else if (!Character.isLowSurrogate(passed)) {
      column++;
    }
  }

  private boolean at(String prefix) {
    return text.startsWith(prefix, offset);
  }

  private boolean atSlashComment() {
    return at("//") || at("/*");
  }

  private Position position() {
    return new Position(line, column);
  }

  private static boolean isWordPart(int c) {
    return c == '_' || (c < 128 && Character.isLetterOrDigit(c));
  }
}
