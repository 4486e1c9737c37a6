package dev.jmmcheck.internal.runtime.replay;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.model.Consistency;
import dev.jmmcheck.internal.model.Races;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.events.ReadsAhead;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Script;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.search.Exploration;
import dev.jmmcheck.internal.trace.FutureValue;
import dev.jmmcheck.internal.trace.Spelling;
import dev.jmmcheck.internal.trace.Trace;
import dev.jmmcheck.internal.trace.TraceEvent;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import dev.jmmcheck.internal.trace.TraceLocation;
import dev.jmmcheck.internal.trace.Violation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Builds the graph that a trace describes, as the scenario runs. Nothing in the trace is trusted:
 * each event must be what the code does next, and the model must allow what it reads.
 */
final class Guide extends Script implements Exploration {
  private final Termination termination;
  private final ReadsAhead ahead;
  private final Trace trace;
  private final boolean byteByByte;
  private final boolean hasStandstill;
  private final Consistency consistency;
  private final Graph graph;
  private final Transcript transcript;
  private final Step scratch = new Step();

  /** The ids of the events to run, and by thread the id of its last. */
  private final List<Integer> ids = new ArrayList<>();

  private final Map<Integer, Integer> lastIds = new HashMap<>();
  private final Set<Integer> runToEnd = new HashSet<>();

  /** The threads of an older trace that race on a whole object, and so have steps still to make. */
  private final Set<Integer> racingInJdk = new HashSet<>();

  private final Map<Integer, Integer> writeOfId = new HashMap<>();
  private final Map<Integer, Integer> coherenceOfWrite = new HashMap<>();
  private final Map<Integer, Slot> slotOfId = new HashMap<>();
  private final Set<Slot> boundSlots = new HashSet<>();
  private final Map<Integer, String> nextSteps = new HashMap<>();

  /** By the id of a later write, the reads that wait for it. */
  private final Map<Integer, List<Integer>> futureReaders = new HashMap<>();

  private @Nullable LinkedSite nextSite;
  private int done;
  private boolean addsUnlisted;
  private int racingAccess = NONE;
  private String doing = "";

  Guide(Execution execution, Trace trace, boolean byteByByte) {
    this.byteByByte = byteByByte;
    termination = execution.termination;
    ahead = execution.readsAhead;
    transcript = new Transcript(execution.run, execution.phase, execution.heap);
    this.trace = trace;
    hasStandstill = trace.events().stream().anyMatch(TraceEvent::isStandstill);
    consistency = new Consistency(trace.semantics().model());
    graph = consistency.newGraph();

    for (int id = 0; id < trace.events().size(); id++) {
      TraceEvent event = trace.events().get(id);
      if (isWholeObjectAccess(event)) {
        if (trace.violation().events().contains(id)) {
          racingInJdk.add(event.thread());
        }
      } else if (!event.setup()) {
        ids.add(id);
        lastIds.put(event.thread(), id);
        if (event.kind() == Kind.JOIN) {
          runToEnd.add(event.otherThread());
        }
      }
    }
    if (trace.violation().kind() != Violation.Kind.DATA_RACE) {
      runToEnd.addAll(trace.violation().threads());
    }
  }

  /** The fields whose plain accesses the trace lists. Those to other fields just run. */
  static Set<String> fieldsOf(Trace trace) {
    Set<String> fields = new HashSet<>();
    for (TraceEvent event : trace.events()) {
      TraceLocation location = event.location();
      if (location != null && !event.setup()) {
        fields.add(location.field());
      }
    }
    return fields;
  }

  Transcript transcript() {
    return transcript;
  }

  boolean isFinished() {
    return done == ids.size();
  }

  /** The thread whose event is due. */
  int dueThread() {
    return due().thread();
  }

  /** What a thread that waits for its turn would do next. */
  String nextStepOf(ScenarioThread thread) {
    return nextSteps.getOrDefault(thread.id, "another event");
  }

