package dev.jmmcheck.internal.jpf.host;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.model.Consistency;
import dev.jmmcheck.internal.model.LoadBuffering;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.model.Races;
import dev.jmmcheck.internal.model.Tearing;
import dev.jmmcheck.internal.scenario.Semantics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Offers JPF the consistent ways to add an access to the graph, and adds the one that it picks. A
 * read only sees writes that are there already: trying the threads in every order does the rest.
 */
public final class Memory {
  private static final int SPURIOUS_FAILURES_IN_A_ROW = 3;

  private final Semantics semantics;
  private final Consistency consistency;
  private final Graph graph;
  private final UndoLog undoLog;
  private final AllowedRaces allowedRaces;
  private final FinalFields finalFields;
  private final Step step = new Step();
  private final Map<Long, Integer> locations = new HashMap<>();
  private final Map<Integer, String> fields = new HashMap<>();
  private final Map<Written, Long> overwrittenByLibraries = new HashMap<>();
  private int racingAccess = NONE;
  private int allowedRacesInGraph;
  private boolean sawRace;
  private boolean sawLoadBuffering;

  /**
   * One way to add an access.
   *
   * @param place in coherence order, of the write to read or to follow
   * @param spurious whether a weak compare-and-set fails although it reads what it expects
   */
  public record Option(int place, boolean spurious) {}

  private record Written(int location, int write) {}

  Memory(Semantics semantics, UndoLog undoLog) {
    this.semantics = semantics;
    this.undoLog = undoLog;
    consistency = new Consistency(semantics.model());
    graph = consistency.newGraph();
    allowedRaces = new AllowedRaces(semantics, undoLog);
    finalFields = new FinalFields(graph, undoLog);
  }

  public AllowedRaces allowedRaces() {
    return allowedRaces;
  }

  public FinalFields finalFields() {
    return finalFields;
  }

  Graph graph() {
    return graph;
  }

  String fieldOf(int location) {
    return fields.getOrDefault(location, "");
  }

  int racingAccess() {
    return racingAccess;
  }

  boolean hasAllowedRace() {
    return allowedRacesInGraph > 0;
  }

  boolean sawRace() {
    return sawRace;
  }

  boolean sawLoadBuffering() {
    return sawLoadBuffering;
  }

  /** Whether the newest access could give a long or a double of mixed halves. */
  public boolean newestCouldTear() {
    int last = graph.size() - 1;
    return semantics.model() == MemoryModel.JMM
        && (Tearing.couldMixHalves(graph, last)
            || (graph.isWrite(last)
                && graph.isUpdate(last)
                && Tearing.couldMixHalves(graph, last - 1)));
  }

  /** Only a read that may see another thread's unordered write depends on the schedule. */
  public boolean isSchedulingPoint(Access access) {
    return access.operation().kind() == EventKind.READ && !isOrdered(access);
  }

  /**
   * Whether an access must be ordered by happens-before: if it is not, it races in every schedule.
   */
  boolean isOrdered(Access access) {
    return access.operation().mode() == Mode.PLAIN && !allowsRaces(access.slot());
  }

  private boolean allowsRaces(Slot slot) {
    int location = find(slot);
    return location == NONE ? allowedRaces.includes(slot) : graph.location(location).allowsRaces();
  }

  /** The options, newest write first. There is always one. */
  public List<Option> options(int thread, Access access) {
    int event = add(thread, access);
    Location location = graph.locationAt(event);
    int last = location.writeCount();
    int floor = isOrdered(access) ? last : consistency.floor(graph, event);
    boolean mayFail = (graph.shape(event) & Shape.MAY_FAIL) != 0;
    List<Option> candidates = new ArrayList<>();
    for (int place = last; place >= floor; place--) {
      candidates.add(new Option(place, false));
      if (mayFail && graph.valueOf(location, location.writeAt(place)) == access.expected()) {
        candidates.add(new Option(place, true));
      }
    }
    graph.cutAfter(event - 1);
    candidates.removeIf(option -> option.place() < last && !admits(thread, access, option));
    return candidates;
  }

  private boolean admits(int thread, Access access, Option option) {
    int event = add(thread, access);
    boolean consistent = complete(event, option);
    graph.cutAfter(event - 1);
    return consistent;
  }

