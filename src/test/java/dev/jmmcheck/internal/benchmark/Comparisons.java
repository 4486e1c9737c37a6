package dev.jmmcheck.internal.benchmark;

import dev.jmmcheck.internal.benchmark.Stopwatch.WrongResult;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The parts of the benchmark. Each prints a table, and names its peer's version and mode. */
final class Comparisons {
  static final List<String> LIBRARIES = List.of("guava-cache", "caffeine", "commons-pool");

  /** The rate is that of a search which is far from its end after this many seconds. */
  private static final int SECONDS_OF_RATE = 10;

  private static final int THREADS_OF_RATE = 4;
  private static final String LINCHECK_MODE =
      "model checking of one scenario, with one operation a thread and its default cap of runs";

  private final Tools tools;
  private final List<Jdk> jdks;
  private final Stopwatch stopwatch;
  private final PrintStream out;

  Comparisons(Tools tools, List<Jdk> jdks, Stopwatch stopwatch, PrintStream out) {
    this.tools = tools;
    this.jdks = jdks;
    this.stopwatch = stopwatch;
    this.out = out;
  }

  void withGenMc(List<Job> jobs) throws IOException, InterruptedException, WrongResult {
    var table = new Table(out, "One worker, beside GenMC");
    for (Job job : jobs) {
      List<Command> ours = jdks.stream().map(jdk -> tools.jmmcheck(jdk, job, 1)).toList();
      compare(table, job.title(), ours, tools.genMc(job));
    }
    table.printMeans();
    Optional<Command> version = tools.genMcVersion();
    if (version.isEmpty()) {
      out.println("GenMC is missing: there is no genmc on the PATH.");
    } else {
      Stopwatch.outputOf(version.get(), Path.of(""))
          .lines()
          .filter(line -> line.matches(" *(GenMC v|Built with).*"))
          .forEach(line -> out.print(line.strip() + ", "));
      out.println("run with " + String.join(" ", Tools.GENMC_OPTIONS));
    }
  }

  /** On a short search the second core is mostly the JIT compiler's, so these are all long. */
  void ofWorkers() throws IOException, InterruptedException, WrongResult {
    var table = new Table(out, "One worker, beside two; the ratio is the speed-up");
    List<Job> jobs =
        List.of(
            Workload.READERS.sized(23, 8_388_608),
            Workload.AINC.sized(10, 3_628_800),
            Workload.SB_RING.sized(22, 4_194_303));
    for (Jdk jdk : jdks) {
      for (Job job : jobs) {
        Command one = tools.jmmcheck(jdk, job, 1);
        Command two = tools.jmmcheck(jdk, job, 2);
        compare(
            table,
            job.title(),
            List.of(one.named(one.tool() + ", one")),
            Optional.of(two.named(two.tool() + ", two")));
      }
    }
  }

  void withJvmPeers() throws IOException, InterruptedException, WrongResult {
    List<Job> jobs =
        List.of(
            Workload.AINC.sized(2, 2), Workload.AINC.sized(6, 720), Workload.TREIBER.sized(3, 270));
    var table = new Table(out, "Beside Lincheck, which stops at its cap on all but the first");
    for (Jdk jdk : jdks) {
      for (Job job : jobs) {
        compare(
            table,
            job.title(),
            List.of(tools.jmmcheck(jdk, job, 1)),
            tools.lincheck(jdk, job.label(), job.size(), 0));
      }
    }
    describeLincheck();
    table = new Table(out, "Beside stock JPF");
    boolean hasJpf = false;
    for (Jdk jdk : jdks) {
      for (Job job : jobs) {
        Optional<Command> jpf = tools.jpf(jdk, job);
        if (jpf.isPresent()) {
          hasJpf = true;
          compare(table, job.title(), List.of(tools.jmmcheck(jdk, job, 1)), jpf);
        }
      }
    }
    out.println(
        hasJpf
            ? "The JPF of JPF_HOME, run with " + Tools.JPF_OPTION
            : "JPF is missing: it needs JPF_HOME, and JDK 17.");
  }

