package dev.jmmcheck.internal.litmus;

/** The binary operators, with herd7's precedence: a higher level binds tighter. */
enum Operator {
  OR("||", 0),
  XOR("^", 1),
  AND("&&", 2),
  EQUAL("==", 3),
  NOT_EQUAL("!=", 3),
  LESS("<", 3),
  AT_MOST("<=", 3),
  GREATER(">", 3),
  AT_LEAST(">=", 3),
  PLUS("+", 4),
  MINUS("-", 4),
  TIMES("*", 5),
  DIVIDE("/", 5);

  final String symbol;
  final int level;

  Operator(String symbol, int level) {
    this.symbol = symbol;
    this.level = level;
  }

  boolean compares() {
    return level == EQUAL.level;
  }
}
