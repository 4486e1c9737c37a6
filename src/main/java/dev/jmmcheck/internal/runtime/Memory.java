package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.Update;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads, writes and updates a location: in real memory where that is exact, or else as events. */
@SuppressWarnings("ReferenceEquality") // A compare-and-set compares identities.
final class Memory {
  /** A weak compare-and-set may fail for no reason, but not for ever. */
  static final int MAX_WEAK_FAILURES = 3;

  private static final int PLAIN_READ = LinkedSite.shapeOf(LinkedSite.PLAIN_READ);
  private static final int PLAIN_WRITE = LinkedSite.shapeOf(LinkedSite.PLAIN_WRITE);

  private final Execution execution;
  private final Events events;
  private final Heap heap;

  /** Whether the last update wrote. */
  boolean succeeded;

  Memory(Execution execution, Events events, Heap heap) {
    this.execution = execution;
    this.events = events;
    this.heap = heap;
  }

  long getBits(Slot slot, LinkedSite site) {
    return readIsEvent(slot, site) ? readEvent(slot, site) : slot.bits();
  }

  @Nullable Object getReference(Slot slot, LinkedSite site) {
    Object value = readIsEvent(slot, site) ? heap.object(readEvent(slot, site)) : slot.reference();
    return execution.finals.reached(value, slot.shadow);
  }

  void putBits(Slot slot, LinkedSite site, long value) {
    boolean changes = slot.bits() != value;
    if (writeIsEvent(slot, site, changes)) {
      writeEvent(slot, site, changes, value, null);
    } else {
      slot.storeBits(value);
      wroteReally(slot, site, changes ? value : 0);
    }
  }

  void putReference(Slot slot, LinkedSite site, @Nullable Object value) {
    execution.noteHolder(value, slot);
    boolean changes = slot.reference() != value;
    if (writeIsEvent(slot, site, changes)) {
      writeEvent(slot, site, changes, 0, value);
    } else {
      slot.storeReference(value);
      wroteReally(slot, site, changes ? 1 : 0);
    }
  }

  /** Reads or writes state that has no value that the engine can see. */
  void touch(Slot slot, LinkedSite site, boolean writes) {
    touch(slot, site, writes, writes);
  }

  /** The same, where a write is known to leave the state as it was unless it {@code changes}. */
  void touch(Slot slot, LinkedSite site, boolean writes, boolean changes) {
    if (!writes) {
      getBits(slot, site);
      return;
    }
    if (!changes) {
      execution.current.lastReadTick = execution.current.tick;
    }
    if (writeIsEvent(slot, site, changes)) {
      writeEvent(slot, site, changes, 0, null);
    }
  }

  /** Returns the value found. */
  long updateBits(Slot slot, LinkedSite site, long expected, long operand) {
    Update update = site.access.update();
    if (updateIsEvent(slot, update)) {
      return updateEvent(slot, site, expected, operand, null, null);
    }
    long found = slot.bits();
    succeeded = !update.compares() || found == expected;
    if (succeeded) {
      long value = update.apply(slot.field.type, found, operand);
      writeIsEvent(slot, site, value != found);
      slot.storeBits(value);
      wroteReally(slot, site, value);
    }
    return found;
  }

  /** Returns the value found. */
  @Nullable Object updateReference(
      Slot slot, LinkedSite site, @Nullable Object expected, @Nullable Object operand) {
    Update update = site.access.update();
    Object found;
    if (updateIsEvent(slot, update)) {
      found = heap.object(updateEvent(slot, site, 0, 0, expected, operand));
    } else {
      found = slot.reference();
      succeeded = !update.compares() || found == expected;
      if (succeeded) {
        putReference(slot, site, operand);
      }
    }
    if (succeeded) {
      execution.noteHolder(operand, slot);
    }
    return execution.finals.reached(found, slot.shadow);
  }

  /** Does all that a read does, short of fetching its value, unless it has to be an event. */
  private boolean readIsEvent(Slot slot, LinkedSite site) {
    if (execution.earlyInitializer != null) {
      execution.statics.checkEarlyAccess(slot, false);
      return false;
    }
    execution.current.lastReadTick = execution.current.tick;
    if (execution.alone) {
      return false;
    }
    execution.failedReads.noteRead(slot, site);
    if (isTracked(slot, site)) {
      return true;
    }
    execution.silent.read(slot, site);
    execution.repeatedWrites.noteRead(slot);
    return false;
  }

