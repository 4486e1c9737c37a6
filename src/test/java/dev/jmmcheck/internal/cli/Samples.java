package dev.jmmcheck.internal.cli;

/** Source code for the commands to compile. */
final class Samples {
  /** With the argument "fixed" it has 2 executions; with any other it loses an update. */
  static final String COUNTER =
      """
      import dev.jmmcheck.Outcomes;
      import dev.jmmcheck.memory.IntCell;
      import dev.jmmcheck.memory.Threads;

      public class Counter {
        public static void main(String[] args) {
          var count = new IntCell();
          Runnable add = args[0].equals("fixed")
              ? () -> count.getAndAdd(1)
              : () -> count.setVolatile(count.getVolatile() + 1);
          Threads.run(add, add);
          System.out.println("chatter");
          Outcomes.record(count.getVolatile(), "café");
          assert count.getVolatile() == 2 : "lost an update";
        }

        int plain;

        void race() {
          Threads.run(() -> plain = 1, () -> plain = 2);
        }

        static class Inner {
          static void main() {}
        }
      }
      """;

  private Samples() {}
}
