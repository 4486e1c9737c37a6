package dev.jmmcheck.internal.division;

import dev.jmmcheck.internal.runtime.engine.Round;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.RecordJson;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * The value of {@code --restarts}: a round that merge has worked out, as one word for a command
 * line.
 *
 * @param search the digest of the {@link Identity} that it belongs to
 */
public record RestartTicket(String search, Round round) {
  private static final int MAX_BYTES = 1 << 20;

  /**
   * Reads what {@link #toText} has written.
   *
   * @throws IllegalArgumentException for any other text
   */
  public static RestartTicket parse(String text) {
    try (var in =
        new InflaterInputStream(new ByteArrayInputStream(Base64.getUrlDecoder().decode(text)))) {
      String json = new String(in.readNBytes(MAX_BYTES), StandardCharsets.UTF_8);
      return RecordJson.decode(RecordJson.parse(json, "a ticket"), RestartTicket.class);
    } catch (IOException | IllegalArgumentException | Refusal e) {
      throw new IllegalArgumentException("give the whole word that merge has printed", e);
    }
  }

  public boolean isFor(Identity identity) {
    return identity.digest().equals(search);
  }

  String toText() {
    var bytes = new ByteArrayOutputStream();
    try (var out = new DeflaterOutputStream(bytes)) {
      out.write(RecordJson.toText(RecordJson.encode(this)).getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.toByteArray());
  }
}