  Effect perform(int thread, Access access, Option option) {
    int event = add(thread, access);
    int location = graph.locationOf(event);
    if (newestValue(location) != access.slot().held()) {
      // Library code has written here, in order with every access, or it would have been refused.
      undoLog.put(overwrittenByLibraries, newest(location), access.slot().held());
    }
    if (!complete(event, option)) {
      throw new IllegalStateException("an option turned out to be inconsistent");
    }
    for (int added = event; added < graph.size(); added++) {
      inspect(added);
    }
    long found =
        graph.isRead(event)
            ? valueOf(new Written(location, graph.source(event)))
            : valueOf(new Written(location, graph.location(location).writeAt(option.place())));
    if (graph.isRead(event) && access.type() == ValueType.REFERENCE) {
      finalFields.reach(thread, access.slot().owner(), (int) found);
    }
    return new Effect(found, graph.isWrite(graph.size() - 1), newestValue(location));
  }

  /** Adds an event that has no location, and so no options. */
  int addUnlocated(int thread, EventKind kind, Mode mode, int operand) {
    step.reset(thread, Shape.of(kind, mode), 0);
    step.operand = operand;
    return graph.add(step);
  }

  /** Adds a decision that memory does not dictate. */
  public void addChoice(int thread, int options, int chosen) {
    addUnlocated(thread, EventKind.CHOICE, Mode.PLAIN, options);
    graph.choose(chosen);
  }

  private long newestValue(int location) {
    return valueOf(newest(location));
  }

  private Written newest(int location) {
    Location writes = graph.location(location);
    return new Written(location, writes.writeAt(writes.writeCount()));
  }

  private long valueOf(Written written) {
    Long overwritten = overwrittenByLibraries.get(written);
    return overwritten != null
        ? overwritten
        : graph.valueOf(graph.location(written.location()), written.write());
  }

  private int add(int thread, Access access) {
    Operation operation = access.operation();
    int shape = Shape.of(operation.kind(), operation.mode(), operation.update(), access.type());
    if (operation.update() == Update.WEAK_COMPARE && mayFailAgain(thread, access.site())) {
      shape |= Shape.MAY_FAIL;
    }
    step.reset(thread, shape, access.site());
    step.location = locate(access.slot());
    step.finalView = finalFields.viewOf(thread, access.slot().owner());
    step.operand = access.operand();
    step.expected = access.expected();
    return graph.add(step);
  }

  /** Whether a weak compare-and-set is still below the bound on spurious failures. */
  public boolean mayFailAgain(int thread, int site) {
    int failures = 0;
    for (int position = graph.eventCount(thread) - 1; position >= 0; position--) {
      int event = graph.eventAt(thread, position);
      if (graph.site(event) == site) {
        if (graph.isWrite(event)) {
          break;
        }
        failures += graph.chosen(event);
      }
    }
    return failures < SPURIOUS_FAILURES_IN_A_ROW;
  }

  private int find(Slot slot) {
    // Cutting the graph frees the numbers of locations, so an entry may be out of date.
    Integer known = locations.get(slot.key());
    return known != null
            && known < graph.locationCount()
            && graph.location(known).key() == slot.key()
        ? known
        : NONE;
  }

  private int locate(Slot slot) {
    int known = find(slot);
    if (known != NONE) {
      return known;
    }
    int location = graph.addLocation(slot.key(), slot.held(), allowedRaces.includes(slot));
    locations.put(slot.key(), location);
    fields.put(location, slot.field());
    return location;
  }

  /** Gives the newest event its source or its place, and tells whether that is consistent. */
  private boolean complete(int event, Option option) {
    Location location = graph.locationAt(event);
    int place = option.place();
    if (graph.isRead(event)) {
      graph.readFrom(location.writeAt(place));
      graph.choose(option.spurious() ? 1 : 0);
      if (!consistency.admitsNewest(graph)) {
        return false;
      }
      if (!graph.updates(event)) {
        return true;
      }
      if (consistency.floor(graph, graph.addWriteHalf(step)) > place) {
        return false;
      }
    }
    if (Consistency.splitsUpdate(graph, location, place)) {
      return false;
    }
    graph.placeAfter(place);
    return consistency.admitsNewest(graph);
  }

  private void inspect(int access) {
    if (Races.partnerOf(graph, access) != NONE) {
      if (graph.locationAt(access).allowsRaces()) {
        sawRace = true;
        allowedRacesInGraph++;
        undoLog.onUndo(() -> allowedRacesInGraph--);
      } else if (racingAccess == NONE) {
        racingAccess = access;
      }
    }
    if (semantics.model() == MemoryModel.JMM && !sawLoadBuffering) {
      sawLoadBuffering = LoadBuffering.couldReachEarlierRead(graph, access);
    }
  }
}
