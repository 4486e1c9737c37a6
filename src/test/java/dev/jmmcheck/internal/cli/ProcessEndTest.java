package dev.jmmcheck.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.CannotCheckException;
import dev.jmmcheck.Checker;
import dev.jmmcheck.internal.cli.CliTest.Run;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The process ends with its result, whatever locks stay held. */
class ProcessEndTest {
  @TempDir Path folder;

  /** Runs a command after a thread has taken the locks of the streams, which a hook waits for. */
  static final class WithLocksHeld {
    public static void main(String[] args) throws InterruptedException {
      var held = new CountDownLatch(1);
      Object endless =
          new Object() {
            @Override
            public String toString() {
              held.countDown();
              while (true) {
                LockSupport.park();
              }
            }
          };
      Object printsToo =
          new Object() {
            @Override
            public String toString() {
              System.err.printf("%s", endless);
              return "";
            }
          };
      new Thread(() -> System.out.printf("%s", printsToo)).start();
      held.await();
      Runtime.getRuntime().addShutdownHook(new Thread(System.err::flush));
      System.setProperty("jmmcheck.terminal", "true");
      Main.main(args);
    }
  }

  /** Prints after a check that is given up while one of its threads is inside the stream. */
  static final class PrintsAfterACheck {
    public static void main(String[] args) {
      try {
        Checker.create()
            .withoutTraces()
            .timeout(Duration.ofSeconds(3))
            .check(Scenarios.class, args[0]);
      } catch (CannotCheckException e) {
        // Any answer will do, as long as the stream is free afterwards.
      }
      for (Handler handler : Logger.getLogger("").getHandlers()) {
        handler.flush();
      }
      System.out.println("free");
    }
  }

  static final class Scenarios {
    static volatile int count;

    static void ends() {}

    static void refused() {
      System.exit(0);
    }

    static void takesLong() throws InterruptedException {
      System.out.println("running");
      Runnable adds =
          () -> {
            for (int i = 0; i < 30; i++) {
              count++;
            }
          };
      Thread other = new Thread(adds);
      other.start();
      adds.run();
      other.join();
    }

    static void meetInsideAStream() throws InterruptedException {
      meetInside(counts -> System.out.printf("%s", counts));
    }

    static void meetInsideALogHandler() throws InterruptedException {
      Logger logger = Logger.getLogger("");
      meetInside(counts -> logger.log(Level.INFO, "{0}", counts));
    }

    private static void meetInside(Consumer<Object> print) throws InterruptedException {
      Object counts =
          new Object() {
            @Override
            public String toString() {
              count++;
              return "";
            }
          };
      Runnable prints =
          () -> {
            count++;
            print.accept(counts);
          };
      Thread other = new Thread(prints);
      other.start();
      prints.run();
      other.join();
    }
  }

  private Jvm check(String scenario, String timeout) throws Exception {
    String target = Scenarios.class.getName() + "#" + scenario;
    return Jvm.start(
        folder, WithLocksHeld.class.getName(), "check", target, "--json", "--timeout", timeout);
  }

  @Test
  void afterAVerdict() throws Exception {
    assertThat(check("ends", "600").end().exited(0).field("verdict")).isEqualTo("verified");
  }

  @Test
  void afterARefusal() throws Exception {
    check("refused", "600").end().refused("System.exit");
  }

  @Test
  void atTheTimeLimit() throws Exception {
    Run run = check("takesLong", "3").end().exited(ExitCode.INCOMPLETE);

    assertThat(run.field("verdict")).isEqualTo("incomplete");
    assertThat(run.out()).contains("--timeout");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onSigterm() throws Exception {
    Jvm jvm = check("takesLong", "600");
    while (jvm.process().isAlive() && !jvm.read("err").contains("running")) {
      Thread.sleep(20);
    }
    jvm.process().destroy();

    assertThat(jvm.end().exited(ExitCode.INCOMPLETE).field("verdict")).isEqualTo("incomplete");
  }

  @ParameterizedTest
  @ValueSource(strings = {"meetInsideAStream", "meetInsideALogHandler"})
  void aCheckThatIsGivenUpLeavesNoLockHeld(String scenario) throws Exception {
    Run run = Jvm.start(folder, PrintsAfterACheck.class.getName(), scenario).end().exited(0);

    assertThat(run.out()).contains("free");
  }
}
