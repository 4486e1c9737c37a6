package dev.jmmcheck.internal.litmus;

import java.math.BigInteger;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The parsers' shared cursor: one token of look-ahead, and the limit on nesting. */
final class Tokens {
  static final int MAX_NESTING = 200;

  private static final Pattern DECIMAL = Pattern.compile("[0-9]+");
  private static final Pattern HEXADECIMAL = Pattern.compile("0[xX][0-9a-fA-F]+");

  private final Lexer lexer;
  private Token ahead;
  private int depth;

  Tokens(Lexer lexer) {
    this.lexer = lexer;
    ahead = lexer.next();
  }

  Token peek() {
    return ahead;
  }

  Token next() {
    Token token = ahead;
    ahead = lexer.next();
    return token;
  }

  /** Consumes the next token if it has this text. */
  boolean accept(String text) {
    boolean matches = ahead.is(text);
    if (matches) {
      next();
    }
    return matches;
  }

  void expect(String text) {
    if (!accept(text)) {
      throw ahead.insteadOf("'" + text + "'");
    }
  }

  Token word(String wanted) {
    if (ahead.kind() != Token.Kind.WORD) {
      throw ahead.insteadOf(wanted);
    }
    return next();
  }

  /** An int with an optional minus sign. As in Java, a hexadecimal one may set the sign bit. */
  int number() {
    boolean negative = accept("-");
    return valueOf(next(), negative);
  }

  static int valueOf(Token digits, boolean negative) {
    String text = digits.text();
    boolean hexadecimal = HEXADECIMAL.matcher(text).matches();
    if (!hexadecimal && !DECIMAL.matcher(text).matches()) {
      throw digits.insteadOf("a number");
    }
    BigInteger size = hexadecimal ? new BigInteger(text.substring(2), 16) : new BigInteger(text);
    BigInteger value = negative ? size.negate() : size;
    if (value.bitLength() > (hexadecimal && !negative ? Integer.SIZE : Integer.SIZE - 1)) {
      throw digits.error((negative ? "-" : "") + text + " does not fit in an int");
    }
    return value.intValue();
  }

  /** Parses something one level deeper; too deep a level is reported at the token that opens it. */
  <T> T nested(Token opener, Supplier<T> parser) {
    if (++depth > MAX_NESTING) {
      throw opener.error("nesting is deeper than the limit of " + MAX_NESTING);
    }
    T parsed = parser.get();
    depth--;
    return parsed;
  }
}
