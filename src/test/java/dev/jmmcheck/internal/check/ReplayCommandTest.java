package dev.jmmcheck.internal.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.scenario.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

@DisabledOnOs(OS.WINDOWS)
class ReplayCommandTest {
  @Test
  void aShellGetsTheWordsBack() throws IOException {
    List<String> words =
        List.of("plain", "two words", "it's", "$HOME", "*", "~", "", "a\nb", "#", "\\");
    String script = "printf '%s|' " + ReplayCommand.quote(words);

    Process shell = new ProcessBuilder("sh", "-c", script).start();

    assertThat(new String(shell.getInputStream().readAllBytes(), UTF_8))
        .isEqualTo(String.join("|", words) + "|");
  }

  @Test
  void carriesTheClassPathAndARaisedLimit() {
    List<Path> classPath = List.of(Path.of("classes").toAbsolutePath(), Path.of("/my lib.jar"));

    assertThat(ReplayCommand.of(Path.of("-t/x.json"), classPath, new Limits(50_000, null)))
        .endsWith(" replay ./-t/x.json --max-events 50000 --class-path 'classes:/my lib.jar'");
  }
}
