package dev.jmmcheck.internal.litmus;

import dev.jmmcheck.internal.litmus.Proposition.Connective;
import java.util.ArrayList;
import java.util.List;

/** Parses the places and propositions of a litmus test's final part. */
final class ConditionParser {
  private final Tokens tokens;
  private final int threads;

  ConditionParser(Tokens tokens, int threads) {
    this.tokens = tokens;
    this.threads = threads;
  }

  /** The bracketed list that follows {@code locations}. */
  List<Place> places() {
    List<Place> places = new ArrayList<>();
    tokens.expect("[");
    while (!tokens.accept("]")) {
      places.add(place());
      if (!tokens.peek().is("]") && !tokens.accept(";")) {
        throw tokens.peek().insteadOf("';' or ']'");
      }
    }
    return places;
  }

  Proposition proposition() {
    return joined(Connective.OR);
  }

  private Proposition joined(Connective connective) {
    List<Proposition> operands = new ArrayList<>();
    do {
      operands.add(
          switch (connective) {
            case OR -> joined(Connective.AND);
            case AND -> joined(Connective.IMPLIES);
            case IMPLIES -> operand();
          });
    } while (tokens.accept(connective.symbol));
    return operands.size() == 1 ? operands.get(0) : new Proposition.Joined(connective, operands);
  }

  private Proposition operand() {
    Token first = tokens.peek();
    if (tokens.accept("~") || tokens.accept("not")) {
      return new Proposition.Not(tokens.nested(first, this::operand));
    }
    if (tokens.accept("(")) {
      Proposition inner = tokens.nested(first, this::proposition);
      tokens.expect(")");
      return inner;
    }
    if (tokens.accept("true") || tokens.accept("false")) {
      return new Proposition.Constant(first.is("true"));
    }
    Place place = place();
    if (tokens.accept("!=") || tokens.accept("<>")) {
      return new Proposition.Not(equation(place));
    }
    if (tokens.accept("=") || tokens.accept("==")) {
      return equation(place);
    }
    throw tokens.peek().insteadOf("'=' or '!='");
  }

  private Proposition equation(Place left) {
    Token first = tokens.peek();
    if (first.is("[") || first.kind() == Token.Kind.WORD) {
      return new Proposition.SameValue(left, place());
    }
    if (first.kind() != Token.Kind.NUMBER) {
      return new Proposition.HasValue(left, tokens.number());
    }
    tokens.next();
    return tokens.peek().is(":")
        ? new Proposition.SameValue(left, checked(InitialState.placeFrom(first, tokens), first))
        : new Proposition.HasValue(left, Tokens.valueOf(first, /* negative= */ false));
  }

  private Place place() {
    Token start = tokens.peek();
    return checked(InitialState.place(tokens), start);
  }

  private Place checked(Place place, Token start) {
    if (!place.isLocation() && place.thread() >= threads) {
      throw start.error("there is no Thread" + place.thread());
    }
    if (!place.isLocation() && Token.namesHandle(place.name())) {
      throw start.error(place + " is a handle; name a register or a location");
    }
    return place;
  }
}