  /** Says that the code has left the trace at the event that is due. */
  Refusal departure(String what) {
    TraceEvent event = due();
    return new Refusal(
        "the code has departed from the trace at event %d: the trace has %s, but %s"
            .formatted(ids.get(done), describe(event), what));
  }

  @Override
  public Graph graph() {
    return graph;
  }

  @Override
  public int racingAccess() {
    return racingAccess;
  }

  @Override
  public boolean isDeadEnd(int lastEvent) {
    return false;
  }

  @Override
  public boolean isReplay() {
    return true;
  }

  @Override
  public boolean showsCycle() {
    Violation.Kind kind = trace.violation().kind();
    return hasStandstill || (kind != Violation.Kind.DATA_RACE && kind != Violation.Kind.ASSERTION);
  }

  @Override
  public boolean addsFutureReads() {
    return trace.hasCycle();
  }

  @Override
  public boolean isAtFutureRead() {
    return !addsUnlisted && due().future() != null;
  }

  @Override
  public boolean goesByteByByte() {
    return byteByByte;
  }

  @Override
  public boolean isTurnOf(ScenarioThread thread) {
    return !isFinished() && due().thread() == thread.id;
  }

  @Override
  public boolean allowsChoiceBy(ScenarioThread thread) {
    return ids.stream()
        .skip(done)
        .map(trace.events()::get)
        .filter(event -> event.thread() == thread.id)
        .limit(1)
        .anyMatch(event -> event.kind() == Kind.CHOICE);
  }

  /** An older trace lacks the plain accesses that the JDK's own code makes. */
  @Override
  public boolean allowsUnlisted(ScenarioThread thread, Slot slot, LinkedSite site, int shape) {
    addsUnlisted =
        site.site.origin() == Origin.FOREIGN
            && site.plain
            && Shape.mode(shape) == Mode.PLAIN
            && !site.isOpaque
            && !isListedNext(thread, slot, shape);
    return addsUnlisted;
  }

  @Override
  public boolean hasMoreFor(ScenarioThread thread) {
    return !isFinished() && lastIds.getOrDefault(thread.id, NONE) >= ids.get(done);
  }

  @Override
  public boolean repeatsTryOf(ScenarioThread thread) {
    return ids.subList(done, ids.size()).stream()
        .map(trace.events()::get)
        .takeWhile(event -> !event.isStandstill())
        .anyMatch(event -> event.thread() == thread.id);
  }

  @Override
  public boolean isAtStandstill() {
    return !isFinished() && due().isStandstill();
  }

  @Override
  public void timedOut(ScenarioThread thread, long nanos, LinkedSite site) {
    transcript.addTimeOut(thread, nanos, site);
  }

  @Override
  public boolean needs(ScenarioThread thread) {
    return !trace.violation().kind().needsOnlyItsCauses()
        || runToEnd.contains(thread.id)
        || !isPastItsPart(thread);
  }

  @Override
  public boolean isPastItsPart(ScenarioThread thread) {
    return !hasMoreFor(thread) && !(racingInJdk.contains(thread.id) && racingAccess == NONE);
  }

  @Override
  public boolean reportsPendingThrowables() {
    return true;
  }

  @Override
  public boolean defersFailures() {
    return true;
  }

  @Override
  public boolean watchesSetup() {
    return true;
  }

  @Override
  public void wroteInSetup(Slot slot, LinkedSite site) {
    transcript.addSetup(slot, site);
  }

  @Override
  public void awaitsTurn(ScenarioThread thread, LinkedSite site) {
    nextSteps.put(thread.id, site.site.operation() + " at " + SourceLines.of(site));
  }

  @Override
  public void beforeAdding(Step step, @Nullable Slot slot, LinkedSite site) {
    if (addsUnlisted) {
      return;
    }
    nextSite = site;
    TraceEvent event = due();
    EventKind kind = Shape.kind(step.shape);
    boolean ordered = slot != null || kind == EventKind.FENCE;
    doing =
        "the code does "
            + (ordered ? Spelling.of(Shape.mode(step.shape)) + " " : "")
            + Transcript.operationOf(kind, slot, site)
            + (slot == null ? "" : " of " + transcript.nameOf(slot))
            + " at "
            + SourceLines.of(site);
    boolean sameKind =
        event.kind() == Kind.UPDATE
            ? Shape.update(step.shape) != Update.NONE
            : event.kind().name().equals(kind.name());
    if (!sameKind
        || (ordered && event.mode() != Shape.mode(step.shape))
        || (kind == EventKind.JOIN && !Objects.equals(event.otherThread(), (int) step.operand))) {
      throw depart("");
    }
    if (slot != null) {
      bind(slot, event.location());
    }
  }

