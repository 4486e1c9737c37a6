package dev.jmmcheck.internal.trace;

import static java.util.Objects.requireNonNull;

import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.TraceEvent.Kind;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a trace that contradicts itself. Whether the memory model allows the execution, and
 * whether the code takes it, is for a replay to find.
 */
final class TraceValidator {
  private final Trace trace;
  private final Map<Integer, TraceLocation> locations = new HashMap<>();

  /** By location id, the id of the write at each place in coherence order. */
  private final Map<Integer, NavigableMap<Integer, Integer>> writes = new HashMap<>();

  /** By thread and location id, the place in coherence order of the thread's latest write. */
  private final Map<List<Integer>, Integer> ownWrites = new HashMap<>();

  private final Set<Integer> started = new HashSet<>(Set.of(0));
  private final Set<Integer> joined = new HashSet<>();

  private TraceValidator(Trace trace) {
    this.trace = trace;
  }

  static void validate(Trace trace) {
    if (trace.threads().isEmpty()) {
      throw new Refusal("threads: is empty, but every execution has a main thread");
    }
    TraceValidator validator = new TraceValidator(trace);
    for (int id = 0; id < trace.events().size(); id++) {
      validator.checkEvent(id);
    }
    for (int id = 0; id < trace.events().size(); id++) {
      validator.checkAtomicity(id);
    }
    validator.checkViolation();
    for (TimeOut timeOut : trace.timeOuts()) {
      if (timeOut.thread() >= trace.threads().size() || timeOut.after() > trace.events().size()) {
        throw new Refusal("timeOuts: names a thread or an event that the trace does not have");
      }
    }
    History history = trace.violation().history();
    for (int index = 0; history != null && index < history.calls().size(); index++) {
      validator.checkCall(index, history.calls().get(index));
    }
  }

  private void checkCall(int index, History.Call call) {
    String path = "violation.history.calls[" + index + "]";
    if (call.thread() >= trace.threads().size()) {
      throw new Refusal(path + ".thread: there is no thread " + call.thread());
    }
    if (call.after().stream().anyMatch(other -> other >= index)) {
      throw new Refusal(path + ".after: must name earlier calls");
    }
    Integer first = call.firstEvent();
    Integer last = call.lastEvent();
    if ((first == null || last == null)
        ? first != null || last != null
        : first > last || last >= trace.events().size()) {
      throw new Refusal(path + ": firstEvent and lastEvent are no range of the trace's events");
    }
  }

  private void checkEvent(int id) {
    TraceEvent event = event(id);
    checkMembers(id, event);
    checkThreads(id, event);
    for (int release : event.synchronizesWith()) {
      checkEarlier(id, "synchronizesWith", release);
    }
    TraceLocation location = event.location();
    if (location == null) {
      return;
    }
    if (!locations.computeIfAbsent(location.id(), unused -> location).equals(location)) {
      throw fault(id, "location", "an earlier event gives this id another name or field");
    }
    Integer source = event.readsFrom();
    if (source != null) {
      checkReadsFrom(id, source);
    }
    Integer finalView = event.finalView();
    if (finalView != null) {
      checkEarlier(id, "finalView", finalView);
    }
    Integer place = event.coherence();
    if (place != null) {
      checkCoherence(id, location, place);
    }
  }

  private static void checkMembers(int id, TraceEvent event) {
    Kind kind = event.kind();
    boolean reads = kind == Kind.READ || kind == Kind.UPDATE;
    boolean accesses = reads || kind == Kind.WRITE;
    checkMember(id, kind, "location", event.location(), accesses);
    // A call on an object of the JDK counts as a read or a write, and has no value.
    if (kind != Kind.READ && kind != Kind.WRITE) {
      checkMember(id, kind, "value", event.value(), kind == Kind.UPDATE || kind == Kind.CHOICE);
    }
    checkMember(id, kind, "newValue", event.newValue(), kind == Kind.UPDATE);
    checkMember(id, kind, "coherence", event.coherence(), isWrite(event));
    checkMember(
        id, kind, "otherThread", event.otherThread(), kind == Kind.START || kind == Kind.JOIN);
    if (accesses || kind == Kind.FENCE) {
      checkMember(id, kind, "mode", event.mode(), true);
    }
    if (!reads) {
      checkMember(id, kind, "readsFrom", event.readsFrom(), false);
    }
    Integer source = event.readsFrom();
    if (event.future() != null && (source == null || source <= id)) {
      throw fault(id, "future", "only a read of a later event has one");
    }
    if (event.spurious() && kind != Kind.READ) {
      throw fault(id, "spurious", "only a read can be a spurious failure");
    }
    if (event.setup() && !isWrite(event)) {
      throw fault(id, "setup", "only a write can be part of the setup");
    }
  }

