package dev.jmmcheck.internal.scenario;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFilesTest {
  private static final String TEXT = "Java SB\n// größer 一 😀\n{ x = 0; }\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8, 0",
    "UTF-8, 1",
    "UTF-8, 2",
    "UTF-16LE, 0",
    "UTF-16LE, 1",
    "UTF-16BE, 0",
    "UTF-16BE, 1",
    "UTF-32LE, 1",
    "UTF-32BE, 1"
  })
  void everyEncodingAndLineEndReadsAlike(String encoding, int marks) throws IOException {
    for (String lineEnd : new String[] {"\n", "\r\n", "\r"}) {
      byte[] bytes = ("\uFEFF".repeat(marks) + TEXT.replace("\n", lineEnd)).getBytes(encoding);
      assertThat(TextFiles.read(file(bytes), 1000)).isEqualTo(TEXT);
    }
  }

  @Test
  void readsTheShortestFiles() throws IOException {
    assertThat(TextFiles.read(file(new byte[0]), 10)).isEmpty();
    assertThat(TextFiles.read(file(new byte[] {'a'}), 10)).isEqualTo("a");
    assertThat(TextFiles.read(file(new byte[] {'a', 0}), 10)).isEqualTo("a");
  }

  @Test
  void theLimitIsExact() throws IOException {
    Path file = file("a".repeat(11).getBytes(ISO_8859_1));
    assertThat(TextFiles.read(file, 11)).hasSize(11);
    assertThatThrownBy(() -> TextFiles.read(file, 10))
        .hasMessage(file + ": is too large: the limit is 10 bytes");
  }

  @Test
  void refusesWhatIsNotAFile() {
    assertRefused(folder.resolve("absent"), ": no such file");
    assertRefused(folder, ": is a folder, not a file");
  }

  @Test
  void refusesBinaryFiles() throws IOException {
    byte[] classFile = {(byte) 0xCA, (byte) 0xFE, (byte) 0xBA, (byte) 0xBE, 0, 0, 0, 61};
    assertRefused(file(classFile), ": is a binary file, not text");
    assertRefused(file(new byte[64]), ": is a binary file, not text");
  }

  @Test
  void doesNotGuessACodePage() throws IOException {
    assertRefused(file("a\r\n// größer".getBytes(ISO_8859_1)), ":2:6: is not valid UTF-8");
  }

  @Test
  void refusesHalfACharacter() throws IOException {
    byte[] bytes = "ab".getBytes(UTF_16);
    assertRefused(file(Arrays.copyOf(bytes, bytes.length - 1)), ":1:2: is not valid UTF-16BE");
  }

  private Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("input"), bytes);
  }

  private static void assertRefused(Path file, String message) {
    assertThatThrownBy(() -> TextFiles.read(file, 1000))
        .isInstanceOf(Refusal.class)
        .hasMessageStartingWith(file + message);
  }
}
