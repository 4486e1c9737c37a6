package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.rewrite.site.ForeignCall.Use;
import dev.jmmcheck.internal.runtime.events.Finals;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.IdentityHashes;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedField.Kind;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.Traits;
import dev.jmmcheck.internal.runtime.link.Traits.Hidden;
import dev.jmmcheck.internal.runtime.objects.Addresses;
import dev.jmmcheck.internal.runtime.objects.Allocations;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.sync.Monitors;
import dev.jmmcheck.internal.runtime.threads.LentArray;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.runtime.threads.ThreadState;
import java.lang.reflect.Array;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;

/**
 * Accounts for what foreign code does to memory. A mutable foreign object is one plain location, a
 * view shares that of what it shows, and an array is read before the call and compared after it.
 * With no race, real memory is right for the call; a race is reported, or else refused.
 */
@SuppressWarnings("ReferenceEquality") // Elements are compared by identity.
public final class ForeignAccesses {

  private static final Set<String> MAKERS = Set.of("collect", "clone", "allocate", "copyOf");

  /** Collections can hold each other. */
  private static final int MAX_NESTING = 6;

  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final Heap heap;
  private final EarlyInitialization early;
  private final Finals finals;
  private final Memory memory;
  private final Monitors monitors;
  private final Addresses addresses;
  private final Allocations allocations;
  private final LinkedField outside;
  private @Nullable Contents contents;
  private boolean changesOutsideState;

  /** The backing of an object that works on two others. */
  private record Both(Object first, Object second) {}