  @Override
  public int add(Step step) {
    int event = graph.add(step);
    if (!addsUnlisted) {
      follow(event, step, due());
    } else if (graph.isRead(event)) {
      graph.readFrom(graph.locationAt(event).writeAt(graph.locationAt(event).writeCount()));
    } else {
      graph.placeAfter(graph.locationAt(event).writeCount());
    }
    noteRace(event, step);
    return event;
  }

  private void follow(int event, Step step, TraceEvent expected) {
    requireAllowed(graph.locationOf(event) != NONE || graph.futureReads().admitNewest(NONE));
    switch (graph.kind(event)) {
      case READ -> read(event, expected);
      case WRITE -> write(event, placeOf(expected, graph.locationAt(event)), expected);
      case CHOICE -> graph.choose(optionOf(expected, step.operand));
      case START -> {
        if (!Objects.equals(expected.otherThread(), graph.otherThread(event))) {
          throw depart(", which starts thread " + graph.otherThread(event));
        }
      }
      default -> {}
    }
  }

  private void noteRace(int event, Step step) {
    for (int access = event; access < graph.size() && step.location != NONE; access++) {
      if (racingAccess == NONE
          && !graph.locationAt(access).allowsRaces()
          && Races.partnerOf(graph, access) != NONE) {
        racingAccess = access;
      }
    }
  }

  @Override
  public void ranEvent(int event, @Nullable Slot slot, LinkedSite site) {
    Transcript.Line line = transcript.add(event, slot, site);
    if (addsUnlisted) {
      addsUnlisted = false;
      return;
    }
    TraceEvent expected = due();
    if (expected.future() != null) {
      transcript.noteFuture(event, expected.future());
    }
    boolean isNamed = !transcript.isProvisional(event);
    if (isNamed && expected.value() != null && !expected.value().equals(line.value())) {
      throw depart(" with the value " + line.value());
    }
    if (isNamed && expected.newValue() != null && !expected.newValue().equals(line.newValue())) {
      throw depart(" with the new value " + line.newValue());
    }
    done++;
  }

  /**
   * An older trace has a call on a JDK object as one plain access, with no value. JPF's guides have
   * no values either, but they have no source lines.
   */
  private static boolean isWholeObjectAccess(TraceEvent event) {
    TraceLocation location = event.location();
    return location != null
        && event.mode() == Mode.PLAIN
        && event.value() == null
        && event.source() != null
        && !location.field().equals(LinkedField.OUTSIDE);
  }

  @Override
  public boolean isListedNext(ScenarioThread thread, Slot slot, int shape) {
    for (int id : ids.subList(done, ids.size())) {
      TraceEvent event = trace.events().get(id);
      if (event.thread() == thread.id) {
        TraceLocation location = event.location();
        return location != null
            && location.field().equals(slot.field.name)
            && event.kind().name().equals(Shape.kind(shape).name());
      }
    }
    return false;
  }

