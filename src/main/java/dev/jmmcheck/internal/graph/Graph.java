package dev.jmmcheck.internal.graph;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import java.util.Arrays;

/**
 * An execution graph. Its events are stored in an order in which they can run, which only {@link
 * FutureReads} lead back in. It changes only at its end: the newest event is added, given a source
 * or a place, or cut off.
 *
 * <p>Threads, locations and objects are numbered by the events that first name them, so no number
 * depends on an address or a hash.
 */
public final class Graph extends EventTable {
  final Clocks happensBefore = new Clocks();
  final Clocks causes = new Clocks();

  /** The causes, and what the search has made events depend on besides; else the same object. */
  final Clocks dependencies;

  ThreadEvents[] threads = {new ThreadEvents()};
  int threadLimit;
  Location[] locations = new Location[8];
  int locationCount;
  int objectCount;
  int stampOffset;

  // How many of the first events are as they were when this graph was last copied from, and to.
  int unchangedSinceCopied;
  int unchangedSinceFilled;

  private int volatileEvents;
  private int weakAccesses;
  private int acquireFences;
  private int comparisons;
  private int lockEvents;
  private final Synchronization synchronization;
  private final FutureReads futureReads = new FutureReads(this);

  /**
   * Makes a graph with one thread and no event.
   *
   * @param opaqueSynchronizes whether every access that is not plain releases or acquires
   * @param extraDependencies whether {@link #dependOn} will be called
   */
  public Graph(boolean opaqueSynchronizes, boolean extraDependencies) {
    dependencies = extraDependencies ? new Clocks() : causes;
    synchronization = new Synchronization(this, opaqueSynchronizes);
    clear();
  }

  void clear() {
    for (int thread = 1; thread < threadLimit; thread++) {
      threads[thread].reset(false, NONE);
    }
    threads[0].reset(true, NONE);
    futureReads.clear();
    threadLimit = 1;
    size = 0;
    locationCount = 0;
    objectCount = 0;
    stampOffset = 0;
    unchangedSinceCopied = 0;
    volatileEvents = 0;
    weakAccesses = 0;
    acquireFences = 0;
    comparisons = 0;
    lockEvents = 0;
  }

  /** Every thread's number is below this. A number that is not in use has no events. */
  public int threadLimit() {
    return threadLimit;
  }

  public int eventCount(int thread) {
    return threads[thread].count;
  }

  public int eventAt(int thread, int position) {
    return threads[thread].events[position];
  }

  /** A thread's last event, or the one that started it. */
  public int lastEvent(int thread) {
    return threads[thread].last();
  }

  public int locationCount() {
    return locationCount;
  }

  public Location location(int location) {
    return locations[location];
  }

  public Location locationAt(int access) {
    return locations[locationOf(access)];
  }

  public int volatileEventCount() {
    return volatileEvents;
  }

  /** Whether some fence acquires, as a full one does too. */
  public boolean hasAcquireFence() {
    return acquireFences > 0;
  }

  public boolean hasCompareAndSet() {
    return comparisons > 0;
  }

  /** Whether some event is {@link Shape#BLOCKING}. */
  public boolean hasLock() {
    return lockEvents > 0;
  }

  public boolean allAccessesAreVolatile() {
    return weakAccesses == 0;
  }

  /** The start of the list that {@link #earlierReader} continues. */
  public int newestReader(Location location, int write) {
    return write == NONE ? location.newestInitialReader : get(write, NEWEST_READER);
  }

  public long valueOf(Location location, int write) {
    return write == NONE ? location.initialValue : operand(write);
  }

  public long valueRead(int read) {
    int source = source(read);
    return source == read ? futureReads.valueOf(read) : valueOf(locationAt(read), source);
  }

  /** Whether a read is the first half of an update that writes. */
  public boolean updates(int read) {
    Update update = Shape.update(shape(read));
    return update.compares()
        ? chosen(read) == 0 && valueRead(read) == expected(read)
        : update != Update.NONE;
  }

  /** Whether {@code earlier} is {@code later} or happens before it. */
  public boolean happensBefore(int earlier, int later) {
    return happensBefore.get(later, thread(earlier)) > position(earlier);
  }

