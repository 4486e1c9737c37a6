package dev.jmmcheck.internal.jpf.host;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.jmmcheck.internal.scenario.Refusal;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** The main class of JPF's process. It makes one check after another, until its input ends. */
public final class HostMain {
  private final BlockingQueue<Message> received = new LinkedBlockingQueue<>();
  private final PrintStream toChecker = System.out;

  private HostMain() {}

  /** Takes jpf-core's folder. */
  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    new HostMain().serve(Path.of(arguments[0]));
  }

  private void serve(Path core) throws IOException, ReflectiveOperationException {
    // Standard output carries the messages, so the scenario's own output is discarded.
    System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, US_ASCII));
    var listener = new Thread(this::listen, "checker");
    listener.setDaemon(true);
    listener.start();
    URL[] extension;
    try {
      extension = new URL[] {ExtensionCompiler.compiled().toUri().toURL()};
    } catch (Refusal e) {
      reply(Reply.of(Reply.Status.CRASHED, String.valueOf(e.getMessage())));
      return;
    }
    try (var loader = new URLClassLoader(extension)) {
      Method run =
          loader
              .loadClass(ExtensionCompiler.PACKAGE + ".Runner")
              .getMethod("run", Path.class, Job.class);
      while (true) {
        Request request = Objects.requireNonNull(receive().request());
        run.invoke(null, core, new Job(request, this::fetch, this::reply));
      }
    }
  }

  private void listen() {
    try (var lines = new BufferedReader(new InputStreamReader(System.in, US_ASCII))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        Message message = Message.parse(line);
        if (message != null) {
          received.add(message);
        }
      }
    } catch (IOException | RuntimeException e) {
      System.err.println(e);
    } finally {
      // The checker has gone, perhaps killed, and nobody is left to end this process.
      Runtime.getRuntime().halt(0);
    }
  }

  private byte @Nullable [] fetch(String className) {
    send(new Message(null, className, null, null));
    String classFile = receive().classFile();
    return classFile == null ? null : Base64.getDecoder().decode(classFile);
  }

  private void reply(Reply reply) {
    send(new Message(null, null, null, reply));
  }

  private void send(Message message) {
    toChecker.writeBytes(message.toBytes());
    toChecker.flush();
  }

  private Message receive() {
    try {
      return received.take();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