  private static void checkMember(
      int id, Kind kind, String member, @Nullable Object value, boolean applies) {
    if (applies && value == null) {
      throw fault(id, member, "is missing, but every " + Spelling.of(kind) + " has one");
    }
    if (!applies && value != null) {
      throw fault(id, member, "no " + Spelling.of(kind) + " has one");
    }
  }

  private void checkThreads(int id, TraceEvent event) {
    int thread = event.thread();
    checkThreadExists(place(id, "thread"), thread);
    if (!started.contains(thread)) {
      throw fault(id, "thread", "thread " + thread + " has not been started");
    }
    if (joined.contains(thread)) {
      throw fault(id, "thread", "thread " + thread + " has already been joined");
    }
    Integer other = event.otherThread();
    if (other == null) {
      return;
    }
    checkThreadExists(place(id, "otherThread"), other);
    if (event.kind() == Kind.START && !started.add(other)) {
      throw fault(id, "otherThread", "thread " + other + " has already been started");
    }
    if (event.kind() == Kind.JOIN) {
      if (other == thread || !started.contains(other)) {
        throw fault(id, "otherThread", "thread " + other + " cannot have ended");
      }
      joined.add(other);
    }
  }

  private void checkReadsFrom(int id, int source) {
    if (event(id).future() == null || source >= trace.events().size()) {
      checkEarlier(id, "readsFrom", source);
    }
    TraceEvent write = event(source);
    if (!isWrite(write)) {
      throw fault(id, "readsFrom", "event " + source + " is not a write");
    }
    if (!Objects.equals(write.location(), event(id).location())) {
      throw fault(id, "readsFrom", "event " + source + " writes another location");
    }
    String written = write.kind() == Kind.UPDATE ? write.newValue() : write.value();
    if (!Objects.equals(written, event(id).value())) {
      String what = written == null ? "no value" : JsonValue.quoted(written);
      throw fault(id, "value", "it reads from event " + source + ", which wrote " + what);
    }
  }

  private void checkCoherence(int id, TraceLocation location, int place) {
    if (place == 0) {
      throw fault(id, "coherence", "places count from 1");
    }
    Integer rival = writesTo(location).put(place, id);
    if (rival != null) {
      throw fault(id, "coherence", "event " + rival + " already has place " + place);
    }
    Integer previous = ownWrites.put(List.of(event(id).thread(), location.id()), place);
    if (previous != null && previous > place) {
      throw fault(id, "coherence", "it comes before an earlier write of its own thread");
    }
  }

  private void checkAtomicity(int id) {
    TraceEvent event = event(id);
    if (event.kind() != Kind.UPDATE || event.setup()) {
      return;
    }
    Map.Entry<Integer, Integer> before =
        writesTo(requireNonNull(event.location())).lowerEntry(requireNonNull(event.coherence()));
    if (!Objects.equals(event.readsFrom(), before == null ? null : before.getValue())) {
      throw fault(id, "coherence", "an update must directly follow the write that it reads");
    }
  }

  private void checkViolation() {
    Violation violation = trace.violation();
    for (int id : violation.events()) {
      if (id >= trace.events().size()) {
        throw new Refusal("violation.events: there is no event " + id);
      }
    }
    for (int thread : violation.threads()) {
      checkThreadExists("violation.threads", thread);
    }
    if (violation.kind() == Violation.Kind.DATA_RACE && !conflict(violation.events())) {
      throw new Refusal(
          "violation.events: a data race needs two threads' accesses to one location,"
              + " at least one a write");
    }
  }

  private boolean conflict(List<Integer> ids) {
    if (ids.size() != 2) {
      return false;
    }
    TraceEvent first = event(ids.get(0));
    TraceEvent second = event(ids.get(1));
    return first.thread() != second.thread()
        && (isWrite(first) || isWrite(second))
        && Objects.equals(first.location(), second.location());
  }

  private void checkThreadExists(String place, int thread) {
    if (thread >= trace.threads().size()) {
      throw new Refusal(place + ": there is no thread " + thread);
    }
  }

  private void checkEarlier(int id, String member, int other) {
    if (other >= trace.events().size()) {
      throw fault(id, member, "there is no event " + other);
    }
    if (other >= id) {
      throw fault(id, member, "event " + other + " does not come before this one");
    }
  }

  private NavigableMap<Integer, Integer> writesTo(TraceLocation location) {
    return writes.computeIfAbsent(location.id(), unused -> new TreeMap<>());
  }

  private TraceEvent event(int id) {
    return trace.events().get(id);
  }

  private static boolean isWrite(TraceEvent event) {
    return event.kind() == Kind.WRITE || event.kind() == Kind.UPDATE;
  }

  private static Refusal fault(int id, String member, String problem) {
    return new Refusal(place(id, member) + ": " + problem);
  }

  private static String place(int id, String member) {
    return "events[" + id + "]." + member;
  }
}