  void ofLibraries(List<String> libraries) throws IOException, InterruptedException, WrongResult {
    if (tools.libraries().isEmpty()) {
      out.printf("%nThe libraries are missing: LINCHECK_CLASS_PATH has none.%n");
      return;
    }
    var table =
        new Table(out, "A library's first verdict; cold is with no rewritten class on disk");
    for (Jdk jdk : jdks) {
      for (String library : libraries) {
        Command warm = tools.jmmcheck(jdk, library, 2, 0);
        Command cold =
            warm.with("XDG_CACHE_HOME", Command.EMPTY_FOLDER).named(warm.tool() + ", cold");
        var unused = Stopwatch.time(warm);
        compare(table, library + " 2", List.of(warm, cold), tools.lincheck(jdk, library, 2, 0));
      }
    }
    table = new Table(out, "A library's executions in the first " + SECONDS_OF_RATE + " s");
    for (Jdk jdk : jdks) {
      for (String library : libraries) {
        compareRates(table, jdk, library);
      }
    }
    out.println(String.join(", ", tools.libraries()));
    describeLincheck();
  }

  void ofGrowth() throws IOException, InterruptedException, WrongResult {
    var table = new Table(out, "Ten times the work in 128 MB; a ratio of 10 is linear growth");
    growth(table, Workload.AINC.sized(10, 3_628_800), Workload.AINC.sized(9, 362_880));
    growth(table, new Job("relay", "relay", 50_000, 0, 1), new Job("relay", "relay", 5_000, 0, 1));
  }

  private void growth(Table table, Job larger, Job smaller)
      throws IOException, InterruptedException, WrongResult {
    for (Jdk jdk : jdks) {
      List<Command> commands =
          Stream.of(larger, smaller)
              .map(job -> tools.jmmcheck(jdk, job, 1).with("JAVA_OPTS", "-Xmx128m"))
              .toList();
      List<Timing> timings = stopwatch.medians(commands);
      table.add(smaller.title(), commands.get(1).tool(), timings.get(1));
      table.add(larger.title(), commands.get(0).tool(), timings.get(0), timings.get(1));
    }
  }

  private void compareRates(Table table, Jdk jdk, String library)
      throws IOException, InterruptedException, WrongResult {
    List<Command> commands = new ArrayList<>();
    commands.add(tools.jmmcheck(jdk, library, THREADS_OF_RATE, SECONDS_OF_RATE));
    tools.lincheck(jdk, library, THREADS_OF_RATE, SECONDS_OF_RATE).ifPresent(commands::add);
    List<Timing> timings = stopwatch.medians(commands);
    for (int i = commands.size() - 1; i >= 0; i--) {
      Timing peer = i == 0 && timings.size() > 1 ? timings.get(1) : null;
      table.addLimited(
          library + " " + THREADS_OF_RATE,
          commands.get(i).tool(),
          timings.get(i),
          SECONDS_OF_RATE,
          peer);
    }
  }

  private void compare(Table table, String job, List<Command> ours, Optional<Command> peer)
      throws IOException, InterruptedException, WrongResult {
    List<Timing> timings = stopwatch.medians(Stream.concat(ours.stream(), peer.stream()).toList());
    peer.ifPresent(command -> table.add(job, command.tool(), timings.get(ours.size())));
    for (int i = 0; i < ours.size(); i++) {
      if (peer.isPresent()) {
        table.add(job, ours.get(i).tool(), timings.get(i), timings.get(ours.size()));
      } else {
        table.add(job, ours.get(i).tool(), timings.get(i));
      }
    }
  }

  private void describeLincheck() {
    out.println(
        tools.lincheckJar().isEmpty()
            ? "Lincheck is missing: it is not in LINCHECK_CLASS_PATH."
            : tools.lincheckJar().get(0) + ": " + LINCHECK_MODE);
  }
}
