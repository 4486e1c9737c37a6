package dev.jmmcheck.internal.runtime.buffering;

import static dev.jmmcheck.internal.graph.Graph.NONE;
import static dev.jmmcheck.internal.runtime.buffering.Counterparts.UNMATCHED;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Restriction;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.model.Consistency;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.trace.FutureValue;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tries a {@link Candidate} by running it. The events that the read does not lead to are given. The
 * read gets the later write's value, and its thread runs on until it has kept its promises. The
 * other threads then repeat their events up to that write.
 *
 * <p>Until then the run is no execution at all, so nothing that it does counts as a failure.
 */
final class CycleBuilder extends PartialRun {
  /** How a run has turned out. */
  enum Result {
    CLOSED,
    /** A promise depends on the read, or the model forbids the cycle. */
    IMPOSSIBLE,
    /** The engine could not run it. */
    UNKNOWN
  }

  /** How much longer than before the way to the promises may be. */
  private static final int MORE_EVENTS = 32;

  private final Candidate candidate;
  private final Graph old;
  private final Graph graph;
  private final Execution execution;
  private final Map<Long, FutureValue> objects;
  private final boolean rereadsAhead;
  private final Counterparts counterparts;
  private final Map<Integer, FutureValue> futureValues;
  private final Map<Integer, Long> ranks = new HashMap<>();

  /** Each pending read, with the old write whose counterpart it waits for. */
  private final Map<Integer, Integer> pending = new HashMap<>();

  private final Step scratch = new Step();
  private @Nullable LinkedSite site;
  private @Nullable Result result;
  private boolean hasRereadOlder;

  /**
   * Prepares one run.
   *
   * @param objects describes the candidate's objects, by their numbers
   * @param rereadsAhead whether a later read of the same location sees the new write even where
   *     coherence lets it keep its old one
   */
  static CycleBuilder of(
      Candidate candidate,
      Execution execution,
      Graph empty,
      Map<Long, FutureValue> objects,
      boolean rereadsAhead,
      Set<Counterparts.Pairing> refuted) {
    var given = new BitSet();
    for (int event = 0; event < candidate.graph().size(); event++) {
      given.set(event, !candidate.graph().causes(candidate.read(), event));
    }
    var copier = new Restriction();
    JustifiedGraph start = candidate.before().restrictedTo(given, copier, empty);
    return new CycleBuilder(
        candidate,
        start,
        new Counterparts(candidate, copier, empty, refuted),
        execution,
        objects,
        rereadsAhead);
  }

  private CycleBuilder(
      Candidate candidate,
      JustifiedGraph start,
      Counterparts counterparts,
      Execution execution,
      Map<Long, FutureValue> objects,
      boolean rereadsAhead) {
    super(start.graph());
    this.candidate = candidate;
    this.counterparts = counterparts;
    this.execution = execution;
    this.objects = objects;
    this.rereadsAhead = rereadsAhead;
    old = candidate.graph();
    graph = start.graph();
    futureValues = new HashMap<>(start.futureValues());
    for (int event = 0; event < old.size(); event++) {
      if (old.isWrite(event) && counterparts.of(event) != UNMATCHED) {
        ranks.put(counterparts.of(event), candidate.rankOf(event));
      }
    }
  }

  Map<Integer, FutureValue> futureValues() {
    return futureValues;
  }

  /** Is asked after the run. Only the read's own thread may have gone another way. */
  Result result(Consistency consistency) {
    if (result == Result.CLOSED) {
      return consistency.admitsWhole(graph) ? Result.CLOSED : Result.IMPOSSIBLE;
    } else if (result != null) {
      return result;
    } else if (execution.futureObjects.cannotFollow()
        || counterparts.of(candidate.read()) == UNMATCHED) {
      return Result.UNKNOWN;
    }
    return counterparts.isTurnOfReader() ? Result.IMPOSSIBLE : Result.UNKNOWN;
  }

  /** Whether the run has taken one variable for another, so that it has to be made again. */
  boolean hasMistakenVariable() {
    return counterparts.hasRefuted();
  }

  /** Whether a run in which later reads see the new write too would be another. */
  boolean hasRereadOlder() {
    return hasRereadOlder;
  }

  /** The graph of a run that has closed the cycle. */
  JustifiedGraph cycle() {
    Set<Justification> all = new LinkedHashSet<>();
    for (Justification each : candidate.before().justifications()) {
      all.add(justification(each.read(), each.write()));
    }
    for (int event = candidate.read(); event < old.size(); event++) {
      int source = old.isRead(event) && candidate.isRedone(event) ? old.source(event) : NONE;
      if (source != NONE && !candidate.isRedone(source) && !stillReads(event, source)) {
        all.add(justification(event, source));
      }
    }
    return new JustifiedGraph(graph, futureValues, List.copyOf(all));
  }

  @Override
  public boolean addsFutureReads() {
    return true;
  }

  @Override
  public boolean isAtFutureRead() {
    return true;
  }

