package dev.jmmcheck.internal.benchmark;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Prints a row for each tool on each job. A ratio is of a row's time over that of the job's peer.
 */
final class Table {
  private static final String ROW = "%-16s %-13s %11s %8s %7s %7s %11s %7s %7s%n";

  private final PrintStream out;
  private final Map<String, List<double[]>> ratiosByTool = new LinkedHashMap<>();

  Table(PrintStream out, String title) {
    this.out = out;
    out.printf("%n%s%n", title);
    out.printf(
        ROW,
        "workload",
        "tool",
        "executions",
        "blocked",
        "wall",
        "cpu",
        "per second",
        "ratio",
        "of cpu");
  }

  /** Adds a row with no ratios. */
  void add(String job, String tool, Timing timing) {
    print(job, tool, timing, timing.wall(), Double.NaN, Double.NaN);
  }

  void add(String job, String tool, Timing timing, Timing peer) {
    double[] ratios = {timing.wall() / peer.wall(), timing.processor() / peer.processor()};
    ratiosByTool.computeIfAbsent(tool, unused -> new ArrayList<>()).add(ratios);
    print(job, tool, timing, timing.wall(), ratios[0], ratios[1]);
  }

  /** Adds a tool that had some seconds at most. Its ratio is that of one execution's time. */
  void addLimited(String job, String tool, Timing timing, int seconds, @Nullable Timing peer) {
    double taken = Math.min(seconds, timing.wall());
    double ofPeer = peer == null ? Double.NaN : Math.min(seconds, peer.wall()) / peer.executions();
    print(job, tool, timing, taken, taken / timing.executions() / ofPeer, Double.NaN);
  }

  void printMeans() {
    ratiosByTool.forEach(
        (tool, ratios) ->
            out.printf(
                ROW,
                "geometric mean",
                tool,
                "",
                "",
                "",
                "",
                "",
                decimal(mean(ratios, 0)),
                decimal(mean(ratios, 1))));
  }

  private void print(
      String job, String tool, Timing timing, double seconds, double ratio, double ofProcessor) {
    out.printf(
        ROW,
        job,
        tool,
        format("%,.0f", timing.executions()),
        decimal(timing.blocked() / timing.executions()),
        decimal(timing.wall()),
        decimal(timing.processor()),
        format("%,.0f", timing.executions() / seconds),
        decimal(ratio),
        decimal(ofProcessor));
  }

  private static double mean(List<double[]> ratios, int column) {
    return Math.exp(
        ratios.stream().mapToDouble(row -> Math.log(row[column])).sum() / ratios.size());
  }

  private static String decimal(double number) {
    return format("%.2f", number);
  }

  private static String format(String pattern, double number) {
    return Double.isFinite(number) ? String.format(Locale.ROOT, pattern, number) : "-";
  }
}
