package dev.jmmcheck.internal.trace;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.jmmcheck.internal.scenario.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value that knows its place in the file, and refuses to be taken for another type.
 *
 * @param path such as {@code events[3].mode}; empty for the root
 */
record JsonValue(JsonElement json, String path) {
  private static final int QUOTED_LENGTH = 60;
  private static final Pattern NATURAL = Pattern.compile("\\d{1,10}");

  static String quoted(String text) {
    return '"' + Spelling.brief(text, QUOTED_LENGTH) + '"';
  }

  <T> T required(String name, Function<JsonValue, T> decoder) {
    T value = optional(name, decoder);
    if (value == null) {
      throw new Refusal(pathOf(name) + ": is missing");
    }
    return value;
  }

  /** A member that is JSON's null counts as absent. */
  <T> @Nullable T optional(String name, Function<JsonValue, T> decoder) {
    if (!(json instanceof JsonObject object)) {
      throw expected("an object");
    }
    JsonElement member = object.get(name);
    return member == null || member.isJsonNull()
        ? null
        : decoder.apply(new JsonValue(member, pathOf(name)));
  }

  /** An absent flag is false. */
  boolean flag(String name) {
    return Boolean.TRUE.equals(optional(name, JsonValue::asBoolean));
  }

  /** An absent list is empty. */
  <T> List<T> list(String name, Function<JsonValue, T> decoder) {
    List<T> items = optional(name, member -> member.asList(decoder));
    return items == null ? List.of() : items;
  }

  <T> List<T> asList(Function<JsonValue, T> decoder) {
    if (!(json instanceof JsonArray array)) {
      throw expected("a list");
    }
    List<T> items = new ArrayList<>(array.size());
    for (JsonElement item : array) {
      items.add(decoder.apply(new JsonValue(item, path + "[" + items.size() + "]")));
    }
    return items;
  }

  String asString() {
    if (json instanceof JsonPrimitive primitive && primitive.isString()) {
      return primitive.getAsString();
    }
    throw expected("a string");
  }

  int asNatural() {
    if (json instanceof JsonPrimitive primitive
        && primitive.isNumber()
        && NATURAL.matcher(primitive.getAsString()).matches()
        && primitive.getAsLong() <= Integer.MAX_VALUE) {
      return primitive.getAsInt();
    }
    throw expected("a whole number from 0 to " + Integer.MAX_VALUE);
  }

  <E extends Enum<E>> E asOneOf(E[] constants) {
    String word = asString();
    for (E constant : constants) {
      if (Spelling.of(constant).equals(word)) {
        return constant;
      }
    }
    throw expected("one of " + Arrays.stream(constants).map(Spelling::of).collect(joining(", ")));
  }

  boolean asBoolean() {
    if (json instanceof JsonPrimitive primitive && primitive.isBoolean()) {
      return primitive.getAsBoolean();
    }
    throw expected("true or false");
  }

  Refusal expected(String what) {
    String found = Spelling.brief(json.toString(), QUOTED_LENGTH);
    return new Refusal(path + ": expected " + what + ", but found " + found);
  }

  private String pathOf(String name) {
    return path.isEmpty() ? name : path + "." + name;
  }
}
