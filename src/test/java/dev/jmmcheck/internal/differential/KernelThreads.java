package dev.jmmcheck.internal.differential;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Asks Linux whether this process's other threads sleep. {@code Thread.getState} cannot tell: a
 * thread that has been woken is WAITING until it gets a core, and one that waits for a class's
 * initialiser is RUNNABLE.
 */
final class KernelThreads {
  private static final Path SELF = Path.of("/proc/thread-self");

  private KernelThreads() {}

  static boolean areVisible() {
    try {
      return Files.readString(SELF.resolve("status")).contains("voluntary_ctxt_switches");
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * How often each other thread has left a core, if all of them sleep. Between two equal answers,
   * none has run.
   */
  static Optional<List<String>> switchesIfAllSleep() {
    List<String> switches = new ArrayList<>();
    try {
      Path self = SELF.toRealPath();
      for (File thread : self.getParent().toFile().listFiles()) {
        if (!thread.toPath().equals(self)) {
          String status =
              Files.readString(thread.toPath().resolve("status"), StandardCharsets.ISO_8859_1);
          if (!status.contains("State:\tS")) {
            return Optional.empty();
          }
          switches.add(thread.getName() + status.substring(status.indexOf("voluntary_ctxt")));
        }
      }
    } catch (IOException threadHasJustEnded) {
      return Optional.empty();
    }
    return Optional.of(switches);
  }
}
