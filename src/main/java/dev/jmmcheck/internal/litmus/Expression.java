package dev.jmmcheck.internal.litmus;

import java.util.List;

/** An int expression of a litmus thread. */
sealed interface Expression {
  /** A number. */
  record Literal(int value) implements Expression {}

  /** A register's value. */
  record Register(String name) implements Expression {}

  /** A call on a handle, which the parser has resolved to its location. */
  record Access(Position position, String location, HandleMethod method, List<Expression> arguments)
      implements Expression {}

  /** Operators applied from left to right. It is flat, so that its length costs no stack. */
  record Chain(Expression first, List<Link> links) implements Expression {}

  /** An operator of a chain, with its right operand. */
  record Link(Position position, Operator operator, Expression operand) {}
}