  private void read(int read, TraceEvent expected) {
    Integer sourceId = expected.readsFrom();
    int source = sourceId == null ? NONE : writeOfId.getOrDefault(sourceId, NONE);
    FutureValue future = expected.future();
    if (future != null) {
      readAhead(read, future, Objects.requireNonNull(sourceId));
    } else {
      requireAllowed(
          (source == NONE || graph.locationOf(source) == graph.locationOf(read))
              && graph.place(source) >= consistency.floor(graph, read)
              && graph.futureReads().admitNewest(source));
      graph.readFrom(source);
    }
    if (expected.spurious()) {
      requireAllowed(Shape.update(graph.shape(read)) == Update.WEAK_COMPARE);
      graph.choose(1);
    }
    requireAllowed(!futureReaders.isEmpty() || consistency.admitsNewest(graph));
    if (graph.updates(read) != (expected.kind() == Kind.UPDATE)) {
      throw depart(graph.updates(read) ? ", which succeeds" : ", which fails");
    }
    if (graph.updates(read)) {
      int place =
          futureReaders.isEmpty() ? graph.place(source) : placeOf(expected, graph.locationAt(read));
      write(graph.addWriteHalf(scratch), place, expected);
    }
  }

  private void readAhead(int read, FutureValue value, int sourceId) {
    OptionalLong bits =
        ahead.bitsOf(value, Shape.type(graph.shape(read)), Objects.requireNonNull(nextSite));
    if (bits.isEmpty()) {
      throw depart(", which cannot have the future value");
    }
    requireAllowed(graph.futureReads().tryAdd(bits.getAsLong()));
    futureReaders.computeIfAbsent(sourceId, unused -> new ArrayList<>()).add(read);
  }

  private void write(int write, int place, TraceEvent expected) {
    if (futureReaders.isEmpty()) {
      requireAllowed(
          place >= consistency.floor(graph, write)
              && !Consistency.splitsUpdate(graph, graph.locationAt(write), place));
      graph.placeAfter(place);
      requireAllowed(consistency.admitsNewest(graph));
    } else {
      graph.placeAfter(place);
      closeCycles();
    }
    writeOfId.put(ids.get(done), write);
    coherenceOfWrite.put(write, coherenceOf(expected));
  }

  /** While a read waits for its write, the model cannot be asked event by event. */
  private void closeCycles() {
    for (int read :
        Objects.requireNonNullElse(futureReaders.remove(ids.get(done)), List.<Integer>of())) {
      if (!graph.futureReads().tryBind(read)) {
        throw depart(", which is not what an earlier event has read from it");
      }
    }
    requireAllowed(!futureReaders.isEmpty() || consistency.admitsWhole(graph));
  }

  private int placeOf(TraceEvent write, Location location) {
    int place = location.writeCount();
    while (place > 0
        && coherenceOfWrite.getOrDefault(location.writeAt(place), 0) > coherenceOf(write)) {
      place--;
    }
    return place;
  }

  private static int coherenceOf(TraceEvent write) {
    return Objects.requireNonNullElse(write.coherence(), Integer.MAX_VALUE);
  }

  private int optionOf(TraceEvent choice, long options) {
    for (int option = 0; option < options; option++) {
      if (String.valueOf(option).equals(choice.value())) {
        return option;
      }
    }
    throw depart(", which has " + options + " options");
  }

  private void bind(Slot slot, @Nullable TraceLocation location) {
    if (location == null || !location.field().equals(slot.field.name)) {
      throw depart("");
    }
    Slot known = slotOfId.putIfAbsent(location.id(), slot);
    if (known == null ? !boundSlots.add(slot) : !known.equals(slot)) {
      throw depart(", on another object than the trace's other events mean");
    }
  }

  private void requireAllowed(boolean allowed) {
    if (!allowed) {
      String model = Spelling.of(trace.semantics().model());
      throw termination.refuse(
          departure("the " + model + " model does not allow its source or place there"));
    }
  }

  private Abandon depart(String detail) {
    return termination.refuse(departure(doing + detail));
  }

  private TraceEvent due() {
    return trace.events().get(ids.get(done));
  }

  private String describe(TraceEvent event) {
    TraceLocation location = event.location();
    String text =
        (event.mode() == null ? "" : Spelling.of(event.mode()) + " ")
            + (event.operation().isEmpty() ? Spelling.of(event.kind()) : event.operation())
            + (location == null ? "" : " of " + location.name())
            + (event.value() == null ? "" : " with the value " + event.value())
            + " in "
            + trace.threads().get(event.thread())
            + (event.source() == null ? "" : " at " + event.source());
    return Spelling.printable(text);
  }
}
