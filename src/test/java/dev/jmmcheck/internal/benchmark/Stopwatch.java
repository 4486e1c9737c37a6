package dev.jmmcheck.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;

/** Times whole processes by the wall clock. */
final class Stopwatch {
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

  /** Each command's median seconds. They take turns, so that a slow spell hits all alike. */
  double[] medians(Command... commands) throws IOException, InterruptedException, WrongResult {
    double[][] seconds = new double[commands.length][runs];
    for (int run = 0; run < runs; run++) {
      for (int i = 0; i < commands.length; i++) {
        seconds[i][run] = time(commands[i]);
      }
    }
    return Arrays.stream(seconds).mapToDouble(Stopwatch::median).toArray();
  }

  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static double time(Command command)
      throws IOException, InterruptedException, WrongResult {
    var builder = new ProcessBuilder(command.words()).redirectErrorStream(true);
    builder.environment().putAll(command.environment());
    long start = System.nanoTime();
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    int exit = process.waitFor();
    double seconds = (System.nanoTime() - start) / 1e9;
    if (exit != 0 || !command.proof().matcher(output).find()) {
      throw new WrongResult(
          "%s should exit with 0 and print /%s/, but exited with %d and printed:%n%s"
              .formatted(String.join(" ", command.words()), command.proof(), exit, output));
    }
    return seconds;
  }
}
