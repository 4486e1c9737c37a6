package example.existing;

import static dev.jmmcheck.ViolationKind.ASSERTION;
import static dev.jmmcheck.ViolationKind.DATA_RACE;
import static example.existing.Tasks.start;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.jmmcheck.Outcomes;
import dev.jmmcheck.junit.ModelCheck;

/** A thread's name and its handler are volatile. */
class ThreadSettingsTest {
  int data;

  @ModelCheck(outcomes = {"Thread-0", "renamed"})
  void aNameMayBeReadWhileItIsSet() {
    Outcomes.record(start(() -> Thread.currentThread().setName("renamed")).getName());
  }

  @ModelCheck
  void aNamePublishes() {
    if (start(this::writeAndRename).getName().equals("renamed")) {
      assertEquals(1, data);
    }
  }

  @ModelCheck(expect = DATA_RACE)
  void theOldNameDoesNot() {
    if (!start(this::writeAndRename).getName().equals("renamed")) {
      data++;
    }
  }

  @ModelCheck(outcomes = {"first", "second"})
  void aHandlerMayBeReplacedWhileTheThreadRuns() {
    var thread = new Thread(() -> data /= data);
    thread.setUncaughtExceptionHandler((failed, thrown) -> Outcomes.record("first"));
    thread.start();
    thread.setUncaughtExceptionHandler((failed, thrown) -> Outcomes.record("second"));
  }

  @ModelCheck(expect = ASSERTION)
  void oneThatIsSetAfterTheStartMayBeLate() {
    Thread.setDefaultUncaughtExceptionHandler((failed, thrown) -> assertEquals(null, thrown));
    var thread = new Thread(() -> data /= data);
    thread.start();
    thread.setUncaughtExceptionHandler((failed, thrown) -> {});
  }

  @ModelCheck(outcomes = "Thread-0 named Thread-1")
  void onlyUnnamedThreadsAreNumbered() {
    Outcomes.record(
        new Thread().getName()
            + " "
            + new Thread("named").getName()
            + " "
            + new Thread().getName());
  }

  private void writeAndRename() {
    data = 1;
    Thread.currentThread().setName("renamed");
  }
}
