package dev.jmmcheck.internal.trace;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.jmmcheck.internal.scenario.Refusal;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes records as JSON objects with their components' names, and reads them back. A component
 * that is null, zero, false or empty is left out, and one that is missing is read as such. So a
 * record may gain components and its older files still open.
 *
 * <p>A component may be a number, a boolean, a string, an enum, a record, or a list or map of them.
 */
public final class RecordJson {
  private RecordJson() {}

  /**
   * Parses a JSON object strictly.
   *
   * @param kind what the text should be, such as "a checkpoint"
   */
  public static JsonObject parse(String text, String kind) {
    return StrictJson.parse(text, kind, Integer.MAX_VALUE).json().getAsJsonObject();
  }

  /** One line of ASCII, which no shell's redirection can change. */
  public static String toText(JsonElement json) {
    String text = json.toString();
    var ascii = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < 0x7F) {
        ascii.append(c);
      } else {
        ascii.append("\\u").append(HexFormat.of().toHexDigits(c));
      }
    }
    return ascii.toString();
  }

  public static JsonObject encode(Record record) {
    var json = new JsonObject();
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      Object value;
      try {
        value = component.getAccessor().invoke(record);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException(e);
      }
      if (value != null && !value.equals(absent(component.getType()))) {
        json.add(component.getName(), encodeValue(value));
      }
    }
    return json;
  }

  /**
   * Reads a record.
   *
   * @throws Refusal naming the place of a value that has the wrong type
   */
  public static <T extends Record> T decode(JsonElement json, Class<T> type) {
    return type.cast(decodeRecord(new JsonValue(json, ""), type));
  }

  private static @Nullable Object absent(Class<?> type) {
    if (type.isPrimitive()) {
      return Array.get(Array.newInstance(type, 1), 0);
    }
    if (type == List.class) {
      return List.of();
    }
    return type == Map.class ? Map.of() : null;
  }

  private static JsonElement encodeValue(Object value) {
    if (value instanceof Record record) {
      return encode(record);
    } else if (value instanceof List<?> list) {
      var array = new JsonArray();
      list.forEach(item -> array.add(encodeValue(item)));
      return array;
    } else if (value instanceof Map<?, ?> map) {
      var object = new JsonObject();
      map.forEach((key, item) -> object.add(encodeValue(key).getAsString(), encodeValue(item)));
      return object;
    } else if (value instanceof Enum<?> constant) {
      return new JsonPrimitive(Spelling.of(constant));
    } else if (value instanceof Boolean flag) {
      return new JsonPrimitive(flag);
    } else if (value instanceof Integer || value instanceof Long) {
      return new JsonPrimitive((Number) value);
    } else if (value instanceof String || value instanceof Double) {
      // JSON has no infinity, and its tools may round a fraction.
      return new JsonPrimitive(value.toString());
    }
    throw new IllegalArgumentException("no JSON form for a " + value.getClass());
  }

  private static Object decodeRecord(JsonValue json, Class<?> type) {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    @Nullable Object[] values = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      RecordComponent component = components[i];
      types[i] = component.getType();
      Object value =
          json.optional(component.getName(), item -> decodeValue(item, component.getGenericType()));
      values[i] = value != null ? value : absent(types[i]);
    }
    try {
      return type.getConstructor(types).newInstance(values);
    } catch (InvocationTargetException e) {
      throw new Refusal(json.path() + ": is not valid", e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Object decodeValue(JsonValue json, Type type) {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      return generic.getRawType().equals(List.class)
          ? json.asList(item -> decodeValue(item, arguments[0]))
          : decodeMap(json, arguments[0], arguments[1]);
    }
    Class<?> plain = (Class<?>) type;
    if (plain.isRecord()) {
      return decodeRecord(json, plain);
    } else if (plain == String.class) {
      return json.asString();
    } else if (plain.isEnum()) {
      String word = json.asString();
      return Arrays.stream(plain.getEnumConstants())
          .filter(constant -> Spelling.of((Enum<?>) constant).equals(word))
          .findFirst()
          .orElseThrow(() -> json.expected("a word that this release knows"));
    } else if (plain == boolean.class) {
      return json.asBoolean();
    }
    try {
      if (plain == double.class) {
        return Double.valueOf(json.asString());
      } else if (plain == long.class || plain == Long.class) {
        return Long.valueOf(json.json().toString());
      }
      return Integer.valueOf(json.json().toString());
    } catch (NumberFormatException e) {
      throw json.expected("a number");
    }
  }

  private static Map<Object, Object> decodeMap(JsonValue json, Type keys, Type values) {
    if (!(json.json() instanceof JsonObject object)) {
      throw json.expected("an object");
    }
    Map<Object, Object> map = new LinkedHashMap<>();
    for (String name : object.keySet()) {
      map.put(
          decodeValue(new JsonValue(new JsonPrimitive(name), json.path()), keys),
          json.required(name, item -> decodeValue(item, values)));
    }
    return map;
  }
}
