package dev.jmmcheck.internal.benchmark;

import example.workload.Workloads;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** The command with which each tool does a job. A peer that is not installed has none. */
final class Tools {

  private final Path checkout;
  private final Map<String, String> environment;
  private final String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  Tools(Path checkout, Map<String, String> environment) {
    this.checkout = checkout;
    this.environment = environment;
  }

  Command jmmcheck(Job job, int workers) {
    return new Command(
        List.of(
            checkout.resolve("bin/jmmcheck").toString(),
            "check",
            "--json",
            "--workers=" + workers,
            "--max-events=10000000",
            "--class-path=" + workloadClasses(),
            Workloads.class.getName() + "#" + job.method(),
            Integer.toString(job.size())),
        "(?s)\"verdict\": ?\"verified\".*\"executions\": ?" + job.executions() + ",");
  }

  /** With these options it counts executions as jmmcheck does, and does nothing else. */
  Optional<Command> genMc(Job job) {
    return Stream.of(environment.getOrDefault("PATH", "").split(File.pathSeparator))
        .map(folder -> Path.of(folder, "genmc"))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst()
        .map(
            genMc ->
                new Command(
                    List.of(
                        genMc.toString(),
                        "-rc11",
                        "-disable-sr",
                        "-disable-ipr",
                        "-disable-estimation",
                        "-disable-mm-detector",
                        "--",
                        "-DN=" + job.size(),
                        checkout.resolve("src/benchmark/c/" + job.label() + ".c").toString()),
                    "complete executions explored: " + job.executions() + "\\b"));
  }

  Optional<Command> lincheck(Job job) throws IOException {
    String jars = environment.getOrDefault("LINCHECK_CLASS_PATH", "");
    if (jars.isBlank()) {
      return Optional.empty();
    }
    String path = compile("OnLincheck", jars) + File.pathSeparator + jars;
    return Optional.of(
        new Command(words(job, java, "-cp", path, "twins.OnLincheck"), "no failure found"));
  }

  /** By default JPF never switches threads at an atomic's method, and so skips interleavings. */
  Optional<Command> jpf(Job job) throws IOException {
    String home = environment.getOrDefault("JPF_HOME", "");
    Path launcher = Path.of(home, "build", "RunJPF.jar");
    if (home.isEmpty() || !Files.exists(launcher) || Runtime.version().feature() != 17) {
      return Optional.empty();
    }
    return Optional.of(
        new Command(
            words(
                job,
                java,
                "-jar",
                launcher.toString(),
                "+classpath=" + compile("OnJpf", ""),
                "+vm.shared.never_break_methods=",
                "twins.OnJpf"),
            "no errors detected"));
  }

  private Path compile(String twin, String classPath) throws IOException {
    Path classes = Files.createDirectories(checkout.resolve("target/benchmark"));
    Path sources = checkout.resolve("src/benchmark/java");
    String[] arguments = {
      "--release=17",
      "-proc:none",
      "-d",
      classes.toString(),
      "-cp",
      classPath,
      "-sourcepath",
      sources.toString(),
      sources.resolve("twins/" + twin + ".java").toString()
    };
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments) != 0) {
      throw new IOException(twin + " does not compile");
    }
    return classes;
  }

  private static Path workloadClasses() {
    URL location = Workloads.class.getProtectionDomain().getCodeSource().getLocation();
    return Path.of(URI.create(location.toString()));
  }

  private static List<String> words(Job job, String... first) {
    List<String> words = new ArrayList<>(List.of(first));
    words.addAll(List.of(job.label(), Integer.toString(job.size())));
    return words;
  }
}
