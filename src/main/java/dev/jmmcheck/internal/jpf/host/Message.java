package dev.jmmcheck.internal.jpf.host;

import com.google.gson.Gson;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * A line between the checker and JPF's process. At most one component is set. The checker sends a
 * request, and answers each wanted class with its file, or with an empty message if there is none.
 *
 * @param classFile in Base64
 */
public record Message(
    @Nullable Request request,
    @Nullable String wantedClass,
    @Nullable String classFile,
    @Nullable Reply reply) {
  /** Tells a message from whatever else a JVM prints. */
  private static final String MARK = "jmmcheck:";

  private static final Gson GSON = new Gson();

  public static @Nullable Message parse(String line) {
    return line.startsWith(MARK)
        ? GSON.fromJson(line.substring(MARK.length()), Message.class)
        : null;
  }

  /** In ASCII, so that half a surrogate pair survives too, and with a line break on both sides. */
  public byte[] toBytes() {
    var line = new StringBuilder("\n" + MARK);
    GSON.toJson(this)
        .chars()
        .forEach(c -> line.append(c < 0x80 ? Character.toString(c) : "\\u%04x".formatted(c)));
    return line.append('\n').toString().getBytes(StandardCharsets.US_ASCII);
  }
}
