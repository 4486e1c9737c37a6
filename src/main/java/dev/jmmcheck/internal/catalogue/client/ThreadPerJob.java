package dev.jmmcheck.internal.catalogue.client;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.memory.IntCell;
import dev.jmmcheck.memory.RefCell;
import dev.jmmcheck.memory.Spin;
import dev.jmmcheck.memory.Threads;
import java.util.ArrayList;
import java.util.List;

/**
 * A parent executor that orders as little as any can: each job has a thread of its own, and comes
 * after nothing but its submission.
 */
final class ThreadPerJob {
  private final IntCell submitted = new IntCell();
  private final List<RefCell<Runnable>> mailboxes = new ArrayList<>();

  ThreadPerJob(int jobs) {
    for (int i = 0; i < jobs; i++) {
      mailboxes.add(new RefCell<>());
    }
  }

  void submit(Runnable job) {
    // The increment does not release, so it does not order the submitters.
    mailboxes.get(submitted.getAndAddAcquire(1)).setRelease(job);
  }

  /** Runs the submitters beside the jobs' threads, until all have ended. */
  void runWith(Runnable[] submitters) {
    Runnable[] threads = new Runnable[submitters.length + mailboxes.size()];
    for (int i = 0; i < submitters.length; i++) {
      threads[i] = submitters[i];
    }
    for (int i = 0; i < mailboxes.size(); i++) {
      RefCell<Runnable> mailbox = mailboxes.get(i);
      threads[submitters.length + i] =
          () -> {
            Spin.until(() -> mailbox.getAcquire() != null);
            requireNonNull(mailbox.getPlain()).run();
          };
    }
    Threads.run(threads);
  }
}
