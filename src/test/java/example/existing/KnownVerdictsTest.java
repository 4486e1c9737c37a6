package example.existing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.Checker;
import dev.jmmcheck.Result;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * Programs with their right verdicts, which are model-labelled. In faults/ are reductions of faults
 * that were reported in public libraries, and in verdicts/ programs that lean on the JDK's details.
 */
class KnownVerdictsTest {
  @TempDir static Path classes;

  @BeforeAll
  static void compile() throws Exception {

    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-g",
                "-proc:none",
                "-d",
                classes.toString(),
                "-cp",
                jarOf("org.jctools:jctools-core:4.0.7")
                    + File.pathSeparator
                    + System.getProperty("java.class.path")));
    for (String folder : List.of("/faults", "/verdicts")) {
      try (Stream<Path> files =
          Files.list(Path.of(KnownVerdictsTest.class.getResource(folder).toURI()))) {
        files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
      }
    }
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, arguments.toArray(String[]::new)));
  }

  @ParameterizedTest
  @CsvFileSource(
      resources = {"/faults/expected.tsv", "/verdicts/expected.tsv"},
      delimiter = '\t',
      numLinesToSkip = 1,
      nullValues = "-")
  void hasItsVerdict(String file, String argument, String options, String library, String expected)
      throws Exception {
    List<String> right = List.of(expected.split("\\|"));
    Checker checker = Checker.create().withoutTraces();
    if (options != null) {
      assertEquals("--allow-races", options);
      checker = checker.allowRaces();
    }
    try (URLClassLoader loader = loaderWith(library)) {
      Result result =
          checker.check(
              loader.loadClass(file.replace(".java", "")),
              "main",
              Stream.ofNullable(argument).toArray(String[]::new));
      String verdict = result.violation().map(Enum::name).orElse(result.verdict().name());
      boolean noted =
          verdict.equals("VERIFIED")
              && right.contains("noted")
              && result.notes().stream().anyMatch(note -> !note.equals("load-buffering"));
      assertThat(right)
          .as(result::toString)
          .contains(noted ? "noted" : verdict.toLowerCase(Locale.ROOT).replace('_', '-'));
    } catch (CannotCheckException e) {
      assertThat(right).as(e::getMessage).contains("refused");
      assertThat(e).hasMessageContaining(file + ":");
    }
  }

  /** It does not see the tests' class path, which has one release of the library already. */
  private static URLClassLoader loaderWith(String library) throws IOException {
    List<URL> urls = new ArrayList<>(List.of(classes.toUri().toURL()));
    if (library != null) {
      urls.add(jarOf(library).toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  private static Path jarOf(String library) {
    String[] parts = library.split(":");
    Path jar = Path.of("target", "released-jars", parts[1] + "-" + parts[2] + ".jar");
    assertThat(jar).as("mvn process-test-classes copies it").exists();
    return jar;
  }
}
