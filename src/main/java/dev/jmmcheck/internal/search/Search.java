package dev.jmmcheck.internal.search;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Hints;
import dev.jmmcheck.internal.graph.Location;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Restriction;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Step;
import dev.jmmcheck.internal.model.Consistency;
import dev.jmmcheck.internal.model.LoadBuffering;
import dev.jmmcheck.internal.model.MemoryModel;
import dev.jmmcheck.internal.model.Races;
import dev.jmmcheck.internal.search.Agenda.Move;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * TruSt (Kokologiannakis, Marmanis, Gladstein and Vafeiadis, POPL 2022): reaches each consistent
 * graph once, with no record of those already seen.
 *
 * <p>A new access takes the last write or place in coherence order, which is always consistent, and
 * leaves its other options on the agenda. Trying one of those cuts the graph in place; only a
 * revisit copies it. The graph knows the values, so an update that fails, or that conflicts with
 * another, is dealt with here and costs no run of the scenario.
 *
 * <p>{@link Hints} save further runs. A load and the compare-and-set that confirms it count as one
 * update: only the load takes other sources or is revisited, and {@link #moveLoadBack} gives the
 * graphs in which the two read different writes of one value. A read on which its thread would only
 * try again takes no older write, and a revisit makes a {@link Deferral} of it. If it {@link
 * Hints#VALIDATES}, there is no such revisit.
 */
public final class Search implements Exploration {
  private final MemoryModel model;
  private final boolean symmetric;
  private final Consistency consistency;
  private final Agenda agenda = new Agenda();
  private final Restriction restriction = new Restriction();
  private final Standstills standstills;
  private final List<Level> levels = new ArrayList<>();
  private final Step scratch = new Step();
  private int depth;
  private Graph graph;
  private int racingAccess = NONE;
  private int firstChanged;
  private boolean abandoned;
  private boolean sawRace;
  private boolean sawLoadBuffering;
  private @Nullable CycleListener cycleListener;

  /** Is offered each read of a consistent graph that could close a cycle by reading an access. */
  public interface CycleListener {
    void offer(Graph graph, int read, int access);
  }

  /** A graph made by a revisit. The read is added again whenever the write takes a new place. */
  private static final class Level {
    final Graph graph;
    final Step read = new Step();
    int readStamp;
    int write = NONE;

    /** Whether the read is left out instead, as the first of the deferrals. */
    boolean defers;

    @Nullable Deferral deferrals;

    Level(Graph graph) {
      this.graph = graph;
    }
  }

  /**
   * Starts at the empty graph.
   *
   * @param symmetric whether to skip the mirror images of threads that are started as copies
   */
  public Search(MemoryModel model, boolean symmetric) {
    this(model, symmetric, new Standstills());
  }

  private Search(MemoryModel model, boolean symmetric, Standstills standstills) {
    this.standstills = standstills;
    this.model = model;
    this.symmetric = symmetric;
    consistency = new Consistency(model);
    graph = consistency.newGraph(symmetric);
    levels.add(new Level(graph));
  }

  /** Makes a new search begin with these events, none of which it will change. */
  public void startFrom(Graph start) {
    restriction.copyAll(start, graph);
    standstills.fixAllOf(graph);
    firstChanged = graph.size();
    for (int event = 0; event < graph.size(); event++) {
      if (graph.locationOf(event) != NONE) {
        inspect(event);
      }
    }
  }

  public void offerCyclesTo(CycleListener listener) {
    cycleListener = listener;
  }

  @Override
  public Graph graph() {
    return graph;
  }

  @Override
  public int racingAccess() {
    return racingAccess;
  }

  /** Whether any graph so far had a race that is allowed. */
  public boolean sawRace() {
    return sawRace;
  }

  public boolean sawLoadBuffering() {
    return sawLoadBuffering;
  }

  @Override
  public int add(Step step) {
    int event = graph.add(step);
    if ((step.shape & Hints.CONFIRMS) != 0) {
      addConfirmation(event);
    } else if (step.failsForGood) {
      addStaleValidation(event);
    } else if (graph.isRead(event)) {
      addRead(event, step.failingSource);
    } else if (graph.isWrite(event)) {
      addWrite(event);
    } else if (graph.kind(event) == EventKind.CHOICE) {
      standstills.noteAdded(step.shape);
      addChoice(event, (int) step.operand);
    }

    return event;
  }

  @Override
  public boolean isAbandoned() {
    return abandoned;
  }

  @Override
  public void noteEndOfThread(int lastEvent) {
    // Of older events, a worker would know more or less depending on which graphs it has run.
    if (lastEvent >= firstChanged) {
      graph.setEndsThread(lastEvent, true);
    }
  }

  @Override
  public void retract(int firstEvent) {
    agenda.dropFrom(depth, firstEvent);
    abandoned = false;
    racingAccess = racingAccess >= firstEvent ? NONE : racingAccess;
    graph.cutAfter(firstEvent - 1);
  }

  @Override
  public boolean isDeadEnd(int lastEvent) {
    if (graph.chosen(lastEvent) != 0) {
      return true;
    }
    if (!graph.isRead(lastEvent) || graph.mode(lastEvent) == Mode.PLAIN) {
      return false;
    }
    // A read that passed over a write is not maximal, so no revisit changes or deletes it.
    Location location = graph.locationAt(lastEvent);
    int place = graph.place(graph.source(lastEvent));
    for (int later = location.writeCount(); later > place; later--) {
      int write = location.writeAt(later);
      if (write < lastEvent && graph.operand(write) != graph.valueRead(lastEvent)) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next consistent graph to run, or returns false if there is none left. */
  public boolean advance() {
    while (agenda.pop()) {

      if (tryPopped()) {
        return true;
      }
    }
    return false;
  }

  /** What the checks of consistency have cost since this was last called. */
  public long takeSteps() {
    return consistency.takeSteps();
  }

  /** Has {@link #takeSteps} count these instead of what has been done since. */
  public void resetSteps(long steps) {
    consistency.resetSteps(steps);
  }

  /** How many alternatives are waiting. */
  public int alternatives() {
    return agenda.size();
  }

  /** Drops all alternatives but every {@code stride}-th, from {@code first} on. */
  public void thinOut(int first, int stride) {
    agenda.thinOut(first, stride);
  }

  /** A search of just what would follow from running the current graph. This one is unchanged. */
  public Search ofCurrentGraph() {
    var subtree = new Search(model, symmetric, standstills);
    restriction.copyAll(graph, subtree.graph);
    subtree.levels.get(0).deferrals = deferrals();
    subtree.racingAccess = racingAccess;
    subtree.firstChanged = firstChanged;
    return subtree;
  }

  /** The event in which the current graph differs from the one that it has come from. */
  public int changedEvent() {
    return firstChanged;
  }

  /** The way from the empty graph to the current one, for {@link #follow}. */
  public int[] path() {
    return agenda.path();
  }

  public int pathLength() {
    return agenda.pathLength();
  }

  /** The path of the alternative to try next, or null if none is left. */
  public int @Nullable [] nextPath() {
    return agenda.nextPath();
  }

  /**
   * Gives up all that comes after one subtree, for another search to {@link #follow}.
   *
   * @param level how many steps of the current path lead to the subtree's parent
   */
  public void endWith(int level, int child) {
    agenda.endWith(level, child);
  }

  /**
   * Takes one step of a path, and skips what comes before it. If the current graph is one to run,
   * it must have been run.
   *
   * @return whether the graph reached is one to run, or null if the path does not exist
   */
  public @Nullable Boolean follow(int step) {
    return (agenda.skipTo(step) && agenda.pop()) ? Boolean.valueOf(tryPopped()) : null;
  }

  private boolean tryPopped() {
    int event = agenda.event();
    enter(agenda.depth());
    graph.cutAfter(event);
    graph.setEndsThread(event, false);
    firstChanged = event;
    abandoned = false;
    return tryAlternative(agenda.move(), event, agenda.argument());
  }

  private void addChoice(int choice, int options) {
    int twin = twinOf(choice);
    if (twin != NONE) {
      graph.dependOn(twin);
    }
    for (int option = twin == NONE ? options - 1 : graph.chosen(twin); option > 0; option--) {
      agenda.push(Move.CHOOSE, depth, choice, option);
    }
  }

  private int twinOf(int event) {
    return symmetric ? Symmetry.twinOf(graph, event) : NONE;
  }

  /** The earliest place that a write may follow. */
  private int floorOf(int write) {
    return Math.max(earliestPlace(write), graph.place(twinOf(write)));
  }

  private int earliestPlace(int access) {
    return Math.max(consistency.floor(graph, access), standstills.floor(graph, access));
  }

  private void pushRevisits(int stampLimit) {
    Revisits.push(graph, standstills.lastFinalStamp(graph), stampLimit, deferrals(), agenda, depth);
  }

  private @Nullable Deferral deferrals() {
    return levels.get(depth).deferrals;
  }

  private boolean tryAlternative(Move move, int event, int argument) {
    return switch (move) {
      case READ -> read(event, argument, 0) && !cannotBeConfirmed(event);
      case MOVE_LOAD_BACK -> moveLoadBack(event, argument);
      case READ_AND_FAIL -> read(event, argument, 1);
      case PLACE -> place(event, argument);
      case CHOOSE -> {
        graph.choose(argument);
        yield true;
      }
      case REVISIT -> {
        revisit(argument);
        yield false;
      }
    };
  }

  private void enter(int newDepth) {
    depth = newDepth;
    if (depth == levels.size()) {
      levels.add(new Level(consistency.newGraph(symmetric)));
    }
    graph = levels.get(depth).graph;
  }

  private void addRead(int read, int failingSource) {
    Location location = graph.locationAt(read);
    int last = location.writeCount();
    if (graph.isUpdate(read) && (graph.shape(read) & Hints.RETRIES_UNLESS_EXPECTED) != 0) {
      noteUnseenFailures(read);
    }
    int first = Math.max(earliestPlace(read), Deferral.floor(deferrals(), graph, read));
    int kept =
        graph.isUpdate(read) && !symmetric ? Revisits.newestRevisitingWrite(graph, location) : NONE;
    for (int place = first; place <= last; place++) {
      pushFailure(read, location.writeAt(place));
      int write = location.writeAt(place);
      if (place < last
          && !blocksOn(read, write)
          && !failsAgain(location, write, failingSource)
          && (kept == NONE || !Revisits.cannotDisplace(graph, read, place, kept))) {
        agenda.push(Move.READ, depth, read, write);
      }
    }
    read(read, location.writeAt(last), 0);
  }

  /** Waiting on a write that is not the last is a dead end, which is not worth a run. */
  private boolean blocksOn(int read, int write) {
    Location location = graph.locationAt(read);
    long found = graph.valueOf(location, write);
    return ((graph.shape(read) & Shape.BLOCKING) != 0 && found != graph.expected(read))
        || (Hints.retriesOn(graph.shape(read), graph.expected(read), found)
            && !location.hasPlainAccess());
  }

  /** The same for a write on which the thread has already tried in vain. */
  private boolean failsAgain(Location location, int write, int failingSource) {
    return write == failingSource
        && graph.valueOf(location, write) != graph.operand(location.writeAt(location.writeCount()));
  }

  /** It takes only the writes that let its try go on, none of which is the last. */
  private void addStaleValidation(int read) {
    if (graph.isUpdate(read)) {
      noteUnseenFailures(read);
    }
    Location location = graph.locationAt(read);
    int newest = -1;
    int first = Math.max(earliestPlace(read), Deferral.floor(deferrals(), graph, read));
    for (int place = first; place <= location.writeCount(); place++) {
      if (graph.valueOf(location, location.writeAt(place)) == graph.expected(read)) {
        if (newest >= 0) {
          agenda.push(Move.READ, depth, read, location.writeAt(newest));
        }
        newest = place;
      }
    }
    if (newest < 0) {
      graph.readFrom(location.writeAt(location.writeCount()));
    }
    abandoned = newest < 0 || !read(read, location.writeAt(newest), 0);
  }

  /** It reads what its load has read. If another update has too, the run cannot go on. */
  private void addConfirmation(int update) {
    int load = update - 1;
    int source = graph.source(load);
    Location location = graph.locationAt(load);
    for (int place = earliestPlace(load); place < graph.place(source); place++) {
      if (graph.valueOf(location, location.writeAt(place)) == graph.valueRead(load)) {
        agenda.push(Move.MOVE_LOAD_BACK, depth, update, location.writeAt(place));
      }
    }
    abandoned = !confirm(update, source);
  }

  private boolean confirm(int update, int source) {
    noteUnseenFailures(update);
    boolean coherent = earliestPlace(update) <= graph.place(source);
    graph.readFrom(source);
    return coherent && admit(update, source);
  }

  /** Lets the load of a pair read an older write. It is then not maximal, so the pair stays. */
  private boolean moveLoadBack(int update, int olderWrite) {
    int load = update - 1;
    int source = graph.source(update);
    int stamp = graph.stamp(update) - 1;
    int objects = graph.objectCount();
    graph.describe(update, scratch);
    graph.cutAfter(load);
    graph.restamp(stamp);
    graph.readFrom(olderWrite);
    if (symmetric) {
      Symmetry.dependOnTwin(graph, load);
    }
    boolean consistent = admit(load, olderWrite);
    while (graph.objectCount() < objects) {
      graph.addObject();
    }
    graph.add(scratch);
    firstChanged = load;
    if (!consistent) {
      // The next of these alternatives finds the source here.
      graph.readFrom(source);
    }
    return consistent && confirm(update, source);
  }

  /** Whether a load of an older write would be followed by an update that can revisit no read. */
  private boolean cannotBeConfirmed(int load) {
    if ((graph.shape(load) & Hints.confirmedOn(graph.valueRead(load))) == 0) {
      return false;
    }
    int rival = graph.locationAt(load).writeAt(graph.place(graph.source(load)) + 1);
    // If the rival causes the load, no other graph shows what the thread does with this value.
    return graph.isUpdate(rival)
        && !graph.causes(rival, load)
        && racingAccess == NONE
        && (graph.isDependency(rival, load)
            || !Revisits.exist(
                graph, standstills.lastFinalStamp(graph), graph.stamp(rival), deferrals()));
  }

  private void pushFailure(int read, int write) {
    if ((graph.shape(read) & (Shape.MAY_FAIL | Hints.RETRIES_UNLESS_EXPECTED)) == Shape.MAY_FAIL
        && graph.valueOf(graph.locationAt(read), write) == graph.expected(read)) {
      agenda.push(Move.READ_AND_FAIL, depth, read, write);
    }
  }

  private boolean read(int read, int write, int failure) {
    graph.readFrom(write);
    graph.choose(failure);
    return (!symmetric || Symmetry.admitsRead(graph, read)) && admit(read, write);
  }

  /** Checks the newest event, a read with its source, and adds its write if it has one. */
  private boolean admit(int read, int write) {
    if (!consistency.admitsNewest(graph) || (graph.updates(read) && !addWriteHalf(write))) {
      return false;
    }
    // A revisit checks its write only now, when the whole graph is known to be consistent.
    if (graph.wasRevisited(read)) {
      inspect(write);
    }
    for (int event = read; event < graph.size(); event++) {
      inspect(event);
    }
    return true;
  }

  private boolean addWriteHalf(int source) {
    int write = graph.addWriteHalf(scratch);
    Location location = graph.locationAt(write);
    int place = graph.place(source);
    if (place < location.writeCount() && consistency.floor(graph, write) > place) {
      return false;
    }
    if (Consistency.splitsUpdate(graph, location, place)) {
      // Two updates read one write. Only a revisit that deletes the other can mend that.
      int rival = location.writeAt(place + 1);
      if (!graph.isDependency(rival, write)) {
        pushRevisits(graph.stamp(rival));
      }
      return false;
    }
    pushRevisits(Integer.MAX_VALUE);
    graph.placeAfter(place);
    return consistency.admitsNewest(graph);
  }

  private void addWrite(int write) {
    int last = graph.locationAt(write).writeCount();
    int twin = twinOf(write);
    if (twin != NONE) {
      graph.dependOn(twin);
    }
    pushRevisits(Integer.MAX_VALUE);
    pushPlaces(write, floorOf(write), last - 1);
    graph.placeAfter(last);
    inspect(write);
  }

  private void pushPlaces(int write, int first, int last) {
    Location location = graph.locationAt(write);
    for (int place = first; place <= last; place++) {
      if (!Consistency.splitsUpdate(graph, location, place)) {
        agenda.push(Move.PLACE, depth, write, place);
      }
    }
  }

  private boolean place(int write, int place) {
    graph.placeAfter(place);
    if (!consistency.admitsNewest(graph)) {
      return false;
    }
    Level level = levels.get(depth);
    if (write != level.write || level.defers) {
      inspect(write);
      return true;
    }
    int read = graph.add(level.read);
    graph.restamp(level.readStamp);
    pushFailure(read, write);
    return read(read, write, 0);
  }

  /** Opens a level in which the newest write is read by {@code read}, and pushes its places. */
  private void revisit(int read) {
    Graph parent = graph;
    Deferral remaining = Deferral.olderThan(deferrals(), parent.stamp(read));
    enter(depth + 1);
    Level level = levels.get(depth);
    restriction.copy(parent, read, graph, level.read);
    level.readStamp = parent.stamp(read);
    int write = graph.size() - 1;
    level.write = write;
    level.defers =
        (level.read.shape & Hints.ORDERED_WRITES) != 0
            && Hints.retriesOn(level.read.shape, level.read.expected, graph.operand(write))
            && !graph.locationAt(write).hasPlainAccess();
    level.deferrals =
        level.defers
            ? new Deferral(
                level.read.thread,
                parent.position(read),
                level.readStamp,
                graph.stamp(write),
                remaining)
            : remaining;
    Location location = graph.locationAt(write);
    int readFloor =
        consistency.floor(
            graph,
            location,
            level.read.shape,
            level.read.thread,
            graph.lastEvent(level.read.thread),
            level.read.finalView);
    int first = Math.max(readFloor, floorOf(write));
    if (graph.isUpdate(write)) {
      int place = graph.place(graph.source(graph.previous(write)));
      pushPlaces(write, Math.max(first, place), place);
    } else {
      pushPlaces(write, first, location.writeCount());
    }
  }

  /** Stands in for the inspection of the failures that a hint rules out. */
  private void noteUnseenFailures(int compare) {
    if (model == MemoryModel.JMM && !sawLoadBuffering) {
      sawLoadBuffering = LoadBuffering.couldOvertakeAnUpdate(graph, compare);
    }
  }

  /** Looks for races and load buffering at a new access of a consistent graph. */
  private void inspect(int access) {
    boolean allowed = graph.locationAt(access).allowsRaces();
    if (!(allowed && sawRace) && Races.partnerOf(graph, access) != NONE) {
      if (allowed) {
        sawRace = true;
      } else if (racingAccess == NONE) {
        racingAccess = access;
      }
    }
    if (cycleListener != null) {
      offerCycles(access, cycleListener);
    } else if (model == MemoryModel.JMM && !sawLoadBuffering) {
      sawLoadBuffering = LoadBuffering.couldReachEarlierRead(graph, access);
    }
  }

  private void offerCycles(int access, CycleListener listener) {
    LoadBuffering.anyReader(
        graph,
        access,
        read -> {
          listener.offer(graph, read, access);
          return false;
        });
  }
}
