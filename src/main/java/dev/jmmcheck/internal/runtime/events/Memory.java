package dev.jmmcheck.internal.runtime.events;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Update;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.reduction.Epilogue;
import dev.jmmcheck.internal.runtime.reduction.RepeatedWrites;
import dev.jmmcheck.internal.runtime.reduction.Retries;
import dev.jmmcheck.internal.runtime.reduction.SilentAccesses;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.LocalStates;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.SilentWrites;
import dev.jmmcheck.internal.trace.Assumption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads, writes and updates a location: in real memory where that is exact, or else as events. */
@SuppressWarnings("ReferenceEquality") // A compare-and-set compares identities.
public final class Memory {
  /** A weak compare-and-set may fail for no reason, but not for ever. */
  static final int MAX_WEAK_FAILURES = 3;

  private static final int PLAIN_READ = LinkedSite.shapeOf(LinkedSite.PLAIN_READ);
  private static final int PLAIN_WRITE = LinkedSite.shapeOf(LinkedSite.PLAIN_WRITE);

  private final RunState run;
  private final RunPhase phase;
  private final Heap heap;
  private final SilentAccesses silent;
  private final Epilogue epilogue;
  private final RepeatedWrites repeatedWrites;
  private final Retries retries;
  private final EarlyInitialization early;
  private final Events events;
  private final Overlaps overlaps;
  private final WeakerPromises promises;
  private final Finals finals;
  private final Assumptions assumptions;

  private boolean succeeded;

  /** The element whose real value has been set aside for one array load. */
  private @Nullable Slot lentSlot;

  private @Nullable Object lentSlotValue;

  public Memory(
      RunState run,
      RunPhase phase,
      Heap heap,
      SilentAccesses silent,
      Epilogue epilogue,
      RepeatedWrites repeatedWrites,
      Retries retries,
      EarlyInitialization early,
      Events events,
      Overlaps overlaps,
      WeakerPromises promises,
      Finals finals,
      Assumptions assumptions) {
    this.run = run;
    this.phase = phase;
    this.heap = heap;
    this.silent = silent;
    this.epilogue = epilogue;
    this.repeatedWrites = repeatedWrites;
    this.retries = retries;
    this.early = early;
    this.events = events;
    this.overlaps = overlaps;
    this.promises = promises;
    this.finals = finals;
    this.assumptions = assumptions;
  }

  /** Whether the last update wrote. */
  public boolean succeeded() {
    return succeeded;
  }

  /** Whether a read need do no more than use real memory, which it is then taken to do. */
  public boolean readsDirectly() {
    boolean direct = phase.isDirect();
    if (direct) {
      run.current().noteRead();
    }
    return direct;
  }

  /** Reads an element, and makes the array hold that value until {@link #restoreElement}. */
  public void lendElement(Slot slot, LinkedSite site) {
    Object value = getReference(slot, site);
    if (value != slot.reference()) {
      lentSlot = slot;
      lentSlotValue = slot.reference();
      slot.storeReference(value);
    }
  }

  public void restoreElement() {
    if (lentSlot != null) {
      lentSlot.storeReference(lentSlotValue);
      lentSlot = null;
    }
  }

  public long getBits(Slot slot, LinkedSite site) {
    if (readIsEvent(slot, site)) {
      return readEvent(slot, site);
    }
    overlaps.before(slot, site, false);
    readsReally(slot);
    return slot.bits();
  }

  public @Nullable Object getReference(Slot slot, LinkedSite site) {
    if (readIsEvent(slot, site)) {
      return finals.reached(heap.object(readEvent(slot, site)), slot.shadow);
    }
    readsReally(slot);
    return finals.reached(slot.reference(), slot.shadow);
  }

  public void putBits(Slot slot, LinkedSite site, long value) {
    boolean changes = slot.bits() != value;
    if (writeIsEvent(slot, site, changes)) {
      writeEvent(slot, site, changes, value, null);
    } else {
      overlaps.before(slot, site, true);
      writesReally(slot, value, null);
      slot.storeBits(value);
      wroteReally(slot, site, changes ? value : 0);
    }
  }

