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
  /**
   * GenMC's fastest settings that count executions as jmmcheck does and look for races. In-place
   * revisiting and the choice of a simpler model where the program allows one are on by default.
   */
  static final List<String> GENMC_OPTIONS =
      List.of("-rc11", "-disable-sr", "-disable-estimation", "-disable-warn-on-unfreed-memory");

  static final String JPF_OPTION = "+vm.shared.never_break_methods=";

  private static final String LIBRARY_JARS = "(guava|failureaccess|caffeine|commons-pool2)-\\d.*";
  private static final String VERIFIED = "(?s)\"verdict\": ?\"verified\"";

  private final Path checkout;
  private final Map<String, String> environment;

  Tools(Path checkout, Map<String, String> environment) {
    this.checkout = checkout;
    this.environment = environment;
  }

  /** Has the launcher make what it keeps for a JDK, which no timed run should pay for. */
  Command launcher(Jdk jdk) {
    return jmmcheck(jdk, List.of("list"), 0, "");
  }

  Command jmmcheck(Jdk jdk, Job job, int workers) {
    return jmmcheck(
        jdk,
        List.of(
            "check",
            "--json",
            "--workers=" + workers,
            "--max-events=10000000",
            "--class-path=" + workloadClasses(),
            Workloads.class.getName() + "#" + job.method(),
            Integer.toString(job.size()),
            Integer.toString(job.extra())),
        0,
        VERIFIED + ".*\"executions\": ?" + job.executions() + ",");
  }

  /** Checks a library to its verdict or, if there are seconds, for that long. */
  Command jmmcheck(Jdk jdk, String library, int threads, int seconds) throws IOException {
    String jars = String.join(File.pathSeparator, jars(LIBRARY_JARS));
    String path = compile("libraries/OnThreads", jars) + File.pathSeparator + jars;
    List<String> words =
        new ArrayList<>(List.of("check", "--json", "--workers=1", "--class-path=" + path));
    if (seconds > 0) {
      words.add("--timeout=" + seconds);
    }
    words.addAll(List.of("libraries.OnThreads", library, Integer.toString(threads)));
    return seconds > 0
        ? jmmcheck(jdk, words, 3, "the time limit")
        : jmmcheck(jdk, words, 0, VERIFIED);
  }

  Optional<Command> genMc(Job job) {
    List<String> words = new ArrayList<>(GENMC_OPTIONS);
    words.addAll(List.of("--", "-DN=" + job.size(), "-DM=" + job.extra()));
    words.add(checkout.resolve("src/benchmark/c/" + job.label() + ".c").toString());
    return genMc(words, "complete executions explored: " + job.executions() + "\\b");
  }

  Optional<Command> genMcVersion() {
    return genMc(List.of("--version"), "");
  }

  /**
   * Runs to its verdict, which may be at its cap of runs; or, if there are seconds, for that long.
   */
  Optional<Command> lincheck(Jdk jdk, String subject, int threads, int seconds) throws IOException {
    if (jars("lincheck-\\d.*").isEmpty()) {
      return Optional.empty();
    }
    String jars = String.join(File.pathSeparator, jars(".*"));
    String path = compile("twins/OnLincheck", jars) + File.pathSeparator + jars;
    List<String> words =
        List.of(
            jdk.java(),
            "-cp",
            path,
            "twins.OnLincheck",
            subject,
            Integer.toString(threads),
            Integer.toString(seconds));
    return Optional.of(new Command("Lincheck", words, 0, "no failure found"));
  }

  /** By default JPF never switches threads at an atomic's method, and so skips interleavings. */
  Optional<Command> jpf(Jdk jdk, Job job) throws IOException {
    String home = environment.getOrDefault("JPF_HOME", "");
    Path launcher = Path.of(home, "build", "RunJPF.jar");
    if (home.isEmpty() || !Files.exists(launcher) || !jdk.feature().equals("17")) {
      return Optional.empty();
    }
    List<String> words =
        List.of(
            jdk.java(),
            "-jar",
            launcher.toString(),
            "+classpath=" + compile("twins/OnJpf", ""),
            JPF_OPTION,
            "twins.OnJpf",
            job.label(),
            Integer.toString(job.size()));
    return Optional.of(new Command("JPF", words, 0, "no errors detected"));
  }

  /** The names of the libraries' jars, which tell their versions. */
  List<String> libraries() {
    return namesOf(jars(LIBRARY_JARS));
  }

  List<String> lincheckJar() {
    return namesOf(jars("lincheck-\\d.*"));
  }

  private Command jmmcheck(Jdk jdk, List<String> arguments, int exit, String proof) {
    List<String> words = new ArrayList<>(List.of(checkout.resolve("bin/jmmcheck").toString()));
    words.addAll(arguments);
    return new Command("JDK " + jdk.feature(), words, exit, proof)
        .with("JAVA_HOME", jdk.home().toString());
  }

  private Optional<Command> genMc(List<String> arguments, String proof) {
    return entriesOf("PATH")
        .map(folder -> Path.of(folder, "genmc"))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst()
        .map(file -> Stream.concat(Stream.of(file.toString()), arguments.stream()).toList())
        .map(words -> new Command("GenMC", words, 0, proof));
  }

  private List<String> jars(String name) {
    return entriesOf("LINCHECK_CLASS_PATH")
        .filter(jar -> new File(jar).getName().matches(name))
        .toList();
  }

  private Stream<String> entriesOf(String variable) {
    return Stream.of(environment.getOrDefault(variable, "").split(File.pathSeparator));
  }

  private static List<String> namesOf(List<String> jars) {
    return jars.stream().map(jar -> new File(jar).getName().replace(".jar", "")).toList();
  }

  private Path compile(String source, String classPath) throws IOException {
    Path classes = Files.createDirectories(checkout.resolve("target/benchmark"));
    Path sources = checkout.resolve("src/benchmark/java");
    String[] arguments = {
      "--release=17",
      "-g",
      "-proc:none",
      "-nowarn",
      "-d",
      classes.toString(),
      "-cp",
      classPath,
      "-sourcepath",
      sources.toString(),
      sources.resolve(source + ".java").toString()
    };
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments) != 0) {
      throw new IOException(source + " does not compile");
    }
    return classes;
  }

  private static Path workloadClasses() {
    URL location = Workloads.class.getProtectionDomain().getCodeSource().getLocation();
    return Path.of(URI.create(location.toString()));
  }
}
