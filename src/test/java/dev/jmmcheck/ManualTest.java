package dev.jmmcheck;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.check.Setting;
import dev.jmmcheck.internal.trace.Spelling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the README and docs/ in step with each other and with the code. */
class ManualTest {
  private static final Path README = Path.of("README.md");
  private static final Pattern LOCAL_LINK = Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)");

  static List<Path> docs() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("docs"))) {
      return files.filter(file -> file.toString().endsWith(".md")).sorted().toList();
    }
  }

  static Stream<Path> pages() throws IOException {
    return Stream.concat(Stream.of(README), docs().stream());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkResolves(Path page) throws IOException {
    for (var link : LOCAL_LINK.matcher(Files.readString(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).as("a link in %s", page).exists();
      if (!link.group(2).isEmpty()) {
        assertThat(anchorsOf(target)).as("a link in %s", page).contains(link.group(2));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("docs")
  void theReadmeListsEveryPage(Path page) throws IOException {
    assertThat(Files.readString(README)).contains("](docs/" + page.getFileName() + ") |");
  }

  @Test
  void everyOptionAndKindOfViolationIsDescribed() throws IOException {
    assertThat(Files.readString(Path.of("docs", "commands.md")))
        .contains(Stream.of(Setting.values()).map(each -> "| `" + each.optionName()).toList())
        .contains(
            Stream.of(ViolationKind.values()).map(kind -> "`" + Spelling.of(kind) + "`").toList());
  }

  private static List<String> anchorsOf(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.matches("#+ .*"))
        .map(line -> line.replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'))
        .map(anchor -> anchor.toLowerCase(Locale.ROOT))
        .toList();
  }
}
