package example.debugging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import org.junit.jupiter.api.Timeout;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

/** A user's test with a stale read, and with every kind of time limit. */
public class Mailbox {
  private final IntCell letter = new IntCell(7);
  private final IntCell flag = new IntCell();

  @ModelCheck(timeout = 1)
  @Timeout(1)
  void delivers() {
    Threads.run(this::send, this::receive);
  }

  @ModelCheck
  void isUnrelated() {
    throw new AssertionError("a replay of another test must not run this one");
  }

  private void send() {
    letter.setOpaque(42);
    flag.setOpaque(1);
  }

  private void receive() {
    if (flag.getOpaque() == 1) {
      int seen = letter.getOpaque();
      int doubled = 2 * seen;
      assertEquals(84, doubled);
    }
  }

  /** Runs the tests of this class. */
  public static Events run() {
    return EngineTestKit.engine("junit-jupiter")
        .selectors(selectClass(Mailbox.class))
        .execute()
        .testEvents();
  }

  /** Prints their failures, for a debugger in another JVM. */
  public static void main(String[] args) {
    run().failed().stream()
        .forEach(
            event ->
                System.out.println(
                    event
                        .getRequiredPayload(TestExecutionResult.class)
                        .getThrowable()
                        .orElseThrow()));
  }
}