  @Override
  public boolean isTurnOf(ScenarioThread thread) {
    int due = counterparts.isTurnOfReader() ? candidate.read() : counterparts.nextOfOthers();
    return due != NONE && old.thread(due) == counterparts.oldThreadOf(thread.id);
  }

  @Override
  public boolean needs(ScenarioThread thread) {
    int oldThread = counterparts.oldThreadOf(thread.id);
    return oldThread == old.thread(candidate.read())
        ? !counterparts.openPromises().isEmpty()
        : hasMore(old, oldThread, thread.position);
  }

  @Override
  public void beforeAdding(Step step, @Nullable Slot slot, LinkedSite at) {
    site = at;
  }

  @Override
  public int add(Step step) {
    boolean ofReader = counterparts.isTurnOfReader();
    int event = graph.add(step);
    int oldEvent = ofReader ? counterparts.findRedone(event) : counterparts.nextOfOthers();
    require(ofReader || old.site(oldEvent) == step.site, Result.UNKNOWN);
    // It shows only now if a promise has gone to the same field of another object.
    require(ofReader || counterparts.confirms(oldEvent, event), Result.IMPOSSIBLE);
    require(graph.size() <= old.size() + MORE_EVENTS, Result.UNKNOWN);
    if (graph.isWrite(event)) {
      write(event, oldEvent, oldEvent == NONE ? Long.MAX_VALUE : candidate.rankOf(oldEvent));
      return event;
    }
    if (oldEvent != NONE) {
      counterparts.match(oldEvent, event);
    }
    if (graph.isRead(event)) {
      read(event, oldEvent);
      return event;
    }
    require(graph.futureReads().admitNewest(NONE), Result.IMPOSSIBLE);
    graph.choose(oldEvent == NONE ? 0 : old.chosen(oldEvent));
    if (oldEvent != NONE && graph.kind(event) == EventKind.START) {
      counterparts.matchThread(old.otherThread(oldEvent), graph.otherThread(event));
    }
    return event;
  }

  @Override
  public void ranEvent(int event, @Nullable Slot slot, LinkedSite at) {
    if (counterparts.openPromises().isEmpty() && counterparts.nextOfOthers() == NONE) {
      throw end(pending.isEmpty() ? Result.CLOSED : Result.IMPOSSIBLE);
    }
  }

  /** A line that no execution has reached so far may keep a promise, and must be an event then. */
  @Override
  public void ranSilently(ScenarioThread thread, Slot slot, boolean writes) {
    LinkedSite writer = slot.writeSite;
    if (writes
        && writer != null
        && graph.futureReads().isPendingIn(thread.id)
        && counterparts.openPromises().stream()
            .anyMatch(
                promise ->
                    old.locationAt(promise).key() == slot.key()
                        && old.mode(promise) == Mode.PLAIN)) {
      throw execution.termination.restart(writer::track);
    }
  }

  private void read(int read, int oldRead) {
    int wanted = oldRead == NONE ? UNMATCHED : candidate.sourceOf(oldRead);
    boolean ofReader = oldRead == NONE || candidate.isRedone(oldRead);
    if (ofReader && !canRead(read, oldRead, wanted)) {
      wanted = UNMATCHED;
    }
    Location location = graph.locationAt(read);
    int source =
        wanted == UNMATCHED ? location.writeAt(location.writeCount()) : counterparts.of(wanted);
    long rank = wanted == UNMATCHED ? ranks.getOrDefault(source, 0L) : candidate.rankOf(wanted);
    if (ofReader && oldRead != candidate.read() && rereads(read, rank, wanted)) {
      wanted = candidate.write();
      source = counterparts.of(wanted);
      rank = candidate.rankOf(wanted);
    }
    int own = ofReader ? lastOwnWrite(read) : NONE;
    if (ranks.getOrDefault(own, 0L) > rank) {
      // An update that had failed, or had another place, now hides the source.
      source = own;
      rank = ranks.getOrDefault(own, 0L);
    }
    if (source == UNMATCHED) {
      readAhead(read, wanted);
    } else {
      require(
          (source == NONE || graph.locationOf(source) == graph.locationOf(read))
              && graph.futureReads().admitNewest(source),
          Result.IMPOSSIBLE);
      graph.readFrom(source);
    }
    boolean mayFail =
        (graph.shape(read) & Shape.MAY_FAIL) != 0 && graph.valueRead(read) == graph.expected(read);
    graph.choose(mayFail && oldRead != NONE ? old.chosen(oldRead) : 0);
    if (graph.updates(read)) {
      write(graph.addWriteHalf(scratch), writeHalfOf(oldRead), rank + 1);
    }
  }

  private int lastOwnWrite(int read) {
    int access = graph.earlierAccess(read);
    while (access != NONE
        && !(graph.isWrite(access) && graph.thread(access) == graph.thread(read))) {
      access = graph.earlierAccess(access);
    }
    return access;
  }

