package dev.jmmcheck.internal.litmus;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;

/** Parses a whole litmus file; docs/litmus.md has the grammar. */
final class LitmusParser {
  private LitmusParser() {}

  /**
   * Parses the text of a file.
   *
   * @throws LitmusException at the first fault
   */
  static Litmus parse(String text) {
    Lexer lexer = new Lexer(text);
    String name = lexer.header();
    Tokens tokens = new Tokens(lexer);
    InitialState initial = InitialState.parse(tokens);
    List<Litmus.ThreadCode> threads = new ArrayList<>();
    while (tokens.peek().text().startsWith("Thread")) {
      threads.add(ThreadParser.parse(tokens, initial, threads.size()));
    }

    ConditionParser conditions = new ConditionParser(tokens, threads.size());
    Token afterThreads = tokens.peek();
    SortedSet<Place> shown = new TreeSet<>();
    if (tokens.accept("locations")) {
      shown.addAll(conditions.places());
    }
    Proposition filter = tokens.accept("filter") ? conditions.proposition() : Proposition.TRUE;
    Quantifier quantifier = Quantifier.FORALL;
    Proposition condition = Proposition.TRUE;
    if (tokens.peek().is("~") || tokens.peek().is("exists") || tokens.peek().is("forall")) {
      quantifier = quantifier(tokens);
      condition = conditions.proposition();
      tokens.accept(";");
    }
    Token last = tokens.peek();
    if (last.kind() != Token.Kind.END) {
      throw last.insteadOf(
          last.equals(afterThreads)
              ? "Thread" + threads.size() + ", locations, filter, exists, ~exists or forall"
              : "the end of the test");
    }
    condition.addPlacesTo(shown);

    SortedMap<String, Integer> locations = initial.locations();
    Litmus litmus = new Litmus(name, locations, threads, shown, filter, quantifier, condition);
    for (Place place : litmus.observed()) {
      if (place.isLocation()) {
        locations.putIfAbsent(place.name(), 0);
      }
    }
    return litmus;
  }

  private static Quantifier quantifier(Tokens tokens) {
    if (tokens.accept("forall")) {
      return Quantifier.FORALL;
    }
    boolean negated = tokens.accept("~");
    tokens.expect("exists");
    return negated ? Quantifier.NOT_EXISTS : Quantifier.EXISTS;
  }
}
