package dev.jmmcheck.internal.catalogue.workload;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.internal.runtime.EmbeddedEngine;
import dev.jmmcheck.internal.scenario.Limits;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.Scenario;
import dev.jmmcheck.internal.scenario.Semantics;
import dev.jmmcheck.internal.trace.Findings;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Prints executions per second for the workloads, and checks their counts. All run in one JVM, each
 * after an untimed run at its small size. The time is wall time, and includes rewriting.
 */
public final class Benchmark {
  private final PrintStream out;
  private final Function<Scenario, Findings> engine;

  Benchmark(PrintStream out, Function<Scenario, Findings> engine) {
    this.out = out;
    this.engine = engine;
  }

  /** Exits with 0 if every count is right, 1 if one is wrong, and 2 for a bad argument. */
  public static void main(String[] arguments) {
    try {
      System.exit(new Benchmark(System.out, Benchmark::check).run(List.of(arguments)) ? 0 : 1);
    } catch (Refusal refusal) {
      System.err.println("benchmark: " + refusal.getMessage());
      System.exit(2);
    }
  }

  static Findings check(Scenario scenario) {
    ClassLoader classes = requireNonNull(Benchmark.class.getClassLoader());
    return EmbeddedEngine.check(scenario, Semantics.DEFAULT, Limits.DEFAULT, classes);
  }

  /** Runs the named workloads, or all, and tells whether every count was right. */
  boolean run(List<String> arguments) {
    Workload.Scale scale = Workload.Scale.LARGE;
    List<Workload> chosen = new ArrayList<>();
    for (String argument : arguments) {
      switch (argument) {
        case "--small" -> scale = Workload.Scale.SMALL;
        case "--middle" -> scale = Workload.Scale.MIDDLE;
        case "--large" -> scale = Workload.Scale.LARGE;
        default -> chosen.add(named(argument));
      }
    }
    out.printf(
        Locale.ROOT,
        "Java %s, %s, processors: %d%n",
        Runtime.version(),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors());
    out.printf(
        Locale.ROOT,
        "%-9s %4s %11s %8s %13s%n",
        "workload",
        "size",
        "executions",
        "seconds",
        "executions/s");
    boolean right = true;
    for (Workload workload : chosen.isEmpty() ? List.of(Workload.values()) : chosen) {
      right &= time(workload, scale);
    }
    return right;
  }

  private boolean time(Workload workload, Workload.Scale scale) {
    Findings unused = engine.apply(workload.scenario(Workload.Scale.SMALL));
    long start = System.nanoTime();
    Findings findings = engine.apply(workload.scenario(scale));
    double seconds = (System.nanoTime() - start) / 1e9;
    Workload.Case expected = workload.at(scale);
    boolean right =
        findings.failure() == null
            && findings.limitReached() == null
            && findings.executions() == expected.executions();
    out.printf(
        Locale.ROOT,
        "%-9s %4d %,11d %8.2f %,13.0f%s%n",
        workload.label,
        expected.size(),
        findings.executions(),
        seconds,
        findings.executions() / seconds,
        right ? "" : "  WRONG: should be verified with " + expected.executions() + " executions");
    return right;
  }

  private static Workload named(String name) {
    List<String> labels = Stream.of(Workload.values()).map(workload -> workload.label).toList();
    if (!labels.contains(name)) {
      throw new Refusal(
          "unknown argument '"
              + name
              + "'. Give --small, --middle or --large, and any of "
              + String.join(", ", labels)
              + ".");
    }
    return Workload.values()[labels.indexOf(name)];
  }
}
