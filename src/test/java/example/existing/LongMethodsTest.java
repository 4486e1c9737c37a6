package example.existing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Result;
import dev.jmmcheck.ViolationKind;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A method with 200 loops and 200 locals, as a parser has, fits once it is rewritten. */
class LongMethodsTest {
  @TempDir static Path folder;

  @BeforeAll
  static void compile() throws Exception {
    String source =
        """
        public class ManyLoops {
          static int[] a = new int[1];
          static volatile int flag;

          public static void main(String[] args) {
            boolean waits = args[0].equals("waits");
            boolean forEver = args[0].equals("for ever");
            if (waits) new Thread(() -> flag = 1).start();
            %s
            %s
            int rounds = 0;
            for (int op = 0; op < 3; op++) {
              switch (op) {
                %s
              }
              // It is entered three times with nothing changed, and is no wait.
              while (flag < 0) {}
              rounds++;
            }
            while ((waits || forEver) && flag == 0) {}
            assert rounds == (args[0].equals("wrong") ? 2 : 3);
          }
        }
        """
            .formatted(
                lines(100, i -> "int v" + i + " = 0;"),
                lines(100, i -> "Object o" + i + " = null;"),
                lines(
                    200,
                    i ->
                        "case %d: while (a[0] > v%d) o%<d = a[0] > v%<d++ ? null : a; break;"
                            .formatted(i, i % 100)));
    Path file = Files.writeString(folder.resolve("ManyLoops.java"), source);
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-g", file.toString()))
        .isZero();
  }

  @Test
  void runsToItsEnd() throws Exception {
    check("right").assertVerified();
    assertThat(check("wrong").violation()).contains(ViolationKind.ASSERTION);
  }

  @Test
  void itsWaitsAreStillWaits() throws Exception {
    check("waits").assertVerified();
    assertThat(check("for ever").violation()).contains(ViolationKind.LIVELOCK);
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n"));
  }

  private static Result check(String argument) throws Exception {
    try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      return Checker.create()
          .withoutTraces()
          .check(loader.loadClass("ManyLoops"), "main", argument);
    }
  }
}
