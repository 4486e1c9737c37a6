package dev.jmmcheck.internal.spark;

import dev.jmmcheck.internal.division.CodeFiles;
import dev.jmmcheck.internal.division.Identity;
import dev.jmmcheck.internal.division.SearchSpec;
import dev.jmmcheck.internal.runtime.engine.Cluster;
import dev.jmmcheck.internal.runtime.engine.Slice;
import dev.jmmcheck.internal.runtime.engine.WorkItem;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.scenario.TextFiles;
import dev.jmmcheck.internal.trace.RecordJson;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;

/** A Spark context for one search, whose executors have jmmcheck and the user's classes. */
public final class SparkCluster implements Cluster {
  /** In place of a master: the one that spark-submit was given. */
  private static final String SUBMITTED = "submit";

  private static final String LOOPBACK = "127.0.0.1";

  private final Spark spark;
  private final SparkTask.Job job;

  private SparkCluster(Spark spark, SparkTask.Job job) {
    this.spark = spark;
    this.job = job;
  }

  /** Runs a search with a cluster. Searches take turns, since a JVM can have only one context. */
  public static synchronized <T> T with(
      String master, SearchSpec spec, CodeFiles code, Function<Cluster, T> search) {
    var spark = new Spark(master.equals(SUBMITTED) ? null : master, defaultsFor(master));
    try (var shipment = new Shipment()) {
      var job =
          new SparkTask.Job(
              UUID.randomUUID().toString(), spec, ship(code, shipment, spark), Identity.thisJdk());
      try {
        return search.apply(new SparkCluster(spark, job));
      } finally {
        SparkTask.release(job);
      }
    } catch (IOException e) {
      throw new Refusal("cannot pack the classes for Spark: " + TextFiles.reason(e), e);
    } finally {
      // Spark cannot stop on a thread that is interrupted.
      boolean interrupted = Thread.interrupted();
      spark.stop();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public int cores() {
    return spark.defaultParallelism();
  }

  @Override
  public List<List<Slice>> explore(List<List<WorkItem>> tasks, Duration timeSlice) {
    List<String> requests =
        tasks.stream()
            .map(items -> new SparkTask.Request(job, items, timeSlice.toMillis()))
            .map(request -> RecordJson.toText(RecordJson.encode(request)))
            .toList();
    return spark.map(requests, new SparkTask()).stream()
        .map(text -> RecordJson.parse(text, "an answer"))
        .map(json -> RecordJson.decode(json, SparkTask.Answer.class).slices())
        .toList();
  }

  /** Returns the names of the user's class path on the executors. */
  private static List<String> ship(CodeFiles code, Shipment shipment, Spark spark)
      throws IOException {
    spark.addJar(shipment.pack(CodeFiles.ofChecker()));
    List<Path> jars = new ArrayList<>();
    for (Path entry : code.entries()) {
      jars.add(shipment.pack(entry));
    }
    if (!code.strays().isEmpty()) {
      jars.add(shipment.pack(code.strays()));
    }
    jars.forEach(spark::addFile);
    return jars.stream().map(jar -> String.valueOf(jar.getFileName())).toList();
  }

  private static Map<String, String> defaultsFor(String master) {
    Map<String, String> defaults = new HashMap<>();
    defaults.put("spark.app.name", "jmmcheck");
    defaults.put("spark.ui.showConsoleProgress", "false");
    String used = master.equals(SUBMITTED) ? System.getProperty("spark.master", "") : master;
    if (used.startsWith("local")) {
      defaults.put("spark.driver.host", LOOPBACK);
      defaults.put("spark.driver.bindAddress", LOOPBACK);
      defaults.put("spark.ui.enabled", "false");
    }
    return defaults;
  }
}
