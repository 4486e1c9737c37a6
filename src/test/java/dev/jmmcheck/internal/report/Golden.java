package dev.jmmcheck.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Compares output with a file in this package's resources. */
public final class Golden {
  private Golden() {}

  /** Leaves the actual output in target/golden, to be copied over the file if it is right. */
  public static void assertMatches(String name, String actual) throws IOException {
    Path copy = Files.createDirectories(Path.of("target", "golden")).resolve(name);
    Files.writeString(copy, actual);
    try (InputStream in = Golden.class.getResourceAsStream(name)) {
      assertThat(in).as("the golden file for %s", copy).isNotNull();
      String expected = new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
      assertThat(actual).as("%s", copy).isEqualTo(expected);
    }
  }
}
