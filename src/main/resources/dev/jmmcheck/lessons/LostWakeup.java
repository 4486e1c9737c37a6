import dev.jmmcheck.Outcomes;
import dev.jmmcheck.memory.Fence;
import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.Threads;

/**
 * A lost wake-up
 *
 * <p>A sleeper and its waker can each miss the other's write.
 *
 * <p>A worker says that it is going to sleep, and takes a last look for a job. A submitter adds a
 * job, and wakes the worker if it is asleep. If threads took turns, one of them would notice the
 * other. But this is store buffering again: the worker sees no job, the submitter sees no sleeper,
 * and the job waits for ever.
 */
public class LostWakeup {
  /** Each thread writes and then reads, with only release and acquire. */
  static class Broken {
    final IntCell asleep = new IntCell(0);
    final IntCell jobs = new IntCell(0);
    volatile boolean woken;

    void worker() {
      asleep.setRelease(1);
      if (jobs.getAcquire() == 0) {
        while (!woken) {
          // Sleep.
        }
      }
      Outcomes.record("the job is done");
    }

    void submit() {
      jobs.setRelease(1);
      if (asleep.getAcquire() == 1) {
        woken = true;
      }
    }

    void run() {
      Threads.run(this::worker, this::submit);
    }
  }

  /** A full fence keeps each write before the read that follows it. */
  static class Repaired {
    final IntCell asleep = new IntCell(0);
    final IntCell jobs = new IntCell(0);
    volatile boolean woken;

    void worker() {
      asleep.setRelease(1);
      Fence.full();
      if (jobs.getAcquire() == 0) {
        while (!woken) {
          // Sleep.
        }
      }
      Outcomes.record("the job is done");
    }

    void submit() {
      jobs.setRelease(1);
      Fence.full();
      if (asleep.getAcquire() == 1) {
        woken = true;
      }
    }

    void run() {
      Threads.run(this::worker, this::submit);
    }
  }

  static void broken() {
    new Broken().run();
  }

  static void repaired() {
    new Repaired().run();
  }

  public static void main(String[] args) {
    broken();
  }
}
