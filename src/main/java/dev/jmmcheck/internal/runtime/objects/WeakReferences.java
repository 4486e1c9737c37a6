package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.threads.Failure;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Violation.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the real collector from clearing a reference during a run, which would make the run differ
 * from its re-run. A failure that a collection might have averted is refused, not reported.
 */
public final class WeakReferences {
  /** A run that asks this often is waiting for a collection, and counts its tries. */
  private static final int MAX_REQUESTS = 1_000;

  private final Linker linker;
  private final RunState run;
  private final Termination termination;
  private final List<Object> referents = new ArrayList<>();
  private boolean read;
  private int requests;
  private @Nullable SourceLine firstRequest;

  public WeakReferences(Linker linker, RunState run, Termination termination) {
    this.linker = linker;
    this.run = run;
    this.termination = termination;
  }

  public void reset() {
    referents.clear();
    read = false;
    requests = 0;
    firstRequest = null;
  }

  /** Holds an object strongly until the next run. */
  public void keepReachable(@Nullable Object referent) {
    if (referent != null) {
      referents.add(referent);
    }
  }

  /** Says that the current thread reads what a collection could change. */
  public void noteRead() {
    read = true;
    ScenarioThread self = run.current();
    self.noteRead();
    self.threadState().collectorTick = self.tick;
  }

  /** Takes the place of {@code System.gc}. */
  public void requestCollection() {
    run.current().noteRead();
    if (firstRequest == null) {
      firstRequest = SourceLines.of(linker.engineSite("gc"));
    }
    if (++requests > MAX_REQUESTS) {
      throw termination.refuse(refusalAt(firstRequest));
    }
  }

  /** Refuses the failure of a run that may have counted on the collector. */
  public void requireIndependenceOf(Failure failure) {
    boolean waits = failure.kind() == Kind.DEADLOCK || failure.kind() == Kind.LIVELOCK;
    if (firstRequest != null && (waits || (read && failure.kind() == Kind.ASSERTION))) {
      throw refusalAt(firstRequest);
    }
    for (int id : failure.threads()) {
      ThreadState state = run.thread(id).threadState;
      if (waits && state != null && state.waitForCollector != null) {
        throw refusalAt(state.waitForCollector);
      }
    }
  }

  private static Refusal refusalAt(SourceLine line) {
    return new Refusal(
        line
            + ": code that counts on garbage collection cannot be checked: no execution collects an object; clear or enqueue the reference yourself");
  }
}
