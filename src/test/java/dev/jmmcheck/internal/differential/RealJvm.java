package dev.jmmcheck.internal.differential;

import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.commons.Remapper;

/** A child JVM that runs programs. It is replaced when hangs have left too much behind. */
final class RealJvm implements AutoCloseable {
  private static final int MAX_THREADS = 40;

  /** Such runs are slow and show nothing, and some programs have no others. */
  private static final int MAX_SPINNING_RUNS = 3;

  private Path patch;
  private Process process;
  private ObjectOutputStream requests;
  private ObjectInputStream replies;

  /** The runs stop at the first outcome that is not expected. */
  private record Request(Map<String, byte[]> classes, Set<Outcome> expected, long seed, int runs)
      implements Serializable {}

  private record Reply(Set<Outcome> seen, int runsLeft, boolean usedUp) implements Serializable {}

  /** The outcomes of up to so many runs, of which at most one is not among those expected. */
  Set<Outcome> run(Compiled program, Set<Outcome> expected, long seed, int runs) {
    Set<Outcome> seen = new HashSet<>();
    try {
      // A program that often blocks the common pool for good gets one more JVM, and no third.
      for (int jvms = 0, left = runs; jvms < 2 && left > 0; jvms++) {
        if (process == null) {
          start();
        }
        requests.writeObject(new Request(program.classes(), expected, seed, left));
        requests.reset();
        requests.flush();
        Reply reply = (Reply) replies.readObject();
        seen.addAll(reply.seen());
        left = reply.runsLeft();
        if (reply.usedUp()) {
          close();
        }
      }
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("the child JVM has failed", e);
    }
    return seen;
  }

  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
      process = null;
    }
  }

  private void start() throws IOException {
    if (patch == null) {
      patch = DelayedJdk.writePatch();
    }
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Xlog:disable",
                "-Xmx128m",
                "-Djava.util.concurrent.ForkJoinPool.common.parallelism=2",
                "--patch-module=java.base=" + patch,
                "-cp",
                Compiled.locationOf(RealJvm.class)
                    + File.pathSeparator
                    + Compiled.locationOf(ClassReader.class)
                    + File.pathSeparator
                    + Compiled.locationOf(Remapper.class),
                RealJvm.class.getName())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    requests = new ObjectOutputStream(process.getOutputStream());
    requests.flush();
    replies = new ObjectInputStream(process.getInputStream());
  }

  /** The child, which ends with its parent since it then has no more input. */
  public static void main(String[] args) throws Exception {
    var out = new ObjectOutputStream(new BufferedOutputStream(System.out));
    out.flush();
    var in = new ObjectInputStream(System.in);
    // Only a run that is given up ends a thread with a throwable.
    Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> {});
    try {
      while (true) {
        out.writeObject(serve((Request) in.readObject()));
        out.reset();
        out.flush();
      }
    } catch (EOFException e) {
      System.exit(0);
    } catch (Exception | Error e) {
      e.printStackTrace();
      System.exit(1);
    }
  }

  private static Reply serve(Request request) throws Exception {
    Map<String, byte[]> classes = new HashMap<>(request.classes());
    classes.replaceAll((name, bytes) -> DelayRewriter.rewrite(bytes));
    Set<Outcome> seen = new HashSet<>();
    int left = request.runs();
    int spinning = 0;
    boolean usedUp = false;
    while (left > 0 && !usedUp) {
      var run = new RealRun(classes, request.seed() * 10_000 + left--);
      Optional<Outcome> outcome = run.run();
      outcome.ifPresent(seen::add);
      if (outcome.isEmpty()
          ? ++spinning == MAX_SPINNING_RUNS
          : !request.expected().contains(outcome.get())) {
        left = 0;
      }
      usedUp = !run.cleanUp() || (left == 0 && Thread.activeCount() > MAX_THREADS);
    }
    return new Reply(seen, left, usedUp);
  }
}
