package dev.jmmcheck.internal.litmus;

import dev.jmmcheck.internal.graph.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Parses one thread of a litmus test. */
final class ThreadParser {
  // Registers become JVM locals, and verifying a method costs its locals times its branches.
  static final int MAX_REGISTERS = 2000;

  private static final Map<String, Mode> FENCES =
      Map.of(
          "fullFence", Mode.VOLATILE,
          "acquireFence", Mode.ACQUIRE,
          "loadLoadFence", Mode.ACQUIRE,
          "releaseFence", Mode.RELEASE,
          "storeStoreFence", Mode.RELEASE);
  private static final Set<String> KEYWORDS =
      Set.of("if", "else", "int", "locations", "filter", "exists", "forall");
  private static final Set<String> JAVA_ONLY_WORDS =
      Set.of("while", "for", "do", "switch", "synchronized", "return", "true", "false");

  private final Tokens tokens;
  private final InitialState initial;
  private final int thread;
  private final SortedMap<String, Integer> registers;

  private ThreadParser(Tokens tokens, InitialState initial, int thread) {
    this.tokens = tokens;
    this.initial = initial;
    this.thread = thread;
    registers = initial.registersOf(thread);
  }

  static Litmus.ThreadCode parse(Tokens tokens, InitialState initial, int thread) {
    Token start = tokens.peek();
    tokens.expect("Thread" + thread);
    ThreadParser parser = new ThreadParser(tokens, initial, thread);
    Statement body = parser.block();
    if (parser.registers.size() > MAX_REGISTERS) {
      throw start.error("a thread may have at most " + MAX_REGISTERS + " registers");
    }
    return new Litmus.ThreadCode(start.position(), parser.registers, body);
  }

  private Statement block() {
    tokens.expect("{");
    List<Statement> statements = new ArrayList<>();
    while (!tokens.accept("}")) {
      statements.add(statement());
    }
    return new Statement.Block(statements);
  }

  private Statement statement() {
    Token first = tokens.peek();
    if (first.is("{")) {
      return tokens.nested(first, this::block);
    }
    if (tokens.accept("if")) {
      tokens.expect("(");
      Expression condition = expression();
      tokens.expect(")");
      Statement then = branch();
      return new Statement.If(
          condition, then, tokens.accept("else") ? branch() : Statement.NOTHING);
    }
    Statement statement = simpleStatement();
    tokens.expect(";");
    return statement;
  }

  /** A branch is one level of nesting, with or without braces. */
  private Statement branch() {
    return tokens.peek().is("{") ? statement() : tokens.nested(tokens.peek(), this::statement);
  }

  private Statement simpleStatement() {
    Token first = tokens.next();
    Mode fence = FENCES.get(first.text());
    if (fence != null) {
      tokens.expect("(");
      tokens.expect(")");
      return new Statement.Fence(first.position(), fence);
    }
    if (first.isHandle()) {
      return new Statement.Perform(access(first, /* needsValue= */ false));
    }
    if (first.is("VarHandle")) {
      throw first.error("write a fence without 'VarHandle.'");
    }
    boolean declares = first.is("int");
    String register =
        declares
            ? register(tokens.next(), "a register, which starts with a small letter,")
            : register(first, "a statement or '}'");
    if (declares && tokens.peek().is(";")) {
      return Statement.NOTHING;
    }
    if (!declares && tokens.peek().isRegister()) {
      throw first.error("the only type is int, not '" + register + "'");
    }
    if (!declares && tokens.peek().is("(")) {
      throw first.error("there is no fence '" + register + "'");
    }
    tokens.expect("=");
    return new Statement.Assign(register, expression());
  }

  private String register(Token token, String wanted) {
    if (JAVA_ONLY_WORDS.contains(token.text())) {
      throw token.error("the litmus format has no '" + token.text() + "'");
    }
    if (!token.isRegister() || KEYWORDS.contains(token.text())) {
      throw token.insteadOf(wanted);
    }
    registers.putIfAbsent(token.text(), 0);
    return token.text();
  }

  private Expression expression() {
    return operatorsFrom(0);
  }

  /** Precedence climbing: takes every operator of this level or a tighter one. */
  private Expression operatorsFrom(int level) {
    Expression first = operand();
    List<Expression.Link> links = new ArrayList<>();
    boolean compared = false;
    for (Operator operator = operatorAhead();
        operator != null && operator.level >= level;
        operator = operatorAhead()) {
      Token symbol = tokens.next();
      if (compared && operator.compares()) {
        throw symbol.error("comparisons cannot be chained; use parentheses");
      }
      compared = operator.compares();
      links.add(
          new Expression.Link(symbol.position(), operator, operatorsFrom(operator.level + 1)));
    }
    return links.isEmpty() ? first : new Expression.Chain(first, links);
  }

  private @Nullable Operator operatorAhead() {
    for (Operator operator : Operator.values()) {
      if (tokens.peek().is(operator.symbol)) {
        return operator;
      }
    }
    return null;
  }

  private Expression operand() {
    if (tokens.peek().is("-") || tokens.peek().kind() == Token.Kind.NUMBER) {
      return new Expression.Literal(tokens.number());
    }
    Token first = tokens.next();
    if (first.is("(")) {
      Expression inner = tokens.nested(first, this::expression);
      tokens.expect(")");
      return inner;
    }
    return first.isHandle()
        ? access(first, /* needsValue= */ true)
        : new Expression.Register(register(first, "an expression"));
  }

  private Expression.Access access(Token handle, boolean needsValue) {
    tokens.expect(".");
    String location = initial.locationOf(thread, handle);
    Token name = tokens.word("a method");
    HandleMethod method = HandleMethod.named(name.text());
    if (method == null) {
      throw name.error("the litmus format has no method '" + name.text() + "'");
    }
    if (needsValue && method.operation() == HandleMethod.Operation.SET) {
      throw name.error(name.text() + " gives no value");
    }
    tokens.expect("(");
    List<Expression> arguments = new ArrayList<>();
    while (arguments.size() < method.operation().arity()) {
      if (!arguments.isEmpty()) {
        tokens.expect(",");
      }
      arguments.add(needsValue ? tokens.nested(name, this::expression) : expression());
    }
    tokens.expect(")");
    return new Expression.Access(handle.position(), location, method, arguments);
  }
}