  public ForeignAccesses(
      Linker linker,
      RunState run,
      RunPhase phase,
      Termination termination,
      Heap heap,
      EarlyInitialization early,
      Finals finals,
      Memory memory,
      Monitors monitors,
      Addresses addresses,
      Allocations allocations) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.heap = heap;
    this.early = early;
    this.finals = finals;
    this.memory = memory;
    this.monitors = monitors;
    this.addresses = addresses;
    this.allocations = allocations;
    outside = linker.newField(Kind.FOREIGN, ValueType.INT, LinkedField.OUTSIDE);
  }

  /**
   * Is called before a foreign call, and returns a token for {@link #leave}.
   *
   * @param subject the receiver, or what a static method makes a view of
   */
  public long enter(@Nullable Object subject, LinkedSite site) {
    ScenarioThread self = run.current();
    int depth = self.lentArrays == null ? 0 : self.lentArrays.depth();
    if (self.threadState != null) {
      self.threadState.wrapped = null;
    }
    if (site.outsideUse != Use.IGNORE) {
      Shadow system = heap.shadowOfOlder(System.class, -1);
      changesOutsideState |= site.outsideUse == Use.WRITE;
      memory.touch(system.hiddenState(outside), site, site.outsideUse == Use.WRITE);
    }
    if (subject != null && !site.callsStatic) {
      Object mutex = mutexOfCall(subject, site);
      if (mutex != null) {
        monitors.lock(mutex, linker.engineSite("lock"), 1);
      }
      requireKnownMap(subject, site);
      touchReceiver(subject, site, true);
      if (site.inspectsReceiver) {
        readContents(subject, site, MAX_NESTING);
      }
    }
    return (long) depth << 32 | self.position;
  }

  /** Whether the scenario has changed a file, a system property or the like. */
  public boolean changesOutsideState() {
    return changesOutsideState;
  }

  public void pass(@Nullable Object argument, int from, int to, boolean writes, LinkedSite site) {
    if (argument == null) {
      return;
    }
    if (argument.getClass().isArray()) {
      passArray(argument, from, to, writes, site);
      if (argument instanceof Object[] elements && site.inspectsElements) {
        for (Object element : elements) {
          if (element != null) {
            touchArgument(element, false, site, MAX_NESTING);
          }
        }
      }
    } else {
      touchArgument(argument, writes, site, MAX_NESTING);
    }
    if (site.wrapsArguments && (writes || argument instanceof BaseStream<?, ?>)) {
      ThreadState state = run.current().threadState();
      state.wrapped = state.wrapped == null ? argument : new Both(state.wrapped, argument);
    }
  }

  /** Is shown what a collection is about to hash or compare, or else only to store. */
  public void passKey(Object receiver, Object key, LinkedSite site) {
    Object table = receiver;
    for (Object next = receiver; next != null; next = backingOf(next)) {
      table = next;
    }
    if (table instanceof IdentityHashMap<?, ?>) {
      if (linker.traits(key.getClass()).shadowOffset >= 0) {
        IdentityHashes.suggest(key, allocations.identityHash(key));
      }
    } else if (Contents.isValue(key)
        && !linker.traits(key.getClass()).hashesByIdentity
        && looksAtKeys(table, site)) {
      touchArgument(key, false, site, MAX_NESTING);
      readContents(key, site, MAX_NESTING);
    }
  }

  /** Has the current thread write the hidden state of an object that it has just made. */
  public void created(Shadow shadow, LinkedSite site) {
    Traits traits = linker.traits(shadow.object, site);
    if (traits.state != null && traits.hidden != Hidden.ARRAY) {
      shadow.backing = takeWrapped(traits);
      memory.touch(shadow.hiddenState(traits.state), site, true);
    }
  }

  /** A rewritten collection's own calls of the key are guarded in their turn. */
  private boolean looksAtKeys(Object table, LinkedSite site) {
    boolean stores = site.changesCollection && !site.onlyTakes;
    return linker.traits(table.getClass()).hidden == Hidden.COLLECTION
        && (!stores
            || table instanceof Map<?, ?>
            || table instanceof Set<?>
            || table instanceof PriorityQueue<?>);
  }

  private @Nullable Object backingOf(Object object) {
    Shadow shadow = heap.find(object, linker.traits(object.getClass()).shadowOffset);
    return shadow == null ? null : shadow.backing;
  }

  public void leave(
      @Nullable Object result, @Nullable Object subject, long token, LinkedSite site) {
    ScenarioThread self = run.current();
    // A callback may have synchronised, and the call may have gone on with its receiver after that.
    if (subject != null && !site.callsStatic && mayHaveReleased(self, (int) token)) {
      touchReceiver(subject, site, false);
    }
    for (LentArray lent = self.lentArrays;
        lent != null && lent.depth() > token >> 32;
        lent = self.lentArrays) {
      self.lentArrays = lent.earlier();
      adoptWrites(lent, site);
    }
    if (result != null) {
      adoptResult(result, subject, site);
    }
    unlockAfterCall(subject, site);
  }

  public void unlockAfterCall(@Nullable Object receiver, LinkedSite site) {
    Object mutex = receiver == null ? null : mutexOfCall(receiver, site);
    if (mutex != null) {
      monitors.unlock(mutex, linker.engineSite("unlock"), 1);
    }
  }

  /** A synchronized wrapper leaves it to its caller to lock around an iteration. */
  private @Nullable Object mutexOfCall(Object receiver, LinkedSite site) {
    Object mutex = site.mayLockReceiver ? mutexOf(receiver, linker.traits(receiver, site)) : null;
    return mutex != null
            && !linker.traits(receiver, site).locksItself
            && (site.site.operation().endsWith("terator") || site.site.operation().equals("stream"))
        ? null
        : mutex;
  }

  /** The object whose monitor foreign code takes when it uses this one, if any. */
  private @Nullable Object mutexOf(Object object, Traits traits) {
    if (traits.locksItself) {
      return object;
    }
    if (traits.mutexOffset >= 0) {
      return RawMemory.JVM.getReference(object, traits.mutexOffset);
    }
    boolean mayBeView = traits.hidden == Hidden.COLLECTION && !(object instanceof Map.Entry<?, ?>);
    Object backing = mayBeView ? backingOf(object) : null;
    return backing == null ? null : mutexOf(backing, linker.traits(backing.getClass()));
  }

  /**
   * Reads what a record's own {@code equals}, {@code hashCode} or {@code toString} goes on into.
   */
  public void readComponents(@Nullable Object record, LinkedSite site) {
    if (record instanceof Record) {
      readHeldBy(record, site, MAX_NESTING);
    }
  }

  private void readContents(Object holder, LinkedSite site, int depth) {
    // A rewritten object's own methods are guarded in their turn.
    if (holder.getClass().getPackageName().equals("java.util")) {
      readHeldBy(holder, site, depth);
    }
  }

  private void readHeldBy(Object holder, LinkedSite site, int depth) {
    if (phase.isDirect() || depth == 0) {
      return;
    }
    if (contents == null) {
      contents = new Contents(linker);
    }
    for (Object held : contents.of(holder)) {
      touchArgument(held, false, site, depth - 1);
    }
  }

  /** Only an iterator or a known entry set tells which map an entry belongs to. */
  private void requireKnownMap(Object receiver, LinkedSite site) {
    if (receiver instanceof Map.Entry<?, ?>
        && site.changesCollection
        && !phase.isAlone()
        && receiver.getClass().getClassLoader() == null
        && !receiver.getClass().getName().startsWith("java.util.AbstractMap")
        && linker.traits(receiver, site).hidden != Hidden.NOTHING
        && heap.shadow(receiver, -1).backing == null) {
      throw termination.refuse(
          site, "Map.Entry.setValue cannot be checked: the map of the entry is not known");
    }
  }

  private void touchArgument(Object argument, boolean writes, LinkedSite site, int depth) {
    Object mutex = mutexOf(argument, linker.traits(argument, site));
    if (mutex != null) {
      monitors.lock(mutex, linker.engineSite("lock"), 1);
    }
    touch(argument, writes, writes && site.changesCollection, site, true);
    if (site.inspectsElements && !writes) {
      readContents(argument, site, depth);
    }
    if (mutex != null) {
      monitors.unlock(mutex, linker.engineSite("unlock"), 1);
    }
  }

  /** An overriding method may lock first. Its call of the inherited one is guarded in its turn. */
  private boolean isOverridden(Traits receiver, LinkedSite site) {
    ForeignCall call = site.site.foreignCall();
    if (receiver.shadowOffset < 0 || call == null || !call.isVirtual()) {
      return false;
    }
    ClassInfo type = linker.program.outline(receiver.type);
    return type != null && type.overrides(call.name() + call.descriptor());
  }

  /** Plain events are left out, since a replay has other ones than the search. */
  private boolean mayHaveReleased(ScenarioThread self, int sincePosition) {
    Graph graph = run.graph();
    for (int position = sincePosition; position < self.position; position++) {
      int event = graph.eventAt(self.id, position);
      if (graph.kind(event) == EventKind.START
          || (!graph.isRead(event) && graph.mode(event).releases())) {
        return true;
      }
    }
    return false;
  }

  private void touchReceiver(Object receiver, LinkedSite site, boolean beforeCall) {
    Traits traits = linker.traits(receiver, site);
    Hidden hidden = traits.hidden;
    if (receiver instanceof Throwable && site.site.operation().equals("addSuppressed")) {
      // It locks inside, so there is no race; but a loop that collects failures is no wait.
      run.current().changed(heap.shadow(receiver));
    }
    if (hidden == Hidden.NOTHING
        || KnownCollections.readsFixedKey(receiver, site)
        || isOverridden(traits, site)) {
      return;
    }
    if (hidden == Hidden.COLLECTION) {
      boolean writes = site.changesCollection || reordersOnGet(receiver, site);
      touch(receiver, writes, writes, site, beforeCall);
    } else if (hidden == Hidden.CURSOR) {
      boolean writes = site.changesCollection && !(receiver instanceof BaseStream<?, ?>);
      touch(receiver, true, writes, site, beforeCall);
    } else if (hidden == Hidden.OTHER) {
      touch(receiver, !site.onlyReads, !site.onlyReads, site, beforeCall);
    }
  }

  private void touch(
      Object object, boolean writes, boolean writesBacking, LinkedSite site, boolean beforeCall) {
    if (object instanceof Both both) {
      touch(both.first, writes, writesBacking, site, beforeCall);
      touch(both.second, writes, writesBacking, site, beforeCall);
      return;
    }
    Traits traits = linker.traits(object, site);
    if (traits.hidden == Hidden.ARRAY) {
      if (beforeCall) {
        passArray(object, 0, Integer.MAX_VALUE, writes, site);
      }
    } else if (traits.hidden != Hidden.NOTHING && object != System.out && object != System.err) {
      Shadow shadow = heap.shadow(object, traits.shadowOffset);
      boolean isView = shadow.backing != null && traits.hidden == Hidden.COLLECTION;
      if (!isView) {
        memory.touch(
            shadow.hiddenState(traits.state()),
            site,
            writes,
            !(site.onlyTakes && KnownCollections.isEmpty(object)));
      }
      if (shadow.backing != null) {
        boolean changesBacking = isView ? writes : writesBacking;
        touch(shadow.backing, changesBacking, changesBacking, site, beforeCall);
        if (isView) {
          KnownCollections.forEachEntry(
              object, site, entry -> heap.shadow(entry, -1).backing = object);
        }
      }
    }
  }

  private void passArray(Object array, int from, int to, boolean writes, LinkedSite site) {
    ScenarioThread self = run.current();
    if (phase.isDirect()) {
      if (writes) {
        self.changedOldState();
      }
      return;
    }
    int start = Math.max(from, 0);
    int end = Math.min(to, Array.getLength(array));
    for (int i = start; i < end; i++) {
      Slot slot = addresses.element(array, i, site);
      boolean current =
          slot.field.type == ValueType.REFERENCE
              ? memory.getReference(slot, site) == slot.reference()
              : memory.getBits(slot, site) == slot.bits();
      if (!current) {
        throw termination.refuse(
            site,
            site.site.operation() + " cannot be checked: it is given an array that is in a race");
      }
    }
    if (writes && start < end) {
      Object before = Array.newInstance(array.getClass().getComponentType(), end - start);
      System.arraycopy(array, start, before, 0, end - start);
      int depth = self.lentArrays == null ? 1 : self.lentArrays.depth() + 1;
      self.lentArrays = new LentArray(array, start, before, depth, self.lentArrays);
    }
  }

  /** Undoes what the call has written to an array, and has the current thread write it. */
  private void adoptWrites(LentArray lent, LinkedSite site) {
    boolean writesAll =
        site.site.operation().equals("fill") || site.site.operation().equals("setAll");
    for (int i = 0; i < Array.getLength(lent.before()); i++) {
      Slot slot = addresses.element(lent.array(), lent.from() + i, site);
      Object old = Array.get(lent.before(), i);
      if (slot.field.type == ValueType.REFERENCE) {
        Object value = slot.reference();
        if (writesAll || value != old) {
          slot.storeReference(old);
          memory.putReference(slot, site, value);
        }
      } else {
        long value = slot.bits();
        long oldBits = Boxes.unbox(old, slot.field.type);
        if (writesAll || value != oldBits) {
          slot.storeBits(oldBits);
          memory.putBits(slot, site, value);
        }
      }
    }
  }

  private void adoptResult(Object result, @Nullable Object subject, LinkedSite site) {
    Traits traits = linker.traits(result.getClass());
    if (traits.hidden != Hidden.NOTHING && heap.find(result, traits.shadowOffset) == null) {
      boolean isView =
          site.returnsView || traits.hidden == Hidden.CURSOR || result instanceof Map.Entry<?, ?>;
      if (isView && subject != null && traits.hidden != Hidden.ARRAY) {
        // A collection keeps its views, so only a cursor is sure to be new.
        Shadow shadow =
            traits.hidden == Hidden.CURSOR
                ? allocations.born(result, traits)
                : heap.add(result, traits.shadowOffset);
        shadow.backing = sourceOf(subject);
      } else if (site.wrapsArguments) {
        allocations.born(result, traits).backing = takeWrapped(traits);
      } else if (site.returnsNewObject && !phase.isDirect()) {
        adoptNew(result, traits, site);
      }
    } else if (site.site.operation().equals("collect") && traits.hidden != Hidden.ARRAY) {
      // The collector's supplier has handed over an object that was there before.
      touch(result, true, true, site, false);
    }
    Shadow holder =
        subject == null ? null : heap.find(subject, linker.traits(subject, site).shadowOffset);
    if (holder != null) {
      finals.reached(result, holder);
    } else if (phase.earlyInitializer() != null && subject != null) {
      early.reachedEarly(result, null);
    }
  }

  /** What a view of this object shows: an entry that an iterator gave outlives the iterator. */
  private @Nullable Object sourceOf(Object subject) {
    Traits traits = linker.traits(subject.getClass());
    return traits.hidden == Hidden.CURSOR
        ? heap.shadow(subject, traits.shadowOffset).backing
        : subject;
  }

  private void adoptNew(Object result, Traits traits, LinkedSite site) {
    Shadow shadow = allocations.born(result, traits);
    if (traits.hidden == Hidden.ARRAY) {
      for (int i = 0; i < Array.getLength(result); i++) {
        allocations.rewriteNew(shadow.element(traits.state(), i), site);
      }
    } else if (MAKERS.contains(site.site.operation()) || site.site.operation().startsWith("new")) {
      // Other static methods may hand out one shared object.
      memory.touch(shadow.hiddenState(traits.state()), site, true);
    }
  }

  private boolean reordersOnGet(Object receiver, LinkedSite site) {
    Object backing = receiver instanceof Map<?, ?> ? backingOf(receiver) : null;
    if (backing != null) {
      return reordersOnGet(backing, site);
    }
    return KnownCollections.isInAccessOrder(receiver) && site.site.operation().startsWith("get");
  }

  private @Nullable Object takeWrapped(Traits made) {
    ThreadState state = run.current().threadState;
    if (state == null) {
      return null;
    }
    Object wrapped = state.wrapped;
    state.wrapped = null;
    return made.hidden == Hidden.COLLECTION ? null : wrapped;
  }
}
