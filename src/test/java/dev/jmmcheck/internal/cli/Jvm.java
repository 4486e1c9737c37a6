package dev.jmmcheck.internal.cli;

import dev.jmmcheck.internal.cli.CliTest.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Another JVM on the tests' class path, whose output goes to files in a folder. */
record Jvm(Process process, Path folder) {
  static Jvm start(Path folder, Object... words) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(List.of("-Djmmcheck.traces=" + folder.resolve("traces")));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    for (Object word : words) {
      command.add(word.toString());
    }
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile())
            .start();
    return new Jvm(process, folder);
  }

  Run end() throws IOException, InterruptedException {
    try {
      if (!process.waitFor(2, TimeUnit.MINUTES)) {
        throw new AssertionError("the JVM has not ended: " + read("err"));
      }
      return new Run(process.exitValue(), read("out"), read("err"));
    } finally {
      process.destroyForcibly();
    }
  }

  String read(String stream) throws IOException {
    return Files.readString(folder.resolve(stream));
  }
}
