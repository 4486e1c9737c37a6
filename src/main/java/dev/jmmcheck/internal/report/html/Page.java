package dev.jmmcheck.internal.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * One self-contained file. Its policy lets the browser load nothing, and run no script but ours.
 *
 * @param assets names of {@code .css} and {@code .js} resources in this package, which are inlined
 *     after page.css and page.js
 */
public record Page(String title, Html body, List<String> assets) {
  public String markup() {
    String script = inline(".js");
    String policy =
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-"
            + sha256(script)
            + "'";
    return String.join(
        "\n",
        "<!DOCTYPE html>",
        "<html lang=\"en\"><head><meta charset=\"utf-8\">",
        "<meta http-equiv=\"Content-Security-Policy\" content=\"" + policy + "\">",
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
        "<link rel=\"icon\" href=\"data:,\">",
        "<title>" + Html.escape(title) + "</title>",
        "<style>" + inline(".css") + "</style></head><body>",
        "<button id=\"theme\" type=\"button\" hidden></button>",
        "<main>" + body.markup() + "</main>",
        "<script>" + script + "</script></body></html>\n");
  }

  /**
   * Writes the page, making its folder if need be.
   *
   * @throws Refusal if it cannot
   */
  public void write(Path file) {
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.writeString(file, markup());
    } catch (IOException e) {
      throw new Refusal(file + ": cannot write the page: " + TextFiles.reason(e), e);
    }
  }

  private String inline(String extension) {
    var text = new StringBuilder();
    Stream.concat(Stream.of("page" + extension), assets.stream())
        .filter(name -> name.endsWith(extension))
        .forEach(name -> text.append(resource(name)));
    // A browser hashes the script with its line ends normalised.
    return text.toString().replace("\r\n", "\n");
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String sha256(String text) {
    try {
      return Base64.getEncoder()
          .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
