package dev.jmmcheck.internal.jpf;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.jmmcheck.internal.catalogue.client.SerialExecutorClients;
import dev.jmmcheck.internal.jpf.host.CodeSources;
import dev.jmmcheck.internal.jpf.host.ExtensionCompiler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged jar, which was built without JPF, works with it, and says so when it is missing. */
class JpfCommandsIT {
  private static final String JAR =
      Path.of("target", "jmmcheck-cli.jar").toAbsolutePath().toString();
  private static final String OWN_JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final String CACHE =
      "-D"
          + ExtensionCompiler.CACHE_PROPERTY
          + "="
          + Path.of("target", "jpf-cache").toAbsolutePath();

  @TempDir Path folder;

  private record Run(int exitCode, String output) {
    JsonObject json() {
      return JsonParser.parseString(output).getAsJsonObject();
    }
  }

  private Run run(List<String> command, String... more) throws Exception {
    var builder = new ProcessBuilder(Stream.concat(command.stream(), Stream.of(more)).toList());
    builder.environment().remove("JPF_HOME");
    Path output = folder.resolve("output");
    int exitCode =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start()
            .waitFor();
    // A slow machine adds lines of progress.
    return new Run(exitCode, Files.readString(output).replaceAll("jmmcheck: .* a second.*\\R", ""));
  }

  private Run jmmcheck(String... arguments) throws Exception {
    return run(List.of(OWN_JAVA, CACHE, "-Duser.home=" + folder, "-jar", JAR), arguments);
  }

  private Run runJpf(String file, String... settings) throws Exception {
    JpfInstall jpf = Runs.install();
    String launcher = jpf.core().resolve("build/RunJPF.jar").toString();
    String config = Path.of("jpf-config").resolve(file).toAbsolutePath().toString();
    return run(List.of(jpf.java().toString(), CACHE, "-jar", launcher, config), settings);
  }

  private String site() throws IOException {
    JpfInstall jpf = Runs.install();
    String text = "jpf-core = " + jpf.core() + "\njpf-java = " + jpf.java();
    return Files.writeString(folder.resolve("chosen.properties"), text.replace('\\', '/'))
        .toString();
  }

  @Test
  void askingForAMissingJpfIsAnError() throws Exception {
    Files.writeString(folder.resolve("site.properties"), "jpf-core = absent");
    Run check = jmmcheck("check", "spsc-queue", "--engine", "jpf");
    assertThat(check.exitCode()).isEqualTo(2);
    assertThat(check.output()).contains("JPF was not found", "absent").hasLineCount(1);
    assertThat(jmmcheck("litmus", ".", "--engine", "jpf")).isEqualTo(check);
  }

  @Test
  @NeedsJpf
  void verifiesOnJpf() throws Exception {
    Run check = jmmcheck("check", "spsc-queue", "--engine", "jpf", "--site", site(), "--json");
    assertThat(check.exitCode()).as(check.output()).isZero();
    assertThat(check.json().get("engine").getAsString()).isEqualTo("jpf");
    assertThat(check.json().get("executions"))
        .isEqualTo(jmmcheck("check", "spsc-queue", "--json").json().get("executions"));
  }

  @Test
  @NeedsJpf
  void savesTheSameTraceEveryTimeAndItReplaysWithoutJpf() throws Exception {
    String[] command = {
      "check", "spsc-queue-opaque-publish", "--engine=jpf", "--site=" + site(), "--json"
    };
    Run check = jmmcheck(command);
    assertThat(check.exitCode()).as(check.output()).isEqualTo(1);
    Path trace = folder.resolve(check.json().get("trace").getAsString());
    String saved = Files.readString(trace);
    assertThat(jmmcheck(command)).isEqualTo(check);
    assertThat(trace).hasContent(saved);
    Run replay = jmmcheck("replay", trace.toString(), "--json");
    assertThat(replay.exitCode()).isEqualTo(1);
    assertThat(replay.json().get("violation")).isEqualTo(check.json().get("violation"));
  }

  @ParameterizedTest
  @NeedsJpf
  @ValueSource(strings = {"spsc-queue.jpf", "serial-executor.jpf"})
  void runJpfVerifies(String file) throws Exception {
    Run run = runJpf(file);
    assertThat(run.output()).contains("JavaPathfinder", "no errors detected", "jmmcheck: verified");
    assertThat(run.exitCode()).isZero();
  }

  @Test
  @NeedsJpf
  void runJpfExitsWithOneAfterAViolation() throws Exception {
    Run run =
        runJpf(
            "serial-executor.jpf",
            "+jmmcheck.scenario=" + SerialExecutorClients.class.getName() + "#flag");
    assertThat(run.output())
        .contains("tasks run", "jmmcheck: violated")
        .doesNotContain("no errors");
    assertThat(run.exitCode()).isEqualTo(1);
  }

  @ParameterizedTest
  @NeedsJpf
  @ValueSource(
      strings = {
        "+jvm.insn_factory.class=java.lang.Object",
        "+jmmcheck.peer_packages=none",
        "+jmmcheck.scenario=Absent",
        "+vm.disable_assertions=*",
        "+vm.storage.class=gov.nasa.jpf.vm.JenkinsStateSet",
        "+search.class=gov.nasa.jpf.search.heuristic.BFSHeuristic",
        "+listener+=,gov.nasa.jpf.listener.IdleFilter",
        "+jmmcheck.arguments+=,1",
        "+listener=gov.nasa.jpf.listener.StateCountEstimator"
      })
  void runJpfExitsWithTwoWithoutAVerdict(String setting) throws Exception {
    Run run = runJpf("spsc-queue.jpf", setting);
    assertThat(run.output()).doesNotContain("verified");
    assertThat(run.exitCode()).as(run.output()).isEqualTo(2);
  }

  @Test
  @NeedsJpf
  void runJpfRefusesASettingOfTheSiteFile() throws Exception {
    Path site = Path.of(site());
    assertThat(
            runJpf(
                    "spsc-queue.jpf",
                    "+site=" + site,
                    "+jmmcheck.arguments=2,1",
                    "+listener+=,.listener.SearchStats")
                .exitCode())
        .isZero();
    Files.writeString(site, "\nvm.disable_assertions = *", StandardOpenOption.APPEND);
    Run run = runJpf("spsc-queue.jpf", "+site=" + site);
    assertThat(run.output()).contains("JPF's setting vm.disable_assertions");
    assertThat(run.exitCode()).isEqualTo(2);
  }

  @Test
  @NeedsJpf
  void runJpfPassesArgumentsAsText() throws Exception {
    String text =
        "@include = %s\nclasspath = %s\njmmcheck.scenario = %s#echo\njmmcheck.arguments = off,${user.home}"
            .formatted(
                Path.of("jpf-config", "standalone.properties").toAbsolutePath(),
                CodeSources.of(RefusalTest.class),
                RefusalTest.class.getName());
    String file = Files.writeString(folder.resolve("echo.jpf"), text.replace('\\', '/')).toString();
    assertThat(runJpf(file).output()).contains("1 x off, ${user.home}");
    assertThat(runJpf(file, "+jmmcheck.argument.1=null", "+jmmcheck.argument.2= a,b;").output())
        .contains("1 x null,  a,b;");
    assertThat(runJpf(file, "+jmmcheck.argument.1=", "+jmmcheck.argument.2=yes").output())
        .contains("1 x , yes");
  }
}
