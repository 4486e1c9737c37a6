package example.existing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.Checker;
import dev.jmmcheck.Result;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * A row of an expected.tsv: a program, how to check it, and the answers that are right.
 *
 * @param jars as group:artifact:version, which the build has copied to target/released-jars
 */
record KnownVerdict(
    Path program,
    List<String> arguments,
    List<String> options,
    List<String> jars,
    List<String> expected) {

  /** The rows of a resource folder. The property {@code jmmcheck.rows} picks some by a pattern. */
  static Stream<KnownVerdict> in(String folder) {
    Pattern wanted = Pattern.compile(System.getProperty("jmmcheck.rows", ""));
    try {
      Path table = Path.of(KnownVerdict.class.getResource("/" + folder + "/expected.tsv").toURI());
      return Files.readAllLines(table).stream()
          .skip(1)
          .filter(line -> wanted.matcher(line).find())
          .map(line -> line.split("\t"))
          .map(
              cells ->
                  new KnownVerdict(
                      table.resolveSibling(cells[0]),
                      words(cells[1]),
                      words(cells[2]),
                      words(cells[3]),
                      List.of(cells[4].split("\\|"))));
    } catch (IOException | URISyntaxException e) {
      throw new AssertionError(e);
    }
  }

  /** Checks the program, which it compiles below {@code scratch} unless an earlier row has. */
  void assertHolds(Path scratch) throws Exception {
    String file = program.getFileName().toString();
    try (URLClassLoader loader = loader(compiled(scratch))) {
      Result result =
          checker()
              .check(
                  loader.loadClass(file.replace(".java", "")),
                  "main",
                  arguments.toArray(String[]::new));
      String verdict = result.violation().map(Enum::name).orElse(result.verdict().name());
      boolean noted =
          verdict.equals("VERIFIED")
              && expected.contains("noted")
              && result.notes().stream().anyMatch(note -> !note.equals("load-buffering"));
      assertThat(expected)
          .as("%s: %s", this, result)
          .contains(noted ? "noted" : verdict.toLowerCase(Locale.ROOT).replace('_', '-'));
    } catch (CannotCheckException e) {
      assertThat(expected).as("%s: %s", this, e.getMessage()).contains("refused");
      assertThat(e).hasMessageContaining(file + ":");
    }
  }

  @Override
  public String toString() {
    return program.getFileName() + " " + arguments + " " + options + " " + jars;
  }

  private static List<String> words(String cell) {
    return cell.equals("-") ? List.of() : List.of(cell.split(" "));
  }

  private Checker checker() {
    // The limit only keeps a search that has grown from hanging the build.
    Checker checker = Checker.create().withoutTraces().timeout(Duration.ofMinutes(3));
    for (Iterator<String> words = options.iterator(); words.hasNext(); ) {
      String option = words.next();
      checker =
          switch (option) {
            case "--allow-races" -> checker.allowRaces();
            case "--allow-race" -> checker.allowRace(words.next());
            case "--loop-bound" -> checker.loopBound(Integer.parseInt(words.next()));
            default -> throw new AssertionError("unknown option " + option);
          };
    }
    return checker;
  }

  private Path compiled(Path scratch) throws IOException {
    Path classes = scratch.resolve(program.getFileName() + "-" + jars.hashCode());
    if (!Files.exists(classes)) {
      String classPath =
          Stream.concat(
                  jarFiles().stream().map(Path::toString),
                  Stream.of(System.getProperty("java.class.path")))
              .collect(Collectors.joining(File.pathSeparator));
      var errors = new ByteArrayOutputStream();
      int status =
          ToolProvider.getSystemJavaCompiler()
              .run(
                  null,
                  null,
                  errors,
                  "-g",
                  "-proc:none",
                  "-d",
                  Files.createDirectory(classes).toString(),
                  "-cp",
                  classPath,
                  program.toString());
      assertThat(status).as(errors::toString).isZero();
    }
    return classes;
  }

  /** It does not see the tests' class path, which has other releases of some libraries. */
  private URLClassLoader loader(Path classes) throws IOException {
    List<URL> urls = new ArrayList<>(List.of(classes.toUri().toURL()));
    for (Path jar : jarFiles()) {
      urls.add(jar.toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  private List<Path> jarFiles() {
    List<Path> files = new ArrayList<>();
    for (String jar : jars) {
      String[] parts = jar.split(":");
      Path file = Path.of("target", "released-jars", parts[1] + "-" + parts[2] + ".jar");
      assertThat(file).as("mvn process-test-classes copies it").exists();
      files.add(file);
    }
    return files;
  }
}
