package dev.jmmcheck.internal.division;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.trace.RecordJson;
import dev.jmmcheck.internal.trace.Spelling;
import java.io.IOException;
import java.nio.file.Path;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of file. Each is a JSON object with a format, a version, a checksum and its content.
 */
enum Format {
  CHECKPOINT("jmmcheck-checkpoint", "a checkpoint"),
  SHARD("jmmcheck-shard", "the --json output of a shard");

  static final int MAX_BYTES = 128 * 1024 * 1024;

  private static final int VERSION = 1;

  private final String label;
  private final String kind;

  Format(String label, String kind) {
    this.label = label;
    this.kind = kind;
  }

  JsonObject seal(Record record) {
    JsonObject content = RecordJson.encode(record);
    var json = new JsonObject();
    json.addProperty("format", label);
    json.addProperty("version", VERSION);
    json.addProperty("checksum", checksumOf(content));
    json.add("content", content);
    return json;
  }

  /** Reads a file's JSON, and what {@code decoder} makes of it. A refusal names the file. */
  <T> T read(Path file, Function<JsonObject, T> decoder) {
    String text = TextFiles.read(file, MAX_BYTES);
    try {
      return decoder.apply(RecordJson.parse(text, kind));
    } catch (Refusal e) {
      throw new Refusal(file + ": " + e.getMessage(), e);
    }
  }

  /** The content of what {@link #seal} has made, if nothing has changed it. */
  JsonObject open(@Nullable JsonElement sealed) {
    if (!(sealed instanceof JsonObject json)
        || !new JsonPrimitive(label).equals(json.get("format"))) {
      throw new Refusal("is not " + kind);
    }
    String version = String.valueOf(json.get("version"));
    if (!version.equals(String.valueOf(VERSION))) {
      throw new Refusal(
          "has format version %s, and this jmmcheck reads version %d"
              .formatted(Spelling.brief(version, 20), VERSION));
    }
    if (!(json.get("content") instanceof JsonObject content)
        || !new JsonPrimitive(checksumOf(content)).equals(json.get("checksum"))) {
      throw new Refusal("is damaged: its content does not match its checksum");
    }
    return content;
  }

  /** Never writes what could not be read again. */
  static void write(Path file, JsonObject json) throws IOException {
    String text = RecordJson.toText(json) + "\n";
    if (text.length() > MAX_BYTES) {
      throw new IOException("it would be larger than " + (MAX_BYTES >> 20) + " MB");
    }
    TextFiles.write(file, text);
  }

  /** It survives a tool that lays JSON out anew or sorts its members. */
  private static String checksumOf(JsonObject content) {
    return Digest.of(RecordJson.toText(sorted(content)));
  }

  private static JsonElement sorted(JsonElement json) {
    if (json instanceof JsonObject object) {
      var copy = new JsonObject();
      new TreeMap<>(object.asMap()).forEach((name, member) -> copy.add(name, sorted(member)));
      return copy;
    } else if (json instanceof JsonArray array) {
      var copy = new JsonArray();
      array.forEach(item -> copy.add(sorted(item)));
      return copy;
    }
    return json;
  }
}