  /** Whether {@code earlier} is {@code later} or leads to it by program order and reads-from. */
  public boolean causes(int earlier, int later) {
    return causes.get(later, thread(earlier)) > position(earlier);
  }

  /** Like {@link #causes}, with the edges of {@link #dependOn} too. */
  public boolean isDependency(int earlier, int later) {
    return dependencies.get(later, thread(earlier)) > position(earlier);
  }

  /** Makes the newest event depend on another, in the search's eyes only. */
  public void dependOn(int earlier) {
    dependencies.join(size - 1, earlier);
  }

  @SuppressWarnings("ReferenceEquality")
  boolean hasExtraDependencies() {
    return dependencies != causes;
  }

  /** The event that started a thread. */
  public int startOf(int thread) {
    return threads[thread].start;
  }

  /** How many of a thread's events happen before this one; its end counts as one more. */
  public int happenedCount(int event, int thread) {
    return happensBefore.get(event, thread);
  }

  /** Like {@link #happenedCount}, for program order and reads-from. */
  public int causeCount(int event, int thread) {
    return causes.get(event, thread);
  }

  public boolean everyCauseHappensBefore(int event) {
    return causes.sameAt(event, happensBefore);
  }

  public Synchronization synchronization() {
    return synchronization;
  }

  public FutureReads futureReads() {
    return futureReads;
  }

  public int objectCount() {
    return objectCount;
  }

  /** Numbers an object for the event that is about to be added. */
  public int addObject() {
    return ++objectCount;
  }

  /** Numbers a location for the access that is about to be added. */
  public int addLocation(long key, long initialValue, boolean allowsRaces) {
    if (locationCount == locations.length) {
      locations = Arrays.copyOf(locations, 2 * locationCount);
    }
    if (locations[locationCount] == null) {
      locations[locationCount] = new Location();
    }
    locations[locationCount].reset(key, initialValue, allowsRaces);
    return locationCount++;
  }

  /** Adds an event. A read then needs {@link #readFrom}, and a write {@link #placeAfter}. */
  public int add(Step step) {
    int event = addRow();
    int row = event * COLUMNS;
    ThreadEvents owner = threads[step.thread];
    int previous = owner.last();
    rows[row + SHAPE] = step.shape;
    rows[row + THREAD] = step.thread;
    rows[row + POSITION] = owner.count;
    rows[row + PREVIOUS] = previous;
    rows[row + LOCATION] = step.location;
    rows[row + STAMP] = event + stampOffset;
    rows[row + SITE] = step.site;
    rows[row + FINAL_VIEW] = step.finalView;
    rows[row + OBJECT_COUNT] = objectCount;
    rows[row + RELEASE_FENCE] = owner.count == 0 ? NONE : get(previous, RELEASE_FENCE);
    rows[row + CHOSEN] = 0;
    rows[row + ENDS_THREAD] = 0;
    values[2 * event] = Shape.is(step.shape, EventKind.START) ? freeThread() : step.operand;
    values[2 * event + 1] = step.expected;
    link(event);
    synchronization.startClocks(event);
    return event;
  }

  /** Adds the write of the update whose read is the newest event. It has no place yet. */
  public int addWriteHalf(Step scratch) {
    int read = size - 1;
    describe(read, scratch);
    scratch.shape = Shape.writeHalf(shape(read));
    scratch.operand = Shape.updated(shape(read), valueRead(read), operand(read));
    scratch.expected = 0;
    return add(scratch);
  }

  /** Lets the newest event, a read, read from {@code write} instead of whatever it read before. */
  public void readFrom(int write) {
    int read = size - 1;
    if (source(read) != read) {
      unlinkReader(read);
      synchronization.startClocks(read);
    }
    linkReader(read, write);
    synchronization.read(read, write);
  }

  /** Puts the newest event, a write, just after {@code place} among its location's other writes. */
  public void placeAfter(int place) {
    int write = size - 1;
    Location location = locationAt(write);
    unplace(write, location);
    location.addPlace();
    for (int to = location.writeCount; to > place + 1; to--) {
      setPlace(location, to, location.writes[to - 1]);
    }
    setPlace(location, place + 1, write);
  }

