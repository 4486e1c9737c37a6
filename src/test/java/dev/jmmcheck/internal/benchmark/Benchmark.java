package dev.jmmcheck.internal.benchmark;

import dev.jmmcheck.internal.benchmark.Stopwatch.WrongResult;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What bin/benchmark runs. */
public final class Benchmark {
  private static final List<String> PARTS = List.of("genmc", "workers", "jvm", "growth");
  private static final List<String> LABELS =
      Stream.of(Workload.values()).map(Workload::label).toList();

  private Benchmark() {}

  /** The first argument is the checkout. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    var tools = new Tools(Path.of(arguments[0]), System.getenv());
    System.exit(run(tools, List.of(arguments).subList(1, arguments.length), System.out));
  }

  /** Returns 0 if every count is right, 1 if one is wrong, and 2 for a bad argument. */
  static int run(Tools tools, List<String> arguments, PrintStream out)
      throws IOException, InterruptedException {
    Workload.Scale scale = Workload.Scale.LARGE;
    int runs = 1;
    List<String> parts = new ArrayList<>();
    List<Workload> workloads = new ArrayList<>();
    for (String argument : arguments) {
      if (argument.matches("--(small|middle|large)")) {
        scale = Workload.Scale.valueOf(argument.substring(2).toUpperCase(Locale.ROOT));
      } else if (argument.matches("--runs=[1-9][0-9]?")) {
        runs = Integer.parseInt(argument.substring("--runs=".length()));
      } else if (PARTS.contains(argument)) {
        parts.add(argument);
      } else if (LABELS.contains(argument)) {
        workloads.add(Workload.values()[LABELS.indexOf(argument)]);
      } else {
        out.printf(
            "Unknown argument '%s'. Give --small, --middle or --large; --runs=N; any parts of %s;"
                + " and any workloads of %s.%n",
            argument, PARTS, LABELS);
        return 2;
      }
    }
    if (parts.isEmpty()) {
      parts = workloads.isEmpty() && scale == Workload.Scale.LARGE ? PARTS : List.of("genmc");
    }
    List<Job> jobs = new ArrayList<>();
    for (Workload workload : workloads.isEmpty() ? List.of(Workload.values()) : workloads) {
      jobs.add(workload.at(scale));
    }
    out.printf(
        "Java %s on %s with %s cores. Wall seconds of whole processes; runs of each: %s.%n",
        Runtime.version(),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        runs);
    try {
      compare(new Comparisons(tools, new Stopwatch(runs), out), parts, jobs);
      return 0;
    } catch (WrongResult e) {
      out.println("WRONG: " + e.getMessage());
      return 1;
    }
  }

  private static void compare(Comparisons comparisons, List<String> parts, List<Job> jobs)
      throws IOException, InterruptedException, WrongResult {
    for (String part : parts) {
      switch (part) {
        case "genmc" -> comparisons.withGenMc(jobs);
        case "workers" -> comparisons.ofWorkers();
        case "jvm" -> comparisons.withJvmPeers();
        default -> comparisons.ofGrowth();
      }
    }
  }
}
