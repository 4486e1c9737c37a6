package dev.jmmcheck.internal.runtime.threads;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.Stacks;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One thread of the scenario. Instances are reused from one execution to the next. */
public final class ScenarioThread {
  /** Whether it can run, and if not, why. */
  public enum State {
    UNUSED,
    NEW,
    RUNNING,
    /** Its next event reads a write that has not been run yet. */
    NEEDS_SOURCE,
    /** It has read, or is about to read, a write that has not been run yet. */
    AHEAD,
    /** Its next event is not in the graph, and may not be added yet. */
    NEEDS_TURN,
    JOINING,
    /** Its last try changed nothing and has been taken back, to be made again after a write. */
    POSTPONED,
    /** Its last try changed nothing. It stays so until the search gives it another write. */
    WAITING,
    /** It was waiting when a guard expired, and tries again. */
    WOKEN,
    /** It has no further part in the execution being recorded. */
    SET_ASIDE,
    DONE
  }

  private static final ScenarioThread[] NO_THREADS = {};
  private static final LinkedSite[] NO_SITES = {};

  public final int id;
  public final Changes changes = new Changes();

  /** Those of the changes that no event shows, and how many there have been. */
  public final Changes hiddenChanges = new Changes();

  int hiddenChangeCount;

  /** Is kept from the first loop on that {@code Cycles} watches. */
  public @Nullable LocalStates states;

  /** Is kept for one iteration of a loop that might be a cycle but for its silent writes. */
  public @Nullable SilentWrites silentWrites;

  /** The site of the loop in whose cycle it waits, or NONE. */
  public int cycleLoop;

  public final NextStep nextStep = new NextStep();
  public final PendingTest pendingTest = new PendingTest();
  public final RunningLoops loops = new RunningLoops();
  public final RecentReads reads = new RecentReads();
  public State state = State.UNUSED;
  Stacks.@Nullable Stack stack;

  /** Null for the main thread, which runs the scenario's method. */
  public @Nullable Runnable task;

  public @Nullable ScenarioThread parent;

  /** Its rank among what its parent started and recorded, and the next such rank of its own. */
  public int rank;

  public int nextRank;

  /** Whether {@code Threads.run} started it, and so takes over its failure. */
  public boolean inGroup;

  public boolean wasJoined;

  /** How many threads {@code Threads.copies} started along with it. */
  public int copies;

  /** The last thread before it of which it is a copy. */
  public @Nullable ScenarioThread twin;

  public boolean daemon;
  public @Nullable String name;

  /** The stand-in for java.lang.Thread, once the scenario has asked for it. */
  public @Nullable Object threadObject;

  public @Nullable ThreadState threadState;
  public int startEvent;

  /** How many it has used. Only a difference has a meaning. */
  public int identityHashes;

  /** The tick just after it last left a monitor, or 0. */
  public int unlockTick;

  /** How many monitors it holds, with those that stand for locks. */
  public int monitorsHeld;

  /** The monitor or lock that it waits for, if nothing but its release can end that wait. */
  public @Nullable Shadow awaitedMonitor;

  /** How many of its events have run, and the last of them or else its start. */
  public int position;

  public int lastEvent;

  int neededSource;
  BooleanSupplier awaited = () -> true;
  ScenarioThread[] joined = NO_THREADS;

  /** The position of the first event of its failed try. */
  public int tryStart;

  public boolean blocks;

  /** Whether it waits on an assumption, which no execution has to meet. */
  public boolean assumed;

  /** Whether it has been stopped at the bound of a loop. */
  public boolean cut;

  /** Whether it waits in a loop that it can go round again, if it is given a turn. */
  public boolean mayRetry;

  public @Nullable Throwable failure;

  /** Counts loop iterations and freezes, to order what happens between two events. */
  public int tick;

  public int lastReadTick;
  public int lastRepeatedWriteTick;

  /** The last tick at which it did what cannot be taken back, such as making an object. */
  public int lastLastingTick;

  public int lastKeptTryEnd;

  /** The try that it has taken back, while that is of use. */
  public @Nullable PostponedTry postponed;

  /** The location of its silent accesses since its last event, and whether there were others. */
  public @Nullable Slot silentSlot;

  public boolean silentElsewhere;

  /**
   * The sites of its weak compare-and-sets that failed for no reason and have not succeeded since.
   */
  public LinkedSite[] weakFailures = NO_SITES;

  int hashSeed;
  private int foreignHashes;

  /** Sums up its silent writes, to compare two runs. */
  public long digest;

  ScenarioThread(int id) {
    this.id = id;
  }

  void begin(@Nullable ScenarioThread newParent, @Nullable Runnable newTask, int startEvent) {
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
    lastLastingTick = NONE;
    lastKeptTryEnd = NONE;
    reads.clear();
    postponed = null;
    pendingTest.clear();
    name = null;
    threadObject = null;
    threadState = null;
    this.startEvent = startEvent;
    unlockTick = 0;
    monitorsHeld = 0;
    awaitedMonitor = null;
    failure = null;
    assumed = false;
    tick = 0;
    lastReadTick = NONE;
    silentSlot = null;
    silentElsewhere = false;
    weakFailures = NO_SITES;
    digest = 0;
    foreignHashes = 0;
    changes.clear();
    hiddenChanges.clear();
    states = null;
    silentWrites = null;
    cycleLoop = NONE;
    loops.clear();
    cut = false;
    mayRetry = false;
  }

