package dev.jmmcheck.internal.jpf;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import dev.jmmcheck.internal.jpf.host.CodeSources;
import dev.jmmcheck.internal.jpf.host.ExtensionCompiler;
import dev.jmmcheck.internal.jpf.host.HostMain;
import dev.jmmcheck.internal.jpf.host.Job;
import dev.jmmcheck.internal.jpf.host.Message;
import dev.jmmcheck.internal.jpf.host.Reply;
import dev.jmmcheck.internal.jpf.host.Request;
import dev.jmmcheck.internal.runtime.run.Progress;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Spelling;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.analysis.Analyzer;

/** A JVM that hosts JPF, for one check at a time. */
final class JpfProcess {
  private static final int KEPT_LINES = 5;
  private static final int LAST_OWN_EXIT_CODE = 128;
  private static final Message END = new Message(null, null, null, null);

  private final Process process;
  private final BlockingQueue<Message> received = new LinkedBlockingQueue<>();
  private final List<String> otherOutput = Collections.synchronizedList(new ArrayList<>());

  JpfProcess(JpfInstall install) {
    try {
      process = new ProcessBuilder(command(install)).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new Refusal("cannot start JPF with " + install.java() + ": " + e.getMessage(), e);
    }
    var listener = new Thread(this::listen, "jmmcheck-jpf");
    listener.setDaemon(true);
    listener.start();
  }

  private static List<String> command(JpfInstall install) {
    Stream<Path> ownCode =
        Stream.of(
                HostMain.class,
                Gson.class,
                ClassReader.class,
                GeneratorAdapter.class,
                ClassNode.class,
                Analyzer.class)
            .map(CodeSources::of);
    String classPath =
        Stream.concat(ownCode, Stream.of(install.jar()))
            .distinct()
            .map(Path::toString)
            .collect(Collectors.joining(File.pathSeparator));
    String cache = ExtensionCompiler.CACHE_PROPERTY;
    return List.of(
        install.java().toString(),
        "-XX:+UseSerialGC",
        // JPF's peer of java.util.Random reaches into the JDK's.
        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
        "--add-opens=java.base/java.util=ALL-UNNAMED",
        "-D" + cache + "=" + System.getProperty(cache, ""),
        "-cp",
        classPath,
        HostMain.class.getName(),
        install.core().toString());
  }

  /**
   * Runs a check. If the time runs out or this thread is interrupted, JPF is still searching.
   *
   * @throws Refusal if the process ends without an answer
   */
  Reply ask(
      Request request,
      Job.ClassSource classes,
      @Nullable Duration timeout,
      Consumer<Progress> onProgress) {
    long began = System.nanoTime();
    long allowed = timeout == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout);
    Reply latest = Reply.of(Reply.Status.SEARCHING, "");
    otherOutput.clear();
    send(new Message(request, null, null, null));
    try {
      while (latest.status() == Reply.Status.SEARCHING) {
        long left = allowed - (System.nanoTime() - began);
        Message message = left > 0 ? received.poll(left, TimeUnit.NANOSECONDS) : null;
        if (message == null) {
          break;
        } else if (message.reply() != null) {
          latest = message.reply();
          onProgress.accept(
              new Progress(
                  latest.executions(), Double.NaN, Duration.ofNanos(System.nanoTime() - began)));
        } else if (message.wantedClass() != null) {
          byte[] file = classes.find(message.wantedClass());
          send(
              new Message(
                  null,
                  null,
                  file == null ? null : Base64.getEncoder().encodeToString(file),
                  null));
        } else {
          throw endedEarly();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return latest;
  }

  private Refusal endedEarly() throws InterruptedException {
    boolean ended = process.waitFor(1, TimeUnit.SECONDS);
    if (ended && process.exitValue() > LAST_OWN_EXIT_CODE) {
      // Ctrl-C reaches both processes, and this thread's interrupt may be a moment behind.
      Thread.sleep(500);
    }
    String how = ended ? "with exit code " + process.exitValue() : "its output";
    String said = otherOutput.isEmpty() ? "" : ": " + String.join(" ", List.copyOf(otherOutput));
    return new Refusal("JPF's process ended " + how + " before it had an answer" + said);
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Returns once the process has gone. */
  void kill() {
    // The java that a site file names may be a script.
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }

  private void send(Message message) {
    try {
      process.getOutputStream().write(message.toBytes());
      process.getOutputStream().flush();
    } catch (IOException e) {
      // The process has ended. What it said last is still to be read, and explains why.
      otherOutput.add("(" + e.getMessage() + ")");
    }
  }

  private void listen() {
    try (BufferedReader lines = process.inputReader()) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        Message message = Message.parse(line);
        if (message != null) {
          received.add(message);
        } else if (!line.isBlank() && !line.startsWith("\t") && otherOutput.size() < KEPT_LINES) {
          otherOutput.add(Spelling.brief(line, 200));
        }
      }
    } catch (IOException | JsonParseException e) {
      otherOutput.add(Spelling.brief(e.toString(), 200));
    } finally {
      received.add(END);
    }
  }
}