  /** Sets what the newest event {@link #chosen chose}. */
  public void choose(int option) {
    set(size - 1, CHOSEN, option);
  }

  /** Gives the newest event the stamp that it had in the graph that this one was made from. */
  public void restamp(int stamp) {
    set(size - 1, STAMP, stamp);
  }

  /** Whether an event was moved behind a younger write in order to read from it. */
  public boolean wasRevisited(int event) {
    return isRead(event) && source(event) != NONE && stamp(source(event)) > stamp(event);
  }

  /** Removes every event after {@code newest}. */
  public void cutAfter(int newest) {
    // The newest event may be given another source or place next.
    unchangedSinceCopied = Math.min(unchangedSinceCopied, newest);
    unchangedSinceFilled = Math.min(unchangedSinceFilled, newest);
    while (size - 1 > newest) {
      unlink(--size);
    }
    objectCount = newest == NONE ? 0 : get(newest, OBJECT_COUNT);
  }

  private int freeThread() {
    int thread = 1;
    while (thread < threadLimit && threads[thread].exists) {
      thread++;
    }
    return thread;
  }

  void link(int event) {
    threads[thread(event)].add(event);
    count(event, 1);
    // A read is its own source until it has one.
    set(event, SOURCE, event);
    set(event, PLACE, 0);
    set(event, NEWEST_READER, NONE);
    if (locationOf(event) != NONE) {
      Location location = locationAt(event);
      set(event, EARLIER_ACCESS, location.newestAccess);
      location.newestAccess = event;
    } else if (kind(event) == EventKind.START) {
      openThread(otherThread(event), event);
    }
  }

  private void openThread(int thread, int start) {
    while (thread >= threads.length) {
      threads = Arrays.copyOf(threads, threads.length + 1);
      threads[threads.length - 1] = new ThreadEvents();
    }
    threads[thread].reset(true, start);
    threadLimit = Math.max(threadLimit, thread + 1);
    happensBefore.widen(threadLimit, start);
    causes.widen(threadLimit, start);
    dependencies.widen(threadLimit, start);
  }

  private void unlink(int event) {
    threads[thread(event)].count--;
    count(event, -1);
    if (locationOf(event) != NONE) {
      Location location = locationAt(event);
      if (isWrite(event)) {
        unplace(event, location);
      } else if (source(event) != event) {
        unlinkReader(event);
      }
      location.newestAccess = earlierAccess(event);
      if (location.newestAccess == NONE) {
        locationCount--;
      }
    } else if (kind(event) == EventKind.START) {
      threads[otherThread(event)].reset(false, NONE);
      while (!threads[threadLimit - 1].exists) {
        threadLimit--;
      }
    }
  }

  private void count(int event, int change) {
    Mode mode = mode(event);
    if (Shape.is(shape(event), EventKind.FENCE) && mode.acquires()) {
      acquireFences += change;
    }
    if (Shape.update(shape(event)).compares()) {
      comparisons += change;
      lockEvents += (shape(event) & Shape.BLOCKING) != 0 ? change : 0;
    }
    if (mode == Mode.VOLATILE) {
      volatileEvents += change;
    } else if (locationOf(event) != NONE) {
      weakAccesses += change;
      if (mode == Mode.PLAIN) {
        locationAt(event).plainAccesses += change;
      }
    }
  }

  void linkReader(int read, int write) {
    Location location = locationAt(read);
    set(read, SOURCE, write);
    set(read, EARLIER_READER, newestReader(location, write));
    setNewestReader(location, write, read);
  }

  private void unlinkReader(int read) {
    setNewestReader(locationAt(read), source(read), earlierReader(read));
  }

  private void setNewestReader(Location location, int write, int read) {
    if (write == NONE) {
      location.newestInitialReader = read;
    } else {
      set(write, NEWEST_READER, read);
    }
  }

  private void unplace(int write, Location location) {
    int place = place(write);
    if (place != 0) {
      location.writeCount--;
      for (int to = place; to <= location.writeCount; to++) {
        setPlace(location, to, location.writes[to + 1]);
      }
      set(write, PLACE, 0);
    }
  }

  void setPlace(Location location, int place, int write) {
    location.writes[place] = write;
    set(write, PLACE, place);
  }
}
