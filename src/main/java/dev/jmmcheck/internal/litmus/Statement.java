package dev.jmmcheck.internal.litmus;

import dev.jmmcheck.internal.graph.Mode;
import java.util.List;

/** A statement of a litmus thread. */
sealed interface Statement {
  Statement NOTHING = new Block(List.of());

  /** Statements in sequence. */
  record Block(List<Statement> statements) implements Statement {}

  /** Takes the first branch unless the condition is 0. */
  record If(Expression condition, Statement then, Statement otherwise) implements Statement {}

  /** Sets a register. */
  record Assign(String register, Expression value) implements Statement {}

  /** An access whose result, if it has one, is dropped. */
  record Perform(Expression.Access access) implements Statement {}

  /** A fence; a full one is volatile. */
  record Fence(Position position, Mode mode) implements Statement {}
}