  /** Whether the old source is still there, or will be, and is of this read's location. */
  private boolean canRead(int read, int oldRead, int wanted) {
    if (wanted == UNMATCHED || wanted == NONE) {
      return wanted == NONE;
    }
    int source = counterparts.of(wanted);
    return source == UNMATCHED
        ? oldRead == candidate.read() || !candidate.isRedone(wanted)
        : graph.locationOf(source) == graph.locationOf(read);
  }

  /** Whether a later read of the same location has to see the new write too, or is meant to. */
  private boolean rereads(int read, long rank, int wanted) {
    int first = counterparts.of(candidate.read());
    if (graph.locationOf(first) != graph.locationOf(read)
        || rank >= candidate.rankOf(candidate.write())) {
      return false;
    }
    boolean mayKeep =
        wanted != UNMATCHED && (graph.mode(first) == Mode.PLAIN || graph.mode(read) == Mode.PLAIN);
    hasRereadOlder |= mayKeep;
    return rereadsAhead || !mayKeep;
  }

  private void readAhead(int read, int oldWrite) {
    long bits = candidate.valueOf(oldWrite);
    FutureValue value = isObject(read, bits) ? objects.get(bits) : FutureValue.ofBits(bits);
    require(!graph.mode(read).acquires(), Result.IMPOSSIBLE);
    OptionalLong now =
        value == null
            ? OptionalLong.empty()
            : execution.readsAhead.bitsOf(
                value, Shape.type(graph.shape(read)), Objects.requireNonNull(site));
    require(now.isPresent() && graph.futureReads().tryAdd(now.getAsLong()), Result.UNKNOWN);
    futureValues.put(read, value);
    pending.put(read, oldWrite);
  }

  private int writeHalfOf(int oldRead) {
    if (oldRead == candidate.access()) {
      return candidate.write();
    }
    return oldRead != NONE && old.updates(oldRead) ? oldRead + 1 : NONE;
  }

  private void write(int write, int oldWrite, long wantedRank) {
    Location location = graph.locationAt(write);
    int place = location.writeCount();
    long last = ranks.getOrDefault(location.writeAt(place), 0L);
    long rank =
        wantedRank == Long.MAX_VALUE
            ? Math.max(last, candidate.rankOf(candidate.write())) + (1L << Integer.SIZE)
            : wantedRank;
    while (place > 0 && ranks.getOrDefault(location.writeAt(place), 0L) > rank) {
      place--;
    }
    graph.placeAfter(place);
    ranks.put(write, rank);
    int counterpart = isRedone(oldWrite) ? promiseKeptBy(write, oldWrite) : oldWrite;
    if (counterpart == NONE) {
      return;
    }
    counterparts.match(counterpart, write);
    for (int read : List.copyOf(pending.keySet())) {
      if (pending.remove(read, counterpart)) {
        require(graph.locationOf(read) == graph.locationOf(write), Result.IMPOSSIBLE);
        require(graph.futureReads().tryBind(read), Result.UNKNOWN);
      }
    }
  }

  private boolean isRedone(int oldWrite) {
    return oldWrite == NONE || (oldWrite < old.size() && candidate.isRedone(oldWrite));
  }

  /** The old write that one of the read's thread stands for. Another line may keep a promise. */
  private int promiseKeptBy(int write, int oldWrite) {
    if (oldWrite != NONE && !counterparts.openPromises().contains(oldWrite)) {
      return oldWrite;
    }
    for (int promise : counterparts.openPromises()) {
      if ((oldWrite == NONE || promise == oldWrite)
          && counterparts.isOnSameVariable(promise, write)
          && hasSameValue(promise, write)) {
        return promise;
      }
    }
    return NONE;
  }

  private boolean hasSameValue(int promise, int write) {
    long before = old.operand(promise);
    long now = graph.operand(write);
    if (now == before || !isObject(write, before) || !isObject(write, now)) {
      return now == before;
    }
    // The given events keep their objects' numbers, and the other objects get new ones.
    return execution.heap.object(before) == null
        && Objects.equals(
            objects.get(before),
            execution.futureObjects.describe(Objects.requireNonNull(execution.heap.object(now))));
  }

  private boolean isObject(int access, long bits) {
    return bits != 0 && Shape.type(graph.shape(access)) == ValueType.REFERENCE;
  }

  private boolean stillReads(int oldRead, int oldSource) {
    int read = counterparts.of(oldRead);
    return read != UNMATCHED && graph.source(read) == counterparts.of(oldSource);
  }

  private Justification justification(int oldRead, int oldWrite) {
    return new Justification(
        counterparts.of(candidate.isRedone(oldRead) ? candidate.read() : oldRead),
        counterparts.of(oldWrite));
  }

  private void require(boolean condition, Result otherwise) {
    if (!condition) {
      throw end(otherwise);
    }
  }

  private Abandon end(Result how) {
    result = how;
    return execution.termination.end(Ending.BLOCKED);
  }
}