  public void putReference(Slot slot, LinkedSite site, @Nullable Object value) {
    phase.noteHolder(value, slot, site);
    boolean changes = slot.reference() != value;
    if (writeIsEvent(slot, site, changes)) {
      writeEvent(slot, site, changes, 0, value);
    } else {
      writesReally(slot, 0, value);
      slot.storeReference(value);
      wroteReally(slot, site, changes ? 1 : 0);
    }
  }

  /** Reads or changes state that has no value that the engine can see. */
  public void touch(Slot slot, LinkedSite site, boolean writes) {
    phase.noteUnrecordable();
    if (!writes) {
      getBits(slot, site);
    } else if (writeIsEvent(slot, site, true)) {
      run.current().changedUnseen(slot.shadow);
      writeEvent(slot, site, true, 0, null);
    }
  }

  /** Returns the value found. */
  public long updateBits(Slot slot, LinkedSite site, long expected, long operand) {
    return updateBits(slot, site, expected, operand, false);
  }

  /** The same, for what may be an addition that is {@link Shape#REVERSED}. */
  public long updateBits(
      Slot slot, LinkedSite site, long expected, long operand, boolean reversed) {
    Update update = site.access.update();
    int shape = reversed ? site.shape | Shape.REVERSED : site.shape;
    if (updateIsEvent(slot, update)) {
      return updateEvent(slot, site, shape, expected, operand, null, null);
    }
    overlaps.before(slot, site, true);
    readsReally(slot);
    long found = slot.bits();
    succeeded = !update.compares() || found == expected;
    if (succeeded) {
      long value = Shape.updated(Shape.withType(shape, slot.field.type), found, operand);
      writeIsEvent(slot, site, value != found);
      writesReally(slot, value, null);
      slot.storeBits(value);
      wroteReally(slot, site, value);
    }
    return found;
  }

  /** Returns the value found. */
  public @Nullable Object updateReference(
      Slot slot, LinkedSite site, @Nullable Object expected, @Nullable Object operand) {
    Update update = site.access.update();
    Object found;
    if (updateIsEvent(slot, update)) {
      found = heap.object(updateEvent(slot, site, site.shape, 0, 0, expected, operand));
    } else {
      readsReally(slot);
      found = slot.reference();
      succeeded = !update.compares() || found == expected;
      if (succeeded) {
        putReference(slot, site, operand);
      }
    }
    if (succeeded) {
      phase.noteHolder(operand, slot, site);
    }
    return finals.reached(found, slot.shadow);
  }

  /** Does all that a read does, short of fetching its value, unless it has to be an event. */
  private boolean readIsEvent(Slot slot, LinkedSite site) {
    if (slot.shadow.ofJdk) {
      return false;
    }
    if (phase.earlyInitializer() != null) {
      early.checkEarlyAccess(slot, false);
      return false;
    }
    run.current().noteRead();
    if (phase.isAlone()) {
      return false;
    }
    retries.noteRead(slot, site);
    if (silent.isEvent(slot, site)) {
      return true;
    }
    promises.beforeAccess(slot, site, false);
    silent.read(slot, site);
    LocalStates states = run.current().states;
    if (states != null) {
      states.readSilently(slot);
    }
    repeatedWrites.noteRead(slot);
    return false;
  }

  private boolean writeIsEvent(Slot slot, LinkedSite site, boolean changes) {
    if (slot.shadow.ofJdk) {
      return false;
    }
    if (phase.earlyInitializer() != null) {
      early.checkEarlyAccess(slot, true);
      return false;
    }
    if (!phase.isAlone()) {
      early.checkLateWrite(slot);
      if (silent.isEvent(slot, site)) {
        return true;
      }
      promises.beforeAccess(slot, site, true);
      silent.write(slot, site);
      SilentWrites writes = run.current().silentWrites;
      if (writes != null && changes) {
        writes.note(run.current(), slot);
      }
      retries.noteWrite(slot, site);
      if (repeatedWrites.excuses(slot, site)) {
        RunListener listener = phase.listener();
        if (listener != null) {
          listener.writesUnshared(slot);
        }
        if (changes) {
          run.current().changedUnseen(slot.shadow);
        }
        return false;
      }
    } else if (phase.isAside()) {
      run.script().writesAside(slot);
    }
    if (changes) {
      run.current().changed(slot.shadow);
    }
    return false;
  }

