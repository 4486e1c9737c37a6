package dev.jmmcheck.internal.runtime;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.runtime.jvm.Stacks;
import org.jspecify.annotations.Nullable;

/** One thread of the scenario. Instances are reused from one execution to the next. */
final class Strand {
  /** Whether it can run, and if not, why. */
  enum State {
    UNUSED,
    NEW,
    RUNNING,
    /** Its next event reads a write that has not been run yet. */
    NEEDS_SOURCE,
    /** Its next event is not in the graph, and may not be added yet. */
    NEEDS_TURN,
    JOINING,
    /** Its last try changed nothing and has been taken back, to be made again after a write. */
    POSTPONED,
    /** Its last try changed nothing. It stays so until the search gives it another write. */
    WAITING,
    /** It has no further part in the execution being recorded. */
    SET_ASIDE,
    DONE
  }

  private static final Strand[] NO_STRANDS = {};
  private static final LinkedSite[] NO_SITES = {};

  final int id;
  final Changes changes = new Changes();
  final RecentReads reads = new RecentReads();
  State state = State.UNUSED;
  Stacks.@Nullable Stack stack;

  /** Null for the main thread, which runs the scenario's method. */
  @Nullable Runnable task;

  @Nullable Strand parent;

  /** Its rank among what its parent started and recorded, and the next such rank of its own. */
  int rank;

  int nextRank;

  /** Whether {@code Threads.run} started it, and so takes over its failure. */
  boolean inGroup;

  boolean wasJoined;

  /** How many threads {@code Threads.copies} started along with it, and the one just before it. */
  int copies;

  @Nullable Strand twin;

  boolean daemon;
  @Nullable String name;

  /** The stand-in for java.lang.Thread, once the scenario has asked for it. */
  @Nullable Object threadObject;

  @Nullable ThreadState threadState;
  int startEvent;

  /** The tick just after it last left a monitor, or 0. */
  int unlockTick;

  /** How many of its events have run, and the last of them or else its start. */
  int position;

  int lastEvent;

  int neededSource;
  Strand[] joined = NO_STRANDS;

  /** The position of the first event of its failed try. */
  int tryStart;

  boolean blocks;

  /** Whether it waits on an assumption, which no execution has to meet. */
  boolean assumed;

  @Nullable Throwable failure;

  /** Counts loop iterations and freezes, to order what happens between two events. */
  int tick;

  int lastReadTick;
  int lastRepeatedWriteTick;
  int lastBirthTick;
  int lastKeptTryEnd;

  /** The try that it has taken back, while that is of use. */
  @Nullable PostponedTry postponed;

  /** The location of its silent accesses since its last event, and whether there were others. */
  @Nullable Slot silentSlot;

  boolean silentElsewhere;

  /**
   * The sites of its weak compare-and-sets that failed for no reason and have not succeeded since.
   */
  LinkedSite[] weakFailures = NO_SITES;

  int hashSeed;
  ForeignAccesses.@Nullable LentArray lentArrays;

  /** Sums up its silent writes, to compare two runs. */
  long digest;

  Strand(int id) {
    this.id = id;
  }

  void begin(@Nullable Strand newParent, @Nullable Runnable newTask, int startEvent) {
    state = State.NEW;
    parent = newParent;
    task = newTask;
    lastEvent = startEvent;
    rank = newParent == null ? 0 : newParent.nextRank++;
    hashSeed = newParent == null ? 1 : mix(newParent.nextHash());
    daemon = newParent != null && newParent.daemon;
    nextRank = 0;
    inGroup = false;
    wasJoined = false;
    copies = 0;
    twin = null;
    lastRepeatedWriteTick = NONE;
    lastBirthTick = NONE;
    lastKeptTryEnd = NONE;
    reads.clear();
    postponed = null;
    name = null;
    threadObject = null;
    threadState = null;
    this.startEvent = startEvent;
    unlockTick = 0;
    failure = null;
    assumed = false;
    tick = 0;
    lastReadTick = NONE;
    silentSlot = null;
    silentElsewhere = false;
    weakFailures = NO_SITES;
    digest = 0;
    lentArrays = null;
    changes.clear();
  }

  /**
   * The time of a silent access: it happens before an event whose clock has at least this count for
   * the thread, since that event happens after the thread's next event or its end.
   */
  int epoch() {
    return position + 1;
  }

  ThreadState threadState() {
    if (threadState == null) {
      threadState = new ThreadState();
    }
    return threadState;
  }

  /** A hash code that depends only on who asks and on how many it has asked for. */
  int nextHash() {
    lastBirthTick = tick;
    return mix(++hashSeed) >>> 1;
  }

  /** Notes that the thread has changed an object. */
  void changed(Shadow shadow) {
    changes.add(shadow.maker == id ? shadow.birthTick : 0, tick);
  }

  /** Notes a change to something that is older than any of the thread's loops. */
  void changedOldState() {
    changes.add(0, tick);
  }

  String displayName() {
    return name != null ? name : id == 0 ? "main" : "thread-" + id;
  }

  static int mix(int seed) {
    int mixed = seed * 0x9E3779B9;
    return (mixed ^ mixed >>> 15) * 0x2C1B3C6D;
  }
}