  private boolean writeIsEvent(Slot slot, LinkedSite site, boolean changes) {
    if (execution.earlyInitializer != null) {
      execution.statics.checkEarlyAccess(slot, true);
      return false;
    }
    if (!execution.alone) {
      execution.statics.checkLateWrite(slot);
      if (isTracked(slot, site)) {
        return true;
      }
      execution.silent.write(slot, site);
      execution.failedReads.noteWrite(slot, site);
      if (execution.repeatedWrites.excuses(slot, site)) {
        return false;
      }
    } else if (execution.histories.judging) {
      execution.script.writesAside(slot);
    }
    if (changes) {
      execution.current.changed(slot.shadow);
    }
    return false;
  }

  private boolean isTracked(Slot slot, LinkedSite site) {
    return !site.plain || site.tracked || slot.field.tracked || execution.tracksEverything;
  }

  private boolean updateIsEvent(Slot slot, Update update) {
    if (execution.earlyInitializer != null) {
      execution.statics.checkEarlyAccess(slot, true);
      return false;
    }
    execution.current.lastReadTick = execution.current.tick;
    if (update == Update.WEAK_COMPARE && !execution.histories.judging) {
      // It has two results even with no other thread, and only an event can have two.
      execution.endSetup();
    }
    return !execution.alone;
  }

  private void wroteReally(Slot slot, LinkedSite site, long digest) {
    // A try that is taken back must leave no mark.
    if (execution.earlyInitializer == null && digest != 0) {
      execution.current.digest = 31 * execution.current.digest + digest;
    }
    if ((execution.alone || execution.earlyInitializer != null) && !execution.histories.judging) {
      execution.script.wroteInSetup(slot, site);
    }
  }

  private long readEvent(Slot slot, LinkedSite site) {
    int read = events.access(slot, site, site.plain ? PLAIN_READ : site.shape, 0, 0, null, null);
    execution.repeatedWrites.noteRead(slot);
    events.setAsideIfUnneeded();
    return execution.graph.valueRead(read);
  }

  private void writeEvent(
      Slot slot, LinkedSite site, boolean changes, long bits, @Nullable Object object) {
    int shape = site.plain ? PLAIN_WRITE : site.shape;
    int write = events.access(slot, site, shape, 0, bits, null, object);
    execution.failedReads.noteWrite(slot, site);
    // Writing a value again may overwrite another thread's, unless that would be a reported race.
    boolean mayOverwrite =
        !site.plain
            || (execution.graph.locationAt(write).allowsRaces()
                && !execution.script.defersFailures());
    if (!execution.repeatedWrites.excuses(slot, site) && (changes || mayOverwrite)) {
      execution.current.changed(slot.shadow);
    }
    events.setAsideIfUnneeded();
  }

  private long updateEvent(
      Slot slot,
      LinkedSite site,
      long expected,
      long operand,
      @Nullable Object expectedObject,
      @Nullable Object operandObject) {
    Strand self = execution.current;
    Graph graph = execution.graph;
    execution.statics.checkLateWrite(slot);
    execution.failedReads.noteRead(slot, site);
    boolean weak = site.access.update() == Update.WEAK_COMPARE;
    int shape = weak && mayFail(self, site) ? site.shape | Shape.MAY_FAIL : site.shape;
    int read = events.access(slot, site, shape, expected, operand, expectedObject, operandObject);
    long found = graph.valueRead(read);
    execution.repeatedWrites.noteRead(slot);
    succeeded = self.lastEvent != read;
    if (succeeded) {
      execution.failedReads.noteWrite(slot, site);
    }
    if (succeeded && graph.operand(self.lastEvent) != found) {
      self.changed(slot.shadow);
    }
    if (weak) {
      countFailures(self, site, graph.chosen(read) != 0);
    }
    events.setAsideIfUnneeded();
    return found;
  }

  private boolean mayFail(Strand self, LinkedSite site) {
    int failures = 0;
    for (LinkedSite failed : self.weakFailures) {
      failures += failed == site ? 1 : 0;
    }
    execution.cutWeakFailures |= failures >= MAX_WEAK_FAILURES;
    return failures < MAX_WEAK_FAILURES;
  }

  private void countFailures(Strand self, LinkedSite site, boolean failedForNoReason) {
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
