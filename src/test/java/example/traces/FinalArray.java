package example.traces;

import dev.jmmcheck.memory.Threads;

/** Publishes an array by a race, and fails once a reader sees what the constructor put in it. */
public final class FinalArray {
  private Holder holder;

  public void throughFinal() {
    Threads.run(
        () -> holder = new Holder(),
        () -> {
          Holder seen = holder;
          assert seen == null || seen.frozen[0] != 42;
        });
  }

  public void throughPlain() {
    Threads.run(
        () -> holder = new Holder(),
        () -> {
          Holder seen = holder;
          int[] loose = seen == null ? null : seen.loose;
          assert loose == null || loose[0] != 42;
        });
  }

  private static final class Holder {
    private final int[] frozen = {42};
    private int[] loose = {42};
  }
}