  private boolean updateIsEvent(Slot slot, Update update) {
    if (slot.shadow.ofJdk) {
      return false;
    }
    if (phase.earlyInitializer() != null) {
      early.checkEarlyAccess(slot, true);
      return false;
    }
    run.current().noteRead();
    if (update == Update.WEAK_COMPARE && !phase.isAside()) {
      // It has two results even with no other thread, and only an event can have two.
      epilogue.endSetup();
    }
    return !phase.isAlone();
  }

  private void readsReally(Slot slot) {
    RunListener listener = phase.listener();
    if (listener != null) {
      listener.readsReally(slot);
    }
  }

  private void writesReally(Slot slot, long bits, @Nullable Object reference) {
    RunListener listener = phase.listener();
    if (listener != null) {
      listener.writesReally(slot, bits, reference);
    }
  }

  private void wroteReally(Slot slot, LinkedSite site, long digest) {
    // A try that is taken back must leave no mark.
    // Foreign code fills caches that outlive an execution, such as by an enum's first clone.
    if (phase.earlyInitializer() == null
        && digest != 0
        && site.site.origin() != Origin.FOREIGN
        && site.site.access() != null) {
      run.current().digest = 31 * run.current().digest + digest;
    }
    if ((phase.isAlone() || phase.earlyInitializer() != null) && !phase.isAside()) {
      run.script().wroteInSetup(slot, site);
    }
  }

  private long readEvent(Slot slot, LinkedSite site) {
    int read = events.access(slot, site, site.plain ? PLAIN_READ : site.shape, 0, 0, null, null);
    repeatedWrites.noteRead(slot);
    events.setAsideIfUnneeded();
    return run.graph().valueRead(read);
  }

  private void writeEvent(
      Slot slot, LinkedSite site, boolean changes, long bits, @Nullable Object object) {
    int shape = site.plain ? PLAIN_WRITE : site.shape;
    int write = events.access(slot, site, shape, 0, bits, null, object);
    retries.noteWrite(slot, site);
    // Writing a value again may overwrite another thread's, unless that would be a reported race.
    boolean mayOverwrite =
        !site.plain
            || (run.graph().locationAt(write).allowsRaces() && !run.script().defersFailures());
    if (repeatedWrites.excuses(slot, site)) {
      phase.noteUnrecordable();
    } else if (changes || mayOverwrite) {
      run.current().changedByEvent(slot.shadow);
    }
    events.setAsideIfUnneeded();
  }

  private long updateEvent(
      Slot slot,
      LinkedSite site,
      int strongShape,
      long expected,
      long operand,
      @Nullable Object expectedObject,
      @Nullable Object operandObject) {
    ScenarioThread self = run.current();
    Graph graph = run.graph();
    early.checkLateWrite(slot);
    retries.noteRead(slot, site);
    boolean weak = site.access.update() == Update.WEAK_COMPARE;
    int shape = weak && mayFail(self, site) ? strongShape | Shape.MAY_FAIL : strongShape;
    int read = events.access(slot, site, shape, expected, operand, expectedObject, operandObject);
    long found = graph.valueRead(read);
    repeatedWrites.noteRead(slot);
    succeeded = self.lastEvent != read;
    if (succeeded) {
      retries.noteWrite(slot, site);
    }
    if (succeeded && graph.operand(self.lastEvent) != found) {
      self.changedByEvent(slot.shadow);
    }
    if (weak) {
      countFailures(self, site, graph.chosen(read) != 0);
    }
    events.setAsideIfUnneeded();
    return found;
  }

  private boolean mayFail(ScenarioThread self, LinkedSite site) {
    int failures = 0;
    for (LinkedSite failed : self.weakFailures) {
      failures += failed == site ? 1 : 0;
    }
    if (failures >= MAX_WEAK_FAILURES) {
      assumptions.note(Assumption.WEAK_CAS_BOUND, site);
    }
    return failures < MAX_WEAK_FAILURES;
  }

  private void countFailures(ScenarioThread self, LinkedSite site, boolean failedForNoReason) {
    LinkedSite[] failures = self.weakFailures;
    if (failedForNoReason) {
      self.weakFailures = Arrays.copyOf(failures, failures.length + 1);
      self.weakFailures[failures.length] = site;
    } else if (succeeded && failures.length > 0) {
      self.weakFailures =
          Arrays.stream(failures).filter(failed -> failed != site).toArray(LinkedSite[]::new);
    }
  }
}