  /**
   * The time of a silent access: it happens before an event whose clock has at least this count for
   * the thread, since that event happens after the thread's next event or its end.
   */
  public int epoch() {
    return position + 1;
  }

  public ThreadState threadState() {
    if (threadState == null) {
      threadState = new ThreadState();
    }
    return threadState;
  }

  /** A hash code that depends only on who asks and on how many it has asked for. */
  public int nextHash() {
    lastLastingTick = tick;
    return mix(++hashSeed) >>> 1;
  }

  /** The same for an object that is not rewritten. It leaves the other hash codes as they are. */
  public int nextForeignHash() {
    return mix(hashSeed ^ mix(++foreignHashes)) >>> 1;
  }

  /** Notes that the thread has changed an object. */
  public void changed(Shadow shadow) {
    changedByEvent(shadow);
    changedUnseen(shadow);
  }

  /** The same, where the thread's last event shows the new value. */
  public void changedByEvent(Shadow shadow) {
    changes.add(birthOf(shadow), tick);
  }

  /** Notes a change that no event shows, and that a failed try may make. */
  public void changedUnseen(Shadow shadow) {
    addHiddenChange(birthOf(shadow));
  }

  /** Notes a change to something that is older than any of the thread's loops. */
  public void changedOldState() {
    changes.add(0, tick);
    addHiddenChange(0);
  }

  /** Notes that it has taken a lock that another thread may find held. */
  public void changedLock() {
    changes.add(0, tick);
  }

  /** Whether it cannot go on before another thread has ended. */
  public boolean waitsForEndOf(ScenarioThread other) {
    return state == State.JOINING && Arrays.asList(joined).contains(other);
  }

  /** Whether {@code Cycles} has stopped it. */
  public boolean isInCycle() {
    return state == State.WAITING && cycleLoop != NONE;
  }

  private int birthOf(Shadow shadow) {
    return shadow.maker == id ? shadow.birthTick : 0;
  }

  private void addHiddenChange(int birthTick) {
    if (states != null) {
      states.beforeHiddenChange();
    }
    hiddenChangeCount++;
    hiddenChanges.add(birthTick, tick);
  }

  /** Has run {@code count} more events, of which {@code last} is the last. */
  public void advance(int last, int count) {
    rewind(position + count, last, false);
  }

  /** Stands where it stood after an earlier event. */
  public void rewind(int newPosition, int last, boolean hadSilentAccesses) {
    position = newPosition;
    lastEvent = last;
    silentSlot = null;
    silentElsewhere = hadSilentAccesses;
  }

  public int nextTick() {
    return ++tick;
  }

  public void noteRead() {
    lastReadTick = tick;
  }

  public void noteIdentityHash() {
    identityHashes++;
  }

  public void noteUnlock() {
    unlockTick = ++tick;
  }

  public void noteLastingEffect() {
    lastLastingTick = tick;
  }

  /** Makes an object that counts as older than every loop, so that changes to it count. */
  public Object makeAsOld(Supplier<Object> maker) {
    int now = tick;
    tick = 0;
    Object made = maker.get();
    tick = now;
    noteLastingEffect();
    return made;
  }

  /** Makes an object, and forgets the changes that this takes. */
  public Object makeWithoutChanges(Supplier<Object> maker) {
    Changes before = changes.copy();
    Changes hiddenBefore = hiddenChanges.copy();
    Object made = maker.get();
    changes.restore(before);
    hiddenChanges.restore(hiddenBefore);
    noteLastingEffect();
    return made;
  }

  /** Returns what restores the thread's identity after code that has run aside. */
  public Runnable saveIdentity() {
    long savedDigest = digest;
    int savedSeed = hashSeed;
    int savedForeignHashes = foreignHashes;
    Object savedObject = threadObject;
    ThreadState savedState = threadState;
    return () -> {
      digest = savedDigest;
      setIdentity(savedSeed, savedObject, savedState);
      foreignHashes = savedForeignHashes;
    };
  }

  /** Sets all by which code can tell this thread: hash codes, thread-locals, permit and time. */
  public void setIdentity(int seed, @Nullable Object object, @Nullable ThreadState newState) {
    hashSeed = seed;
    foreignHashes = 0;
    threadObject = object;
    threadState = newState;
  }

  /** A fresh thread of the same number, whose ticks start at the given one. */
  public ScenarioThread observerFrom(int firstTick) {
    var observer = new ScenarioThread(id);
    observer.begin(null, null, NONE);
    observer.tick = firstTick;
    return observer;
  }

  void retire() {
    state = State.UNUSED;
    position = 0;
  }

  public String displayName() {
    return name != null ? name : id == 0 ? "main" : "thread-" + id;
  }

  public static int mix(int seed) {
    int mixed = seed * 0x9E3779B9;
    return (mixed ^ mixed >>> 15) * 0x2C1B3C6D;
  }

  /** Marks it as waiting at the bound of a loop, after no failed try. */
  public void stopAtBound() {
    cut = true;
    tryStart = position;
  }
}
