package dev.jmmcheck.internal.litmus;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Parses and holds the first braces of a litmus file: initial values and handle bindings. */
final class InitialState {
  private static final Pattern THREAD_PREFIX = Pattern.compile("P?[0-9]{1,9}");

  private final Tokens tokens;
  private final SortedMap<String, Integer> locations = new TreeMap<>();
  private final Map<Integer, Map<String, Integer>> registers = new HashMap<>();
  private final Map<Place, String> handles = new HashMap<>();
  private final Set<Place> initialised = new HashSet<>();

  private InitialState(Tokens tokens) {
    this.tokens = tokens;
  }

  static InitialState parse(Tokens tokens) {
    InitialState state = new InitialState(tokens);
    tokens.expect("{");
    while (!tokens.accept("}")) {
      if (!tokens.accept(";")) {
        state.item();
        if (!tokens.peek().is("}") && !tokens.accept(";")) {
          throw tokens.peek().insteadOf("';' or '}'");
        }
      }
    }
    return state;
  }

  /** Parses {@code x}, {@code [x]}, {@code 0:r} or {@code P0:r}. */
  static Place place(Tokens tokens) {
    if (tokens.accept("[")) {
      Place location = Place.location(tokens.word("a location").text());
      tokens.expect("]");
      return location;
    }
    return placeFrom(tokens.next(), tokens);
  }

  /** The same, without brackets, when the first token has been consumed. */
  static Place placeFrom(Token first, Tokens tokens) {
    if (THREAD_PREFIX.matcher(first.text()).matches() && tokens.accept(":")) {
      int thread = Integer.parseInt(first.text().replace("P", ""));
      return new Place(thread, tokens.word("a name").text());
    }
    if (first.kind() != Token.Kind.WORD) {
      throw first.insteadOf("a location or THREAD:NAME");
    }
    return Place.location(first.text());
  }

  private void item() {
    tokens.accept("int");
    Token start = tokens.peek();
    Place place = place(tokens);
    if (place.isLocation() && tokens.peek().kind() == Token.Kind.WORD && onLineOf(start)) {
      throw start.error("the only type is int, not '" + start.text() + "'");
    }
    if (!initialised.add(place)) {
      throw start.error(place + " is initialised twice");
    }
    if (!place.isLocation() && Token.namesHandle(place.name())) {
      tokens.expect("=");
      String location = tokens.word("the location that " + place + " stands for").text();
      handles.put(place, location);
      locations.putIfAbsent(location, 0);
      return;
    }
    int value = tokens.accept("=") ? initialValue(place) : 0;
    if (place.isLocation()) {
      locations.put(place.name(), value);
    } else {
      registers.computeIfAbsent(place.thread(), unused -> new HashMap<>()).put(place.name(), value);
    }
  }

  private boolean onLineOf(Token token) {
    return tokens.peek().position().line() == token.position().line();
  }

  private int initialValue(Place place) {
    if (tokens.peek().kind() == Token.Kind.WORD) {
      throw tokens
          .peek()
          .error(place + " must start as a number; only a handle, in capitals, names a location");
    }
    return tokens.number();
  }

  SortedMap<String, Integer> locations() {
    return new TreeMap<>(locations);
  }

  SortedMap<String, Integer> registersOf(int thread) {
    return new TreeMap<>(registers.getOrDefault(thread, Map.of()));
  }

  String locationOf(int thread, Token handle) {
    Place place = new Place(thread, handle.text());
    String location = handles.get(place);
    if (location == null) {
      throw handle.error(
          "handle %s is not bound in Thread%d; add '%s=LOCATION;' to the initial state"
              .formatted(handle.text(), thread, place));
    }
    return location;
  }
}
