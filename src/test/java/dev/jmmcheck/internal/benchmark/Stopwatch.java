package dev.jmmcheck.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Times whole processes, by the wall clock and by the processor time that a shell reports. */
final class Stopwatch {
  private static final List<String> TIMED =
      List.of("sh", "-c", "\"$@\"; status=$?; times; exit $status", "sh");

  private final int runs;

  /** A process has failed, or has not done its whole job, so that its time means nothing. */
  static final class WrongResult extends Exception {
    private static final long serialVersionUID = 1L;

    WrongResult(String message) {
      super(message);
    }
  }

  Stopwatch(int runs) {
    this.runs = runs;
  }

  /** Each command's medians. They take turns, so that a slow spell hits all alike. */
  List<Timing> medians(List<Command> commands)
      throws IOException, InterruptedException, WrongResult {
    List<List<Timing>> timings =
        commands.stream().<List<Timing>>map(command -> new ArrayList<>()).toList();
    for (int run = 0; run < runs; run++) {
      for (int i = 0; i < commands.size(); i++) {
        timings.get(i).add(time(commands.get(i)));
      }
    }
    return timings.stream().map(Timing::medianOf).toList();
  }

  static Timing time(Command command) throws IOException, InterruptedException, WrongResult {
    Path folder = Files.createTempDirectory("jmmcheck-benchmark");
    try {
      long start = System.nanoTime();
      String output = outputOf(command, folder);
      return Timing.of((System.nanoTime() - start) / 1e9, output);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  static String outputOf(Command command, Path emptyFolder)
      throws IOException, InterruptedException, WrongResult {
    var builder =
        new ProcessBuilder(Stream.concat(TIMED.stream(), command.words().stream()).toList());
    command
        .environment()
        .forEach(
            (name, value) ->
                builder
                    .environment()
                    .put(
                        name, value.equals(Command.EMPTY_FOLDER) ? emptyFolder.toString() : value));
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    int exit = process.waitFor();
    if (exit != command.exit() || !command.proof().matcher(output).find()) {
      throw new WrongResult(
          "%s should exit with %d and print /%s/, but exited with %d and printed:%n%s"
              .formatted(
                  String.join(" ", command.words()),
                  command.exit(),
                  command.proof(),
                  exit,
                  output));
    }
    return output;
  }
}
