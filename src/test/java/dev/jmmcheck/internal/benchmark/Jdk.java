package dev.jmmcheck.internal.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JDK to run the JVM's tools on. */
record Jdk(Path home, String version) {
  private static final Pattern VERSION = Pattern.compile("(?m)^JAVA_VERSION=\"([^\"]+)\"");

  static Jdk running() {
    return new Jdk(Path.of(System.getProperty("java.home")), System.getProperty("java.version"));
  }

  /** Empty if the folder holds no JDK. */
  static Optional<Jdk> in(Path home) throws IOException {
    Path release = home.resolve("release");
    Matcher version =
        VERSION.matcher(Files.isRegularFile(release) ? Files.readString(release) : "");
    return version.find() ? Optional.of(new Jdk(home, version.group(1))) : Optional.empty();
  }

  String feature() {
    return version.replaceFirst("\\D.*", "");
  }

  String java() {
    return home.resolve("bin/java").toString();
  }
}
