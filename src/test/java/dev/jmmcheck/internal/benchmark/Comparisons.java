package dev.jmmcheck.internal.benchmark;

import dev.jmmcheck.internal.benchmark.Stopwatch.WrongResult;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The parts of the benchmark. Each prints a table of seconds and ratios. */
final class Comparisons {
  private static final String ROW = "%-16s %11s %9s %11s %9s %7s%n";

  private final Tools tools;
  private final Stopwatch stopwatch;
  private final PrintStream out;

  private interface Peer {
    Optional<Command> commandFor(Job job) throws IOException;
  }

  Comparisons(Tools tools, Stopwatch stopwatch, PrintStream out) {
    this.tools = tools;
    this.stopwatch = stopwatch;
    this.out = out;
  }

  void withGenMc(List<Job> jobs) throws IOException, InterruptedException, WrongResult {
    heading("One worker, beside GenMC", "jmmcheck", "GenMC");
    List<Double> ratios =
        beside(tools::genMc, jobs, "GenMC is missing: there is no genmc on the PATH.");
    if (!ratios.isEmpty()) {
      double mean = Math.exp(ratios.stream().mapToDouble(Math::log).sum() / ratios.size());
      out.printf(ROW, "geometric mean", "", "", "", "", decimal(mean));
    }
  }

  /** On a short search the second core is mostly the JIT compiler's, so these are all long. */
  void ofWorkers() throws IOException, InterruptedException, WrongResult {
    heading("One worker, beside two", "one", "two");
    List<Job> jobs =
        List.of(
            Workload.READERS.sized(22, 4_194_304),
            Workload.AINC.sized(10, 3_628_800),
            Workload.SB_RING.at(Workload.Scale.LARGE),
            Workload.BINC.at(Workload.Scale.LARGE));
    for (Job job : jobs) {
      row(job, tools.jmmcheck(job, 1), Optional.of(tools.jmmcheck(job, 2)));
    }
  }

  void withJvmPeers() throws IOException, InterruptedException, WrongResult {
    List<Job> jobs =
        List.of(
            Workload.AINC.sized(2, 2), Workload.AINC.sized(6, 720), Workload.TREIBER.sized(3, 270));
    heading("Beside Lincheck, which stops at its cap on all but the first", "jmmcheck", "Lincheck");
    beside(tools::lincheck, jobs, "Lincheck is missing: LINCHECK_CLASS_PATH is empty.");
    heading("Beside stock JPF", "jmmcheck", "JPF");
    beside(tools::jpf, jobs, "JPF is missing: it needs JPF_HOME, and JDK 17.");
  }

  /** The ratio is that of the costs of one unit of work: an execution, or a hand-off. */
  void ofGrowth() throws IOException, InterruptedException, WrongResult {
    heading("Ten times the work in 128 MB; the ratio is per unit of work", "larger", "smaller");
    growth(Workload.AINC.sized(10, 3_628_800), Workload.AINC.sized(9, 362_880));
    growth(new Job("relay", "relay", 50_000, 1), new Job("relay", "relay", 5_000, 1));
  }

  private void growth(Job larger, Job smaller)
      throws IOException, InterruptedException, WrongResult {
    double[] seconds =
        stopwatch.medians(
            tools.jmmcheck(larger, 1).with("JAVA_OPTS", "-Xmx128m"),
            tools.jmmcheck(smaller, 1).with("JAVA_OPTS", "-Xmx128m"));
    print(larger, seconds[0], decimal(seconds[1]), decimal(seconds[0] / seconds[1] / 10));
  }

  /** Prints a row for each job and returns the ratios, of which a missing peer has none. */
  private List<Double> beside(Peer peer, List<Job> jobs, String ifMissing)
      throws IOException, InterruptedException, WrongResult {
    List<Double> ratios = new ArrayList<>();
    for (Job job : jobs) {
      row(job, tools.jmmcheck(job, 1), peer.commandFor(job)).ifPresent(ratios::add);
    }
    if (ratios.isEmpty()) {
      out.println(ifMissing);
    }
    return ratios;
  }

  private Optional<Double> row(Job job, Command ours, Optional<Command> other)
      throws IOException, InterruptedException, WrongResult {
    if (other.isEmpty()) {
      print(job, stopwatch.medians(ours)[0], "-", "-");
      return Optional.empty();
    }
    double[] seconds = stopwatch.medians(ours, other.get());
    print(job, seconds[0], decimal(seconds[1]), decimal(seconds[0] / seconds[1]));
    return Optional.of(seconds[0] / seconds[1]);
  }

  private void heading(String title, String ours, String other) {
    out.printf("%n%s%n", title);
    out.printf(ROW, "workload", "executions", ours, "per second", other, "ratio");
  }

  private void print(Job job, double seconds, String other, String ratio) {
    long rate = Math.round(job.executions() / seconds);
    out.printf(
        ROW, job.title(), whole(job.executions()), decimal(seconds), whole(rate), other, ratio);
  }

  private static String whole(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  private static String decimal(double number) {
    return String.format(Locale.ROOT, "%.2f", number);
  }
}
