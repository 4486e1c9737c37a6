package dev.jmmcheck.junit;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.IntegerValue;
import com.sun.jdi.Location;
import com.sun.jdi.StackFrame;
import com.sun.jdi.ThreadReference;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.ListeningConnector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.LocatableEvent;
import com.sun.jdi.event.StepEvent;
import com.sun.jdi.event.VMDisconnectEvent;
import com.sun.jdi.request.EventRequest;
import com.sun.jdi.request.StepRequest;
import dev.jmmcheck.Checker;
import dev.jmmcheck.Engine;
import dev.jmmcheck.Model;
import example.debugging.Mailbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Does what an IDE does: attaches to a test's JVM, stops at a breakpoint, looks and steps. */
class DebuggerTest {
  private static final Path SOURCE = Path.of("src/test/java/example/debugging/Mailbox.java");

  /** Past the test's time limits of a second, and the two more that a search gets to wind up. */
  private static final long PAUSE_MILLIS = 3500;

  private static final long PATIENCE_MILLIS = 120_000;

  private final List<String> stops = new ArrayList<>();

  @TempDir Path folder;

  @Test
  void stopsInTheUsersSourceAndShowsTheStaleValue() throws Exception {
    Checker.create()
        .model(Model.JMM)
        .engine(Engine.EMBEDDED)
        .traces(folder)
        .check(Mailbox.class, "delivers");
    int line = Files.readAllLines(SOURCE).indexOf("      int seen = letter.getOpaque();") + 1;
    ListeningConnector connector =
        Bootstrap.virtualMachineManager().listeningConnectors().stream()
            .filter(each -> each.name().equals("com.sun.jdi.SocketListen"))
            .findFirst()
            .orElseThrow();
    var settings = connector.defaultArguments();
    settings.get("localAddress").setValue("127.0.0.1");
    settings.get("timeout").setValue(String.valueOf(PATIENCE_MILLIS));
    String address = connector.startListening(settings);
    Path output = folder.resolve("output.txt");
    Process test =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-agentlib:jdwp=transport=dt_socket,suspend=y,address=127.0.0.1"
                    + address.substring(address.lastIndexOf(':')),
                "-Djmmcheck.replay=" + folder.resolve("example.debugging.Mailbox.delivers.json"),
                "-cp",
                System.getProperty("java.class.path"),
                Mailbox.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      debug(connector.accept(settings), line);
      test.waitFor();
    } finally {
      connector.stopListening(settings);
      test.destroyForcibly();
    }

    assertThat(stops)
        .containsExactly(
            "thread-2 in receive:" + line,
            "thread-2 in receive:" + (line + 1) + " seen=7",
            "thread-2 in receive:" + (line + 2) + " seen=7 doubled=14");
    assertThat(output)
        .content()
        .contains("in the replayed execution", "expected: <84> but was: <14>")
        .doesNotContain("Timeout", "incomplete", "must not run");
  }

  private void debug(VirtualMachine vm, int line) throws Exception {
    var prepared = vm.eventRequestManager().createClassPrepareRequest();
    prepared.addClassFilter(Mailbox.class.getName());
    prepared.enable();
    while (true) {
      EventSet events = vm.eventQueue().remove(PATIENCE_MILLIS);
      assertThat(events).as("the next event after %s", stops).isNotNull();
      for (Event event : events) {
        if (event instanceof VMDisconnectEvent) {
          return;
        } else if (event instanceof ClassPrepareEvent loaded) {
          for (Location location : loaded.referenceType().locationsOfLine(line)) {
            enable(vm.eventRequestManager().createBreakpointRequest(location));
          }
        } else if (event instanceof BreakpointEvent || event instanceof StepEvent) {
          stopped(vm, (LocatableEvent) event);
        }
      }
      events.resume();
    }
  }

  private void stopped(VirtualMachine vm, LocatableEvent event) throws Exception {
    ThreadReference thread = event.thread();
    StackFrame frame = thread.frame(0);
    var stop =
        new StringBuilder(
            thread.name()
                + " in "
                + frame.location().method().name()
                + ":"
                + frame.location().lineNumber());
    for (var local : frame.visibleVariables()) {
      stop.append(' ')
          .append(local.name())
          .append('=')
          .append(((IntegerValue) frame.getValue(local)).value());
    }
    stops.add(stop.toString());
    if (event instanceof BreakpointEvent) {
      Thread.sleep(PAUSE_MILLIS);
      enable(
          vm.eventRequestManager()
              .createStepRequest(thread, StepRequest.STEP_LINE, StepRequest.STEP_OVER));
    } else if (stops.size() == 3) {
      event.request().disable();
    }
  }

  /** Only the one thread stops, so that whatever keeps time runs on. */
  private static void enable(EventRequest request) {
    request.setSuspendPolicy(EventRequest.SUSPEND_EVENT_THREAD);
    request.enable();
  }
}
