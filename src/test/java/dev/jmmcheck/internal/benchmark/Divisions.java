package dev.jmmcheck.internal.benchmark;

import dev.jmmcheck.internal.benchmark.Stopwatch.WrongResult;
import dev.jmmcheck.internal.runtime.engine.RecordedTree;
import dev.jmmcheck.internal.runtime.engine.Simulation;
import example.workload.Workloads;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What dividing a search costs on this machine, and what it would on many. */
final class Divisions {
  private static final Job TIMED = Workload.AINC.sized(10, 3_628_800);
  private static final List<Workload> RECORDED =
      List.of(Workload.AINC, Workload.LASTZERO, Workload.FIB);

  private final PrintStream out;

  Divisions(PrintStream out) {
    this.out = out;
  }

  /** Every way uses two cores. */
  void measure(Tools tools, Jdk jdk, Stopwatch stopwatch)
      throws IOException, InterruptedException, WrongResult {
    Command one = tools.jmmcheck(jdk, TIMED, 1);
    Command two = tools.jmmcheck(jdk, TIMED, 2);
    // Fetching Spark is not part of its time.
    var unused =
        Stopwatch.time(inShell("", tools.launcher(jdk), "JAVA_OPTS=-Djmmcheck.spark=local \"$@\""));
    List<Command> commands =
        List.of(
            two.named("two workers"),
            inShell("with a checkpoint", two, "\"$@\" --checkpoint \"$FOLDER\""),
            inShell(
                "two shards and merge",
                one,
                "for i in 1 2; do \"$@\" --shard $i/2 >\"$FOLDER/$i.json\" & done; wait;"
                    + " \"$1\" merge --json \"$FOLDER\""),
            inShell("Spark, two executors", one, "\"$@\" --spark 'local-cluster[2,1,1024]'"));
    out.printf("%nDividing %s on JDK %s%n", TIMED.title(), jdk.feature());
    out.printf("%-22s %8s %8s%n", "", "wall", "ratio");
    List<Timing> timings = stopwatch.medians(commands);
    for (int i = 0; i < commands.size(); i++) {
      double wall = timings.get(i).wall();
      out.printf(
          Locale.ROOT,
          "%-22s %8.1f %8.2f%n",
          commands.get(i).tool(),
          wall,
          wall / timings.get(0).wall());
    }
  }

  /** It counts work and not time, so it gives the same on any machine. */
  void simulate() throws InterruptedException, WrongResult {
    out.printf(
        "%nSIMULATED efficiency for a search of 100 core-hours, from recorded subtree sizes%n");
    out.printf(
        "%-12s %12s %12s %12s %12s%n",
        "tree", "Spark 100", "Spark 1000", "shards 100", "shards 1000");
    for (Workload workload : RECORDED) {
      Job job = workload.at(Workload.Scale.LARGE);
      List<String> sizes = List.of(Integer.toString(job.size()), Integer.toString(job.extra()));
      RecordedTree tree = RecordedTree.of(Workloads.class, job.method(), sizes);
      if (tree.executions() != job.executions()) {
        throw new WrongResult(job.title() + " has had " + tree.executions() + " executions");
      }
      out.printf(
          Locale.ROOT,
          "%-12s %11.0f%% %11.0f%% %11.0f%% %11.0f%%%n",
          job.title(),
          100 * Simulation.ofCluster(tree, 100),
          100 * Simulation.ofCluster(tree, 1_000),
          100 * Simulation.ofShards(tree, 100),
          100 * Simulation.ofShards(tree, 1_000));
    }
  }

  /** A script that has the command as its arguments, and an empty folder in FOLDER. */
  private static Command inShell(String name, Command command, String script) {
    List<String> words =
        Stream.concat(Stream.of("sh", "-c", script, "sh"), command.words().stream()).toList();
    return new Command(name, words, command.environment(), command.exit(), command.proof())
        .with("FOLDER", Command.EMPTY_FOLDER);
  }
}
