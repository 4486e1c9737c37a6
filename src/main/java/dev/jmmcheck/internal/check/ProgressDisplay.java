package dev.jmmcheck.internal.check;

import dev.jmmcheck.internal.runtime.run.Progress;
import java.io.Console;
import java.io.PrintStream;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shows how a long search goes: one line kept up to date on a terminal, or a rare one in a log. */
public final class ProgressDisplay implements Consumer<Progress>, AutoCloseable {
  private static final Duration TERMINAL_START = Duration.ofSeconds(2);
  private static final Duration TERMINAL_INTERVAL = Duration.ofMillis(250);
  private static final Duration LOG_START = Duration.ofSeconds(10);
  private static final Duration LONGEST_LOG_INTERVAL = Duration.ofMinutes(5);
  private static final long MILLIS_TO_PRINT = 500;
  private static final String CLEAR_LINE = "\r\u001b[K";

  private final PrintStream out;
  private final boolean terminal;
  private Duration due;
  private boolean shown;
  private @Nullable Thread lastPrint;

  ProgressDisplay(PrintStream out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
    due = terminal ? TERMINAL_START : LOG_START;
  }

  public static ProgressDisplay onStandardError() {
    // The launcher can tell whether standard error is a terminal; the JVM knows only of the others.
    String told = System.getProperty("jmmcheck.terminal");
    boolean terminal = told == null ? hasConsole() : Boolean.parseBoolean(told);
    return new ProgressDisplay(System.err, terminal && !"dumb".equals(System.getenv("TERM")));
  }

  @Override
  public void accept(Progress progress) {
    Duration now = progress.elapsed();
    if (now.compareTo(due) < 0) {
      return;
    }
    if (terminal) {
      print(CLEAR_LINE + describe(progress));
      shown = true;
      due = now.plus(TERMINAL_INTERVAL);
    } else {
      print("jmmcheck: " + describe(progress) + System.lineSeparator());
      due = now.plus(now.compareTo(LONGEST_LOG_INTERVAL) < 0 ? now : LONGEST_LOG_INTERVAL);
    }
  }

  @Override
  public void close() {
    if (shown) {
      print(CLEAR_LINE);
    }
  }

  /** The caller keeps the check's time, and a thread of the scenario may hold the stream's lock. */
  private void print(String text) {
    if (lastPrint != null && lastPrint.isAlive()) {
      return;
    }
    Runnable print =
        () -> {
          out.print(text);
          out.flush();
        };
    var thread = new Thread(print, "jmmcheck-progress");
    lastPrint = thread;
    thread.setDaemon(true);
    thread.start();
    boolean interrupted = Thread.interrupted();
    try {
      thread.join(MILLIS_TO_PRINT);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static String describe(Progress progress) {
    long millis = progress.elapsed().toMillis();
    return String.format(
        Locale.ROOT,
        "%,d executions in %d s, %,d a second%s",
        progress.executions(),
        millis / 1000,
        progress.executions() * 1000 / millis,
        Double.isNaN(progress.share())
            ? ""
            : "; %d%% done, %s left"
                .formatted(
                    (int) (100 * progress.share()),
                    OutlookText.time(millis / 1000.0 * (1 / progress.share() - 1))));
  }

  @SuppressWarnings("SystemConsoleNull") // From JDK 22 to 24 there always is one, so it is asked.
  private static boolean hasConsole() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException before22) {
      return true;
    }
  }
}
