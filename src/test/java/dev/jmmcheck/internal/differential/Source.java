package dev.jmmcheck.internal.differential;

import java.util.ArrayList;
import java.util.List;

/** Writes a program as a Java file, which {@code jmmcheck check} takes as it is. */
final class Source {
  static final String CLASS = "Program";

  private static final String FILE =
      """
      import static java.util.concurrent.TimeUnit.*;
      import java.util.*;
      import java.util.concurrent.*;
      import java.util.concurrent.atomic.*;
      import java.util.concurrent.locks.*;
      public class Program {
      %s
        public static void main(String[] args) throws Exception {
      %s    see("@main", "ends");
        }
        interface Body { void run() throws Exception; }
        static void run(String label, Body body) {
          try { body.run(); see(label, "done"); }
          catch (Exception | LinkageError e) { see(label, e.getClass().getSimpleName()); }
        }
        static <T> T see(String label, T value) { dev.jmmcheck.Outcomes.record(label, value); return value; }
        public static void asDaemon() {
          Thread main = new Thread(() -> { try { main(null); } catch (Exception e) { throw new AssertionError(e); } });
          main.setDaemon(true);
          main.start();
        }
      }
      """;

  private int operations;
  private int labels;

  private Source() {}

  static String of(RandomProgram program) {
    return new Source().write(program.threads());
  }

  private String write(List<List<Operation>> threads) {
    var main = new StringBuilder();
    List<String> started = new ArrayList<>();
    for (int i = 1; i < threads.size(); i++) {
      if (i == RandomProgram.TARGET || !threads.get(i).isEmpty()) {
        String name = "t" + i;
        started.add(name);
        main.append(
            "%s = new Thread(() -> run(\"@%s\", () -> {%s}));\n"
                .formatted(name, name, block(threads.get(i))));
      }
    }
    String own = threads.get(0).isEmpty() ? "" : block(threads.get(0));
    List<String> joined = new ArrayList<>(started);
    if (Declarations.mentions(main + own, "late")) {
      joined.add("late");
      main.append("late = new Thread(() -> { tickets.incrementAndGet();");
      main.append(" see(\"@late\", Thread.interrupted()); });\n");
    }
    started.forEach(name -> main.append(name).append(".start();\n"));
    if (!own.isEmpty()) {
      main.append("run(\"@t0\", () -> {").append(own).append("});\n");
    }
    if (!own.isEmpty()
        && main.indexOf("currentThread().interrupt()") >= 0
        && Declarations.mentions(own, "(future|part|async|onePool|twoPool|List)")) {
      // The main thread may have run another thread's callback or task, and so interrupted itself.
      main.append("see(\"@interrupted\", Thread.interrupted());\n");
    }
    joined.forEach(name -> main.append(name).append(".join();\n"));
    for (String pool :
        List.of(
            "fixedPool",
            "singlePool",
            "cachedPool",
            "timers",
            "twoTimers",
            "growingPool",
            "shrinkingPool",
            "handOffPool",
            "hookedPool",
            "onePool",
            "twoPool")) {
      if (Declarations.mentions(main.toString(), pool)) {
        main.append(
            "%s.shutdown(); %s.awaitTermination(Long.MAX_VALUE, DAYS);\n".formatted(pool, pool));
      }
    }
    List<String> members = new ArrayList<>(Declarations.neededBy(main.toString()));
    members.add("static Thread " + String.join(", ", joined) + ";");
    return FILE.formatted(
        String.join("\n", members).indent(2).stripTrailing(), main.toString().indent(4));
  }

  private String block(List<Operation> body) {
    var lines = new StringBuilder();
    body.forEach(operation -> lines.append(line(operation)).append('\n'));
    return body.isEmpty() ? " " : "\n" + lines.toString().indent(2);
  }

  private String line(Operation operation) {
    String[] pieces =
        operation.template().code().replace("#", String.valueOf(++operations)).split("@");
    var line = new StringBuilder(pieces[0]);
    for (int i = 1; i < pieces.length; i++) {
      line.append("\"@").append(++labels).append('"').append(pieces[i]);
    }
    return line.toString().replace(" BODY ", block(operation.body()));
  }
}
