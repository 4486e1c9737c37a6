package dev.jmmcheck.internal.report.analysis;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.report.analysis.StaleReads.StaleRead;
import dev.jmmcheck.internal.trace.SourceLine;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import dev.jmmcheck.internal.trace.TraceLocation;
import dev.jmmcheck.internal.trace.Violation;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the well-known shapes of failure in a trace. */
public record Patterns(Trace trace) {
  /** A read, a write of another thread after it, and the reader's write over that. */
  public record LostUpdate(int read, int lost, int write) {}

  public boolean waitsOnPlainReads() {
    List<Integer> waits = trace.violation().events();
    return trace.violation().kind() == Violation.Kind.LIVELOCK
        && !waits.isEmpty()
        && waits.stream().allMatch(id -> event(id).mode() == Mode.PLAIN);
  }

  /** Whether writes are listed in coherence order. With no stale read, that is an interleaving. */
  public boolean isInterleaving() {
    Map<TraceLocation, Integer> places = new HashMap<>();
    for (TraceEvent event : trace.events()) {
      Integer place = event.coherence();
      Integer before = place == null ? null : places.put(event.location(), place);
      if (place != null && before != null && before > place) {
        return false;
      }
    }
    return true;
  }

  /** A write of another thread that is newer than what the read returned. */
  public Optional<Integer> newerWrite(int read) {
    return IntStream.range(0, trace.events().size())
        .filter(id -> sameLocation(id, read) && event(id).thread() != event(read).thread())
        .filter(id -> StaleReads.place(trace, id) > placeRead(read))
        .boxed()
        .findFirst();
  }

  public Optional<Integer> earlierReadOfNewerValue(int read) {
    return IntStream.range(0, read)
        .filter(id -> sameLocation(id, read) && event(id).thread() == event(read).thread())
        .filter(id -> placeRead(id) > placeRead(read))
        .boxed()
        .findFirst();
  }

  /**
   * The other half of store buffering: the writer's later read misses the reader's earlier write.
   */
  public Optional<StaleRead> mirrorOf(int missed, int read) {
    Map<TraceLocation, Integer> ownWrites = new HashMap<>();
    for (int id = 0; id < read; id++) {
      if (event(id).thread() == event(read).thread()
          && event(id).coherence() != null
          && !event(id).setup()) {
        ownWrites.put(event(id).location(), id);
      }
    }
    for (int id = missed + 1; id < trace.events().size(); id++) {
      Integer write = ownWrites.get(event(id).location());
      if (event(id).thread() == event(missed).thread()
          && event(id).kind() == Kind.READ
          && write != null
          && StaleReads.place(trace, write) > placeRead(id)) {
        return Optional.of(new StaleRead(id, write));
      }
    }
    return Optional.empty();
  }

  /**
   * The other half of IRIW: a thread sees the missed write, then misses one that the reader saw.
   */
  public Optional<StaleRead> oppositeViewOf(int missed, int read) {
    Map<TraceLocation, Integer> seenWrites = new HashMap<>();
    for (int id = 0; id < read; id++) {
      Integer source = event(id).readsFrom();
      if (event(id).thread() == event(read).thread() && source != null) {
        seenWrites.put(event(id).location(), source);
      }
    }
    Set<Integer> witnesses = new HashSet<>();
    for (int id = missed + 1; id < trace.events().size(); id++) {
      Integer write = seenWrites.get(event(id).location());
      if (Objects.equals(event(id).readsFrom(), missed)) {
        witnesses.add(event(id).thread());
      } else if (witnesses.contains(event(id).thread())
          && event(id).kind() == Kind.READ
          && write != null
          && StaleReads.place(trace, write) > placeRead(id)) {
        return Optional.of(new StaleRead(id, write));
      }
    }
    return Optional.empty();
  }

  /** Whether the check gave this access a mode that its source does not have. */
  public boolean isOverridden(int id) {
    TraceEvent event = event(id);
    SourceLine source = event.source();
    return source != null
        && trace.semantics().overrides().stream()
            .anyMatch(
                override ->
                    override.className().equals(source.className())
                        && override.methodName().equals(source.methodName())
                        && override.operation().equals(event.operation())
                        && override.mode() == event.mode());
  }

  /** The last one of an interleaving. */
  public Optional<LostUpdate> lostUpdate() {
    Map<List<?>, Integer> lastAccesses = new HashMap<>();
    Map<TraceLocation, Integer> lastWrites = new HashMap<>();
    LostUpdate found = null;
    for (int id = 0; id < trace.events().size(); id++) {
      TraceEvent event = event(id);
      TraceLocation location = event.location();
      if (location == null || Accesses.isMonitor(event) || Accesses.isLibraryCall(event)) {
        continue;
      }
      Integer read = lastAccesses.put(List.of(event.thread(), location), id);
      Integer lost = event.kind() == Kind.READ ? null : lastWrites.put(location, id);
      if (event.kind() == Kind.WRITE
          && read != null
          && lost != null
          && event(read).kind() == Kind.READ
          && read < lost) {
        found = new LostUpdate(read, lost, id);
      }
    }
    return Optional.ofNullable(found);
  }

  private int placeRead(int id) {
    return StaleReads.place(trace, event(id).readsFrom());
  }

  private boolean sameLocation(int one, int other) {
    return Objects.equals(event(one).location(), event(other).location());
  }

  private TraceEvent event(int id) {
    return trace.events().get(id);
  }
}
