package dev.jmmcheck.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.cli.CliTest.Run;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Properties;

/** Runs a command line in this JVM. */
final class Command {
  private Command() {}

  static Run run(Object... args) {
    return typing("", args);
  }

  static Run typing(String input, Object... args) {
    return run(new Properties(), input, List.of(args));
  }

  static Run run(Properties properties, String input, List<?> args) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var cli =
        new Cli(
            properties,
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8));
    int code = cli.run(args.stream().map(String::valueOf).toArray(String[]::new));
    return new Run(code, out.toString(UTF_8), err.toString(UTF_8));
  }
}
