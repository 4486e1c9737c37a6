package dev.jmmcheck.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** The process around a command: its streams, and its exit code however it ends. */
public final class Main {
  private static final long SECONDS_TO_WIND_UP = 3;
  private static final long MILLIS_FOR_SHUTDOWN_HOOKS = 2000;

  private Main() {}

  public static void main(String[] args) {
    var out = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    var err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    // Standard output is for the result alone, whatever the scenario prints.
    System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
    var guard = new EarlyExitGuard(Thread.currentThread(), err);
    Runtime.getRuntime().addShutdownHook(guard);
    int code = ExitCode.INTERNAL_ERROR;
    try {
      code = new Cli(System.getProperties(), interruptibleInput(), out, err).run(args);
    } finally {
      out.flush();
      err.flush();
      guard.finished.countDown();
      exit(code);
    }
  }

  /** A shutdown hook, such as that of the JDK's logging, may wait for a lock that stays held. */
  private static void exit(int code) {
    var deadline =
        new Thread("jmmcheck-halt") {
          @Override
          public void run() {
            try {
              sleep(MILLIS_FOR_SHUTDOWN_HOOKS);
            } catch (InterruptedException e) {
              interrupt();
            }
            Runtime.getRuntime().halt(code);
          }
        };
    deadline.setDaemon(true);
    try {
      deadline.start();
    } finally {
      System.exit(code);
    }
  }

  /** Unlike System.in, this lets Ctrl-C end a command that waits for a line. */
  private static InputStream interruptibleInput() {
    return new InputStream() {
      private final FileInputStream in = new FileInputStream(FileDescriptor.in);

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        try {
          return in.getChannel().read(ByteBuffer.wrap(bytes, offset, length));
        } catch (ClosedByInterruptException e) {
          return -1;
        }
      }
    };
  }

  /**
   * Turns a signal, or an exit from elsewhere, into "incomplete" rather than an arbitrary exit
   * code.
   */
  private static final class EarlyExitGuard extends Thread {
    private final CountDownLatch finished = new CountDownLatch(1);
    private final Thread command;
    private final PrintStream err;

    EarlyExitGuard(Thread command, PrintStream err) {
      super("jmmcheck-exit");
      this.command = command;
      this.err = err;
    }

    @Override
    public void run() {
      if (finished.getCount() == 0) {
        return;
      }
      command.interrupt();
      try {
        if (!finished.await(SECONDS_TO_WIND_UP, TimeUnit.SECONDS)) {
          err.println("jmmcheck: incomplete: the JVM was told to exit before there was a verdict");
        }
      } catch (InterruptedException e) {
        interrupt();
      }
      Runtime.getRuntime().halt(ExitCode.INCOMPLETE);
    }
  }
}
