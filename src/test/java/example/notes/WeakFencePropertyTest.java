package example.notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.Checker;
import dev.jmmcheck.Outcomes;
import dev.jmmcheck.Result;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * A load may sink below a storeStoreFence, and a store may rise above a loadLoadFence. Wherever
 * that gives a random program a new outcome, the program as written must have the note.
 *
 * <p>A step is two letters, for what it does and to which cell: loads are r (plain), o (opaque) and
 * a (acquire), and stores w (plain), p (opaque) and l (release). The fences are SS and LL.
 */
@Tag("large")
class WeakFencePropertyTest {
  private static final int PROGRAMS = 200;
  private static final Checker CHECKER = Checker.create().allowRaces().workers(1).withoutTraces();

  @Test
  void noOutcomeOfAMovedAccessGoesUnnoted() {
    var random = new Random(1);
    int widened = 0;
    int unnoted = 0;
    for (int i = 0; i < PROGRAMS; i++) {
      String program = chain(random);
      String moved =
          program.replaceAll("(([ro]\\d )+)SS ", "SS $1").replaceAll("LL (([wp]\\d )+)", "$1LL ");
      Result written = check(program);
      if (!written.outcomes().keySet().containsAll(check(moved).outcomes().keySet())) {
        widened++;
        assertThat(written.notes()).as(program).contains("weak-fence");
      }
      unnoted += written.notes().contains("weak-fence") ? 0 : 1;
    }
    assertThat(widened).isPositive();
    assertThat(unnoted).isPositive();
  }

  /** Each thread may take a flag from the one before, and all use cell 0. */
  private static String chain(Random random) {
    var threads = new StringJoiner("|");
    int count = 2 + random.nextInt(2);
    for (int thread = 0; thread < count; thread++) {
      var steps = new StringBuilder();
      if (thread > 0) {
        steps.append(pick(random, "o# LL ", "r# LL ", "a# ").replace("#", "" + thread));
      }
      for (int left = 1 + random.nextInt(2); left > 0; left--) {
        steps.append(pick(random, "r0 ", "o0 ", "o0 ", "a0 ", "w0 ", "p0 ", "p0 ", "l0 "));
      }
      if (thread < count - 1) {
        steps.append(pick(random, "SS p# ", "SS w# ", "l# ").replace("#", "" + (thread + 1)));
      }
      threads.add(steps);
    }
    return threads.toString();
  }

  private static String pick(Random random, String... options) {
    return options[random.nextInt(options.length)];
  }

  private static Result check(String program) {
    return CHECKER.check(WeakFencePropertyTest.class, "run", program).assertVerified();
  }

  void run(String program) {
    IntCell[] cells = {new IntCell(), new IntCell(), new IntCell()};
    String[] threads = program.split("\\|", -1);
    int[] seen = new int[threads.length];
    Runnable[] tasks = new Runnable[threads.length];
    for (int i = 0; i < tasks.length; i++) {
      int thread = i;
      char[] steps = threads[thread].toCharArray();
      tasks[thread] = () -> seen[thread] = take(steps, cells, 1 + 3 * thread);
    }
    Threads.run(tasks);
    Outcomes.record(Arrays.toString(seen) + cells[0].getPlain());
  }

  /** Returns the values that it has loaded, as digits. */
  private static int take(char[] steps, IntCell[] cells, int firstValue) {
    int seen = 0;
    int value = firstValue;
    for (int at = 0; at < steps.length; at += 3) {
      int cell = steps[at + 1] - '0';
      switch (steps[at]) {
        case 'r' -> seen = 10 * seen + cells[cell].getPlain();
        case 'o' -> seen = 10 * seen + cells[cell].getOpaque();
        case 'a' -> seen = 10 * seen + cells[cell].getAcquire();
        case 'w' -> cells[cell].setPlain(value++);
        case 'p' -> cells[cell].setOpaque(value++);
        case 'l' -> cells[cell].setRelease(value++);
        case 'S' -> VarHandle.storeStoreFence();
        default -> VarHandle.loadLoadFence();
      }
    }
    return seen;
  }
}
