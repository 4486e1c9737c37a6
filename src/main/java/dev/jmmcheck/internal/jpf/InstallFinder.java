package dev.jmmcheck.internal.jpf;

import dev.jmmcheck.internal.jpf.host.CodeSources;
import dev.jmmcheck.internal.scenario.Refusal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds JPF.
 *
 * @param jpfHome the variable JPF_HOME, or nothing
 * @param projectSite the project's site.properties, if there is one
 * @param ownJava the java that runs the checker
 * @param ownVersion its feature version
 */
record InstallFinder(
    String jpfHome, @Nullable Path projectSite, Path userHome, Path ownJava, int ownVersion) {
  private static final String SITE = "site.properties";
  private static final String CORE = "jpf-core";
  private static final String JAVA = "jpf-java";
  private static final int JPF_JDK = 17;

  static InstallFinder forThisProcess() {
    return new InstallFinder(
        System.getenv().getOrDefault("JPF_HOME", ""),
        projectSite(Path.of("").toAbsolutePath(), CodeSources.of(InstallFinder.class)),
        Path.of(System.getProperty("user.home")),
        Path.of(System.getProperty("java.home"), "bin", "java"),
        Runtime.version().feature());
  }

  /** The nearest above the working folder, or else that of the checkout which built the jar. */
  static @Nullable Path projectSite(Path workingFolder, Path ownCode) {
    for (Path folder = workingFolder; folder != null; folder = folder.getParent()) {
      if (Files.isRegularFile(folder.resolve(SITE))) {
        return folder.resolve(SITE);
      }
    }
    Path build = ownCode.getParent();
    return build != null
            && build.endsWith("target")
            && Files.isRegularFile(build.resolveSibling(SITE))
        ? build.resolveSibling(SITE)
        : null;
  }

  JpfInstall find(@Nullable Path chosenSite) {
    if (chosenSite != null) {
      var site = new SiteFile(chosenSite, userHome);
      Path core = site.path(CORE);
      if (core == null) {
        throw new Refusal(site + " does not say where JPF is: it has no key " + CORE);
      }
      return install(core, site.toString(), site);
    }
    if (!jpfHome.isEmpty()) {
      return install(Path.of(jpfHome).toAbsolutePath(), "JPF_HOME", null);
    }
    var tried = new StringBuilder("JPF_HOME is not set");
    for (Path file : usualSites()) {
      var site = new SiteFile(file, userHome);
      Path core = site.path(CORE);
      if (core != null && Files.exists(core)) {
        return install(core, site.toString(), site);
      }
      tried.append("; ").append(site);
      tried.append(
          core == null ? " has no key " + CORE : " names " + core + ", which does not exist");
    }
    throw new Refusal(
        "JPF was not found: "
            + tried
            + ". Set JPF_HOME, or "
            + CORE
            + " in "
            + SITE
            + ", to a built jpf-core (see docs/jpf.md)");
  }

  private List<Path> usualSites() {
    return Stream.of(projectSite, userHome.resolve(".jpf").resolve(SITE))
        .filter(file -> file != null && Files.isRegularFile(file))
        .toList();
  }

  private JpfInstall install(Path core, String namedBy, @Nullable SiteFile site) {
    for (String part : List.of("jpf.properties", "build/jpf.jar", "build/jpf-classes.jar")) {
      if (!Files.isRegularFile(core.resolve(part))) {
        throw new Refusal(
            "%s names %s, which is not a built jpf-core: it has no %s"
                .formatted(namedBy, core, part));
      }
    }
    if (Pattern.compile("[;,]|\\$\\{").matcher(core.toString()).find()) {
      throw new Refusal(
          "JPF cannot run from " + core + ": its settings split at ; and , and expand ${");
    }
    return new JpfInstall(core, java(site));
  }

  private Path java(@Nullable SiteFile first) {
    Path named = first == null ? null : first.path(JAVA);
    for (Path file : usualSites()) {
      if (named == null && (first == null || ownVersion != JPF_JDK)) {
        named = new SiteFile(file, userHome).path(JAVA);
      }
    }
    if (named == null) {
      if (ownVersion != JPF_JDK) {
        throw new Refusal(
            "JPF runs on JDK %d only, and this is JDK %d: set %s in %s to the java of a JDK %d"
                .formatted(JPF_JDK, ownVersion, JAVA, SITE, JPF_JDK));
      }
      return ownJava;
    }
    Path java = Files.isDirectory(named) ? named.resolve("bin").resolve("java") : named;
    if (!Files.isExecutable(java) && !Files.isExecutable(Path.of(java + ".exe"))) {
      throw new Refusal(JAVA + " names " + named + ", which is neither a java nor a JDK");
    }
    return java;
  }
}
