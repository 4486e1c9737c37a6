package dev.jmmcheck.internal.benchmark;

import dev.jmmcheck.internal.benchmark.Stopwatch.WrongResult;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What bin/benchmark runs. */
public final class Benchmark {
  private static final List<String> PARTS =
      List.of("genmc", "workers", "jvm", "libraries", "growth");

  /** These run only if they are named. */
  private static final List<String> MORE_PARTS = List.of("division", "simulation");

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
    List<String> libraries = new ArrayList<>();
    List<Jdk> jdks = new ArrayList<>();
    for (String argument : arguments) {
      if (argument.matches("--(small|middle|large)")) {
        scale = Workload.Scale.valueOf(argument.substring(2).toUpperCase(Locale.ROOT));
      } else if (argument.matches("--runs=[1-9][0-9]?")) {
        runs = Integer.parseInt(argument.substring("--runs=".length()));
      } else if (argument.startsWith("--jdk=")) {
        Optional<Jdk> jdk = Jdk.in(Path.of(argument.substring("--jdk=".length())));
        if (jdk.isEmpty()) {
          out.printf("'%s' names no folder that holds a JDK.%n", argument);
          return 2;
        }
        jdks.add(jdk.get());
      } else if (Comparisons.LIBRARIES.contains(argument)) {
        libraries.add(argument);
      } else if (PARTS.contains(argument) || MORE_PARTS.contains(argument)) {
        parts.add(argument);
      } else if (LABELS.contains(argument)) {
        workloads.add(Workload.values()[LABELS.indexOf(argument)]);
      } else {
        out.printf(
            "Unknown argument '%s'. Give --small, --middle or --large; --runs=N; any --jdk=FOLDER;"
                + " any parts of %s; any workloads of %s; and any libraries of %s.%n",
            argument,
            Stream.concat(PARTS.stream(), MORE_PARTS.stream()).toList(),
            LABELS,
            Comparisons.LIBRARIES);
        return 2;
      }
    }
    if (parts.isEmpty() && !libraries.isEmpty()) {
      parts = workloads.isEmpty() ? List.of("libraries") : List.of("genmc", "libraries");
    } else if (parts.isEmpty()) {
      parts = workloads.isEmpty() && scale == Workload.Scale.LARGE ? PARTS : List.of("genmc");
    }
    List<Job> jobs = new ArrayList<>();
    for (Workload workload : workloads.isEmpty() ? List.of(Workload.values()) : workloads) {
      jobs.add(workload.at(scale));
    }
    if (jdks.isEmpty()) {
      jdks.add(Jdk.running());
    }
    out.printf(
        "JDK %s on %s with %s cores. Seconds of whole processes, medians of %s.%n"
            + "cpu is user and system time; blocked is the blocked runs for each complete one.%n",
        jdks.stream().map(Jdk::version).collect(Collectors.joining(" and ")),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        runs);
    try {
      for (Jdk jdk : jdks) {
        var unused = Stopwatch.time(tools.launcher(jdk));
      }
      compare(
          new Comparisons(tools, jdks, new Stopwatch(runs), out),
          parts.stream().filter(PARTS::contains).toList(),
          jobs,
          libraries.isEmpty() ? Comparisons.LIBRARIES : libraries);
      if (parts.contains("division")) {
        new Divisions(out).measure(tools, jdks.get(0), new Stopwatch(runs));
      }
      if (parts.contains("simulation")) {
        new Divisions(out).simulate();
      }
      return 0;
    } catch (WrongResult e) {
      out.println("WRONG: " + e.getMessage());
      return 1;
    }
  }

  private static void compare(
      Comparisons comparisons, List<String> parts, List<Job> jobs, List<String> libraries)
      throws IOException, InterruptedException, WrongResult {
    for (String part : parts) {
      switch (part) {
        case "genmc" -> comparisons.withGenMc(jobs);
        case "workers" -> comparisons.ofWorkers();
        case "jvm" -> comparisons.withJvmPeers();
        case "libraries" -> comparisons.ofLibraries(libraries);
        default -> comparisons.ofGrowth();
      }
    }
  }
}
