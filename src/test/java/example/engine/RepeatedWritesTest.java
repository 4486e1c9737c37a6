package example.engine;

import static dev.jmmcheck.Engine.EMBEDDED;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/** What a failed try wrote stays if the next try ends before it writes again. */
class RepeatedWritesTest {
  final IntCell state = new IntCell();

  static final class Client {
    boolean tried;
  }

  @ModelCheck(
      engine = EMBEDDED,
      outcomes = {"true", "false"})
  void aCallThrowsBeforeTheWrite() {
    whileCancelled(() -> Outcomes.record(hasTried(true)));
  }

  @ModelCheck(
      engine = EMBEDDED,
      outcomes = {"true", "false"})
  void aDivisionDoesSoToo() {
    whileCancelled(() -> Outcomes.record(hasTried(false)));
  }

  @ModelCheck(engine = EMBEDDED, outcomes = "true")
  void anExceptionAfterTheWriteChangesNothing() {
    whileCancelled(
        () -> {
          var client = new Client();
          try {
            writeThenCheck(client);
          } catch (IllegalStateException e) {
            Outcomes.record(client.tried);
          }
        });
  }

  private void whileCancelled(Runnable task) {
    Threads.run(task, () -> state.setVolatile(1));
  }

  private boolean hasTried(boolean byCall) {
    var client = new Client();
    try {
      checkThenWrite(client, byCall);
    } catch (IllegalStateException | ArithmeticException e) {
      return client.tried;
    }
    throw new AssertionError("only an exception ends the loop");
  }

  private void checkThenWrite(Client client, boolean byCall) {
    int left;
    do {
      left = byCall ? failIfCancelled() : 1 / (1 - state.getVolatile());
      client.tried = true;
    } while (left > 0);
  }

  private void writeThenCheck(Client client) {
    do {
      client.tried = true;
    } while (failIfCancelled() > 0);
  }

  private int failIfCancelled() {
    if (state.getVolatile() == 1) {
      throw new IllegalStateException("cancelled");
    }
    return 1;
  }
}
