import java.io.PrintWriter;
import java.io.StringWriter;

/**
 * Takes one step for each line of a stack trace, as a logger does. On a JVM a thread's depth is the
 * same in every run.
 */
public class StackTraceLines {
  static volatile int turn, lines;

  static void log() {
    StringWriter text = new StringWriter();
    new Exception().printStackTrace(new PrintWriter(text));
    for (String line : text.toString().split("\n")) lines++;
    turn = 1;
  }

  public static void main(String[] args) throws InterruptedException {
    Thread logger = new Thread(StackTraceLines::log);
    logger.start();
    logger.join();
    Thread other =
        new Thread(
            () -> {
              turn++;
              turn++;
              turn++;
            });
    other.start();
    turn++;
    turn++;
    turn++;
    other.join();
  }
}
