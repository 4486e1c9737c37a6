package dev.jmmcheck.internal.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;

/**
 * Runs a lesson on real threads, in a JVM of its own, since a thread that hangs cannot be stopped.
 */
final class RealThreads {
  private RealThreads() {}

  /** How often each outcome occurred. The first hang ends the run. */
  static Map<Outcome, Long> run(
      URLClassLoader classes, String className, String method, Duration time) {
    var command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            RealThreadsMain.class.getName(),
            classes.getURLs()[0].toString(),
            className,
            method,
            String.valueOf(time.toMillis()));
    try {
      Process process = command.redirectErrorStream(true).start();
      try {
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
          throw new Refusal("the run on real threads failed: " + output.strip());
        }
        return parse(output);
      } finally {
        process.destroyForcibly();
      }
    } catch (IOException e) {
      throw new Refusal("cannot start a JVM for real threads: " + TextFiles.reason(e), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Refusal("the run on real threads was interrupted", e);
    }
  }

  private static Map<Outcome, Long> parse(String output) {
    Map<Outcome, Long> counts = new TreeMap<>();
    // The JVM may print lines of its own.
    for (String line : output.lines().filter(line -> line.matches("\\d+\\t.*")).toList()) {
      String[] fields = line.split("\\t", 2);
      counts.put(
          fields[1].equals(RealThreadsMain.HANG) ? Outcome.HANGS : Outcome.parse(fields[1]),
          Long.parseLong(fields[0]));
    }
    return counts;
  }
}
