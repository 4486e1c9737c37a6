package dev.jmmcheck.internal.trace;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses a trace's JSON within fixed limits. Gson's own tree builder has no limit on the number of
 * values, and silently keeps the last of two members with one name.
 */
final class StrictJson {
  static final int MAX_DEPTH = 32;
  static final int MAX_VALUES = 2_000_000;

  /** Gson tells its position only in text. */
  private static final Pattern POSITION = Pattern.compile("line (\\d+) column (\\d+)");

  private final JsonReader reader;

  /** Names and strings repeat on every line; sharing them keeps a large trace's tree small. */
  private final Map<String, JsonPrimitive> strings = new HashMap<>();

  private final int maxValues;
  private int values;

  private StrictJson(String text, int maxValues) {
    this.maxValues = maxValues;
    reader = new JsonReader(new StringReader(text));
    // STRICT would also refuse an escaped lone surrogate, which a Java string may hold.
    reader.setStrictness(Strictness.LEGACY_STRICT);
  }

  static JsonValue parse(String text) {
    return parse(text, "a jmmcheck trace", MAX_VALUES);
  }

  /** The same for another kind of file, which the messages name. */
  static JsonValue parse(String text, String kind, int maxValues) {
    if (text.isBlank()) {
      throw new Refusal("is empty, not " + kind);
    }
    if (!text.stripLeading().startsWith("{")) {
      throw new Refusal("is not " + kind + ": it does not start with a JSON object");
    }
    return new JsonValue(new StrictJson(text, maxValues).document(text), "");
  }

  private JsonElement document(String text) {
    try {
      JsonElement root = value(1);
      if (reader.peek() != JsonToken.END_DOCUMENT) {
        throw refusal("not valid JSON");
      }
      return root;
    } catch (IOException e) {
      // An end in the middle of a string, a word or an escape is not an EOFException.
      boolean cutOff =
          e instanceof EOFException
              || String.valueOf(e.getMessage()).startsWith("Unterminated string")
              || (!reader.getPath().equals("$") && !text.stripTrailing().endsWith("}"));
      throw refusal(cutOff ? "the file is cut off before its JSON ends" : "not valid JSON");
    }
  }

  private JsonElement value(int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw refusal("nested too deeply: the limit is " + MAX_DEPTH + " levels");
    }
    if (++values > maxValues) {
      throw refusal("too large: the limit is " + maxValues + " JSON values");
    }
    return switch (reader.peek()) {
      case BEGIN_OBJECT -> object(depth);
      case BEGIN_ARRAY -> array(depth);
      case STRING -> shared(reader.nextString());
      case NUMBER, BOOLEAN -> JsonParser.parseReader(reader);
      default -> {
        reader.nextNull();
        yield JsonNull.INSTANCE;
      }
    };
  }

  private JsonObject object(int depth) throws IOException {
    JsonObject object = new JsonObject();
    reader.beginObject();
    while (reader.hasNext()) {
      String name = shared(reader.nextName()).getAsString();
      if (object.has(name)) {
        throw refusal(JsonValue.quoted(name) + " is given twice");
      }
      object.add(name, value(depth + 1));
    }
    reader.endObject();
    return object;
  }

  private JsonArray array(int depth) throws IOException {
    JsonArray array = new JsonArray();
    reader.beginArray();
    while (reader.hasNext()) {
      array.add(value(depth + 1));
    }
    reader.endArray();
    return array;
  }

  private JsonPrimitive shared(String string) {
    return strings.computeIfAbsent(string, JsonPrimitive::new);
  }

  private Refusal refusal(String problem) {
    Matcher at = POSITION.matcher(reader.toString());
    return new Refusal(
        at.find() ? "line " + at.group(1) + ", column " + at.group(2) + ": " + problem : problem);
  }
}
