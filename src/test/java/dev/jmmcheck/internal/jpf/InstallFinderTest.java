package dev.jmmcheck.internal.jpf;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jmmcheck.internal.scenario.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Needs no JPF: the finder only looks for files. */
class InstallFinderTest {
  private static final Path OWN_JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  @TempDir Path home;

  private Path core(String name) throws IOException {
    Path build = Files.createDirectories(home.resolve(name).resolve("build"));
    Files.createFile(build.resolve("jpf.jar"));
    Files.createFile(build.resolve("jpf-classes.jar"));
    Files.createFile(build.resolveSibling("jpf.properties"));
    return build.getParent();
  }

  private Path site(String folder, String text) throws IOException {
    return Files.writeString(
        Files.createDirectories(home.resolve(folder)).resolve("site.properties"), text);
  }

  private InstallFinder finder(Object jpfHome, Path projectSite, int version) {
    return new InstallFinder(jpfHome.toString(), projectSite, home, Path.of("own"), version);
  }

  @Test
  void triesTheOptionTheVariableTheProjectAndTheHomeFolderInThatOrder() throws IOException {
    List<Path> cores = List.of(core("a"), core("b"), core("c"), core("d"));
    Path chosen = site("chosen", "jpf-core = ${config_path}/../a");
    Path project = site("project", "root = ${user.home}\njpf-core = ${root}/c  ");
    site(".jpf", "jpf-core = ../d");
    assertThat(
            Stream.of(
                    finder(cores.get(1), project, 17).find(chosen),
                    finder(cores.get(1), project, 17).find(null),
                    finder("", project, 17).find(null),
                    finder("", null, 17).find(null))
                .map(JpfInstall::core))
        .isEqualTo(cores);
  }

  @Test
  void passesOverAProjectFileThatNamesNoFolder() throws IOException {
    Path core = core("d");
    site(".jpf", "jpf-core = ${user.home}/d");
    assertThat(finder("", Path.of("site.properties"), 17).find(null))
        .isEqualTo(new JpfInstall(core, Path.of("own")));
  }

  @Test
  void saysWhereItLooked() throws IOException {
    Path project = site("project", "jpf-core = ${user.home}/absent");
    assertThatThrownBy(() -> finder("", project, 17).find(null))
        .isInstanceOf(Refusal.class)
        .hasMessageContainingAll(
            "JPF was not found",
            "JPF_HOME is not set",
            project + " names " + home.resolve("absent"));
  }

  @Test
  void neverPassesOverAnExplicitChoice() throws IOException {
    core("c");
    Path project = site("project", "jpf-core = ../c");
    assertThatThrownBy(() -> finder(home, project, 17).find(null))
        .hasMessageContainingAll("JPF_HOME names", "not a built jpf-core");
    assertThatThrownBy(() -> finder("", project, 17).find(site("empty", "")))
        .hasMessageContaining("no key jpf-core");
    assertThatThrownBy(() -> finder("", project, 17).find(home.resolve("absent")))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("absent");
  }

  @Test
  void needsAJavaToBeNamedOnAnotherJdk() throws IOException {
    Path core = core("c");
    assertThatThrownBy(() -> finder(core, null, 25).find(null))
        .hasMessageContainingAll("JDK 17 only", "jpf-java");
    assertThat(finder(core, site("jdk", "jpf-java = ${java.home}"), 25).find(null).java())
        .isEqualTo(OWN_JAVA);
    assertThatThrownBy(() -> finder(core, site("bad", "jpf-java = absent"), 25).find(null))
        .hasMessageContaining("neither a java nor a JDK");
  }

  @Test
  void readsUtf16AndCrlf() throws IOException {
    Path core = core("c");
    Path site =
        Files.writeString(home.resolve("site.properties"), "# x\r\njpf-core = c\r\n", UTF_16);
    assertThat(finder("", null, 17).find(site).core()).isEqualTo(core);
  }

  @Test
  void refusesABrokenOrExplodingFile() throws IOException {
    assertThatThrownBy(() -> finder("", null, 17).find(site("a", "jpf-core = \\user")))
        .hasMessageContaining("not a properties file");
    Path exploding = site("b", "a = x\n" + "a = ${a}${a}\n".repeat(64));
    assertThatThrownBy(() -> finder("", null, 17).find(exploding))
        .hasMessageContaining("grows to more than");
  }

  @Test
  void findsTheProjectsFileAboveTheWorkingFolderOrBesideTheBuild() throws IOException {
    Path project = site("project", "");
    Path checkout = site("checkout", "");
    Path jar = checkout.resolveSibling("target/jmmcheck-cli.jar");
    assertThat(InstallFinder.projectSite(project.resolveSibling("src/main"), jar))
        .isEqualTo(project);
    assertThat(InstallFinder.projectSite(home, jar)).isEqualTo(checkout);
  }
}
