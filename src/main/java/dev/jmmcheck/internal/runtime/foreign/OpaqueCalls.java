package dev.jmmcheck.internal.runtime.foreign;

import static dev.jmmcheck.internal.graph.EventTable.NONE;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.audit.Effect;
import dev.jmmcheck.internal.rewrite.site.ForeignCall;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.foreign.CallSite.Callee;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.interpreter.ForeignMethod;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.Traits;
import dev.jmmcheck.internal.runtime.objects.Allocations;
import dev.jmmcheck.internal.runtime.objects.JvmChecks;
import dev.jmmcheck.internal.runtime.objects.OffHeap;
import dev.jmmcheck.internal.runtime.reduction.EarlyInitialization;
import dev.jmmcheck.internal.runtime.sync.ThreadOperations;
import dev.jmmcheck.internal.runtime.threads.Assumptions;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.scenario.Refusal;
import dev.jmmcheck.internal.trace.Assumption;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Calls that the JVM makes out of sight. Such a call is taken to read and write every variable that
 * it can reach, and to look at every such monitor. If none of that is in a race, real memory is
 * right for the call. If some is, the check is refused, since the call may or may not make that
 * access.
 */
@SuppressWarnings("ReferenceEquality") // Values are compared by identity.
public final class OpaqueCalls {
  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final IdentityHashMap<ForeignMethod, Boolean> onlyStoresArguments =
      new IdentityHashMap<>();

  private final Termination termination;
  private final Heap heap;
  private final Memory memory;
  private final ThreadOperations threads;
  private final Allocations allocations;
  private final OffHeap offHeap;
  private final EarlyInitialization early;
  private final Assumptions assumptions;
  private final Reachability reachability;
  private final JvmSettings settings = new JvmSettings();
  private final LinkedField outside;
  private final IdentityHashMap<ForeignMethod, LinkedSite> sites = new IdentityHashMap<>();
  private boolean changesOutsideState;

  /** A variable and its value before the call. */
  private record Before(Slot slot, long bits, @Nullable Object reference) {}

  public OpaqueCalls(
      Linker linker,
      RunState run,
      RunPhase phase,
      Termination termination,
      Heap heap,
      Memory memory,
      ThreadOperations threads,
      Allocations allocations,
      OffHeap offHeap,
      EarlyInitialization early,
      Assumptions assumptions) {
    this.offHeap = offHeap;
    this.early = early;
    this.assumptions = assumptions;
    this.linker = linker;
    this.run = run;
    this.phase = phase;

    this.termination = termination;
    this.heap = heap;
    this.memory = memory;
    this.threads = threads;
    this.allocations = allocations;
    reachability = new Reachability(linker, heap);
    outside = linker.newField(LinkedField.Kind.FOREIGN, ValueType.INT, LinkedField.OUTSIDE);
  }

  /** Whether the scenario has changed a file, a system property or the like. */
  public boolean changesOutsideState() {
    return changesOutsideState;
  }

  /** Takes back what the last run has changed of the JVM's settings. */
  public void restoreSettings() {
    settings.restore();
  }

  /**
   * Refuses a finished run in which such a call is in a race that is allowed, and so not reported.
   */
  public void requireNoRace() {
    Graph graph = run.graph();
    for (int event = 0;
        !sites.isEmpty() && run.script().isSearch() && event < graph.size();
        event++) {
      LinkedSite site = graph.site(event) < 0 ? null : linker.site(graph.site(event));
      if (site != null
          && site.isOpaque
          && graph.locationAt(event).allowsRaces()
          && isInRace(graph, event)) {
        throw new Refusal(
            site.site.operation()
                + " cannot be checked: it cannot be seen into, so a race that it may be in cannot be explored; order the two calls, or give each thread its own object");
      }
    }
  }

  /** Reads an array's elements, and says whether real memory holds what the thread has read. */
  public boolean readsCurrent(Object array, LinkedSite site) {
    boolean current = true;
    if (!memory.readsDirectly()) {
      LinkedField elements = linker.traits(array, site).elements();
      Shadow shadow = heap.shadow(array, -1);
      for (int i = 0; i < Array.getLength(array); i++) {
        current &= readsCurrent(shadow.element(elements, i), site);
      }
    }
    return current;
  }

  boolean isValue(@Nullable Object object) {
    return object == null || linker.traits(object.getClass()).isValue;
  }

  boolean isOfJdk(@Nullable Object object) {
    Shadow shadow = object == null ? null : heap.find(object, -1);
    return shadow != null && shadow.ofJdk;
  }

  /** Whether each argument is immutable, or an array of such objects, which it then reads. */
  boolean areValues(@Nullable Object[] arguments, LinkedSite site) {
    for (Object argument : arguments) {
      if (!isValue(argument)
          && !(argument instanceof Object[] elements
              && Arrays.stream(elements).allMatch(this::isValue)
              && readsCurrent(elements, site)
              && Arrays.stream(elements).allMatch(this::isValue))) {
        return false;
      }
    }
    return true;
  }

  /** For a method that only reads the arrays among its parameters. */
  Callee reading(ForeignMethod method) {
    Type[] parameters = Type.getArgumentTypes(method.descriptor);
    return (arguments, from) -> {
      requireNoAddress(method, arguments);
      for (int i = 1; i <= parameters.length; i++) {
        Object array = arguments[arguments.length - i];
        if (array != null
            && parameters[parameters.length - i].getSort() == Type.ARRAY
            && !readsCurrent(array, siteOf(method))) {
          throw refuseRace(method);
        }
      }
      Object result = from.leaveToJvm(arguments);
      return from.kind == ForeignCall.Kind.NEW && result != ForeignCalls.NOT_CALLED
          ? born(result, from.site)
          : result;
    };
  }

  /** For a method that may write all that it can reach. */
  Callee writing(ForeignMethod method, Effect effect) {
    return (arguments, from) -> {
      LinkedSite site = siteOf(method);
      requireNoAddress(method, arguments);
      // What a subclass of the scenario's keeps in such an object is no mere cache.
      boolean extended =
          effect == Effect.SERVICE
              && from.kind.hasReceiver()
              && Program.hasDefined(JvmChecks.nonNull(arguments[0]).getClass());
      touchOutside(method, extended ? Effect.WRITES_OUTSIDE : effect, site);
      boolean changes = effect == Effect.WRITES_OUTSIDE || effect == Effect.SETTING;
      if (changes && !JvmSettings.canUndo(method)) {
        assumptions.note(Assumption.OUTSIDE_STATE, site);
      }
      if (from.kind == ForeignCall.Kind.SUPER_CONSTRUCTOR) {
        return beforeSuperConstructor(method, arguments);
      }
      List<Before> reached =
          read(method, effect == Effect.ARRAYS ? lastArrayOf(method, arguments) : arguments);
      Runnable afterwards =
          changes && JvmSettings.canUndo(method) ? settings.save(method, arguments) : () -> {};
      Object result;
      try {
        result = from.callAsItIs(arguments);
      } catch (Throwable thrown) {
        termination.caught(thrown);
        if (thrown instanceof IllegalMonitorStateException) {
          throw termination.refuse(
              site,
              method
                  + " cannot be checked: it needs a monitor that is only modelled; make the call where no other thread uses that object");
        }
        write(reached, method);
        throw thrown;
      } finally {
        afterwards.run();
      }
      write(reached, method);
      return from.kind == ForeignCall.Kind.NEW ? born(result, from.site) : result;
    };
  }

  /**
   * Has the JVM append a value to a builder, or read it, while the main thread is alone. Nothing
   * else could be seen of the interpreter's accesses then, and there are hundreds for each call.
   */
  Callee directOnBuilder(Callee interpreted) {
    return (arguments, from) -> {
      if (!phase.isDirect()
          || !(arguments[0] instanceof CharSequence builder)
          || (arguments.length > 1 && !isValue(arguments[1]))) {
        return interpreted.call(arguments, from);
      }
      run.current().noteRead();
      int length = builder.length();
      Object result = from.callAsItIs(arguments);
      if (builder.length() != length) {
        run.current().changed(heap.shadow(builder, -1));
      }
      return result;
    };
  }

  /** No hook follows such a call, so what it writes must be able to go to real memory. */
  Object beforeSuperConstructor(ForeignMethod constructor, @Nullable Object[] arguments) {
    if (onlyStoresArguments.computeIfAbsent(constructor, BytecodeEffects::onlyStoresArguments)) {
      return ForeignCalls.NOT_CALLED;
    }
    List<Before> reached = read(constructor, arguments);
    boolean copies =
        constructor.owner.getPackageName().equals("java.util")
            && (Collection.class.isAssignableFrom(constructor.owner)
                || Map.class.isAssignableFrom(constructor.owner));
    // A collection's constructor only iterates over what it is given.
    if (copies) {
      return ForeignCalls.NOT_CALLED;
    }
    write(reached, constructor);
    if (run.script().isSearch()
        && reached.stream().anyMatch(before -> before.slot.location != NONE)) {
      throw refuseRace(constructor);
    }
    return ForeignCalls.NOT_CALLED;
  }

  /** Reads the other arrays. */
  private @Nullable Object[] lastArrayOf(ForeignMethod method, @Nullable Object[] arguments) {
    Object last = null;
    for (Object argument : arguments) {
      if (argument != null && argument.getClass().isArray()) {
        if (last != null && !readsCurrent(last, siteOf(method))) {
          throw refuseRace(method);
        }
        last = argument;
      }
    }
    return new @Nullable Object[] {last};
  }

  private static boolean isInRace(Graph graph, int access) {
    for (int other = 0; other < graph.size(); other++) {
      if (graph.locationOf(other) == graph.locationOf(access)
          && graph.thread(other) != graph.thread(access)
          && (graph.isWrite(access) || graph.isWrite(other))
          && !graph.happensBefore(access, other)
          && !graph.happensBefore(other, access)) {
        return true;
      }
    }
    return false;
  }

  private void touchOutside(ForeignMethod method, Effect effect, LinkedSite site) {
    if (effect == Effect.SETTING && !threads.isOnlyThread()) {
      throw termination.refuse(
          site,
          method
              + " cannot be checked: it changes a setting of the JVM's that other threads may be using; call it before they start");
    }
    if (effect == Effect.READS_OUTSIDE
        || effect == Effect.WRITES_OUTSIDE
        || effect == Effect.SETTING) {
      boolean writes = effect != Effect.READS_OUTSIDE;
      if (writes && !changesOutsideState && run.script().isSearch()) {
        // Until now, a class whose initialiser has read that state could count as a constant.
        throw termination.restart(() -> changesOutsideState = true);
      } else if (changesOutsideState) {
        early.requireOrder();
      }
      memory.touch(heap.shadowOfOlder(System.class, -1).hiddenState(outside), site, writes);
    }
  }

  private List<Before> read(ForeignMethod method, @Nullable Object[] arguments) {
    if (offHeap.isInUse() && reachability.findsDirectBuffer(arguments)) {
      throw refuseOffHeap(method);
    }
    List<Before> reached = new ArrayList<>();
    LinkedSite site = siteOf(method);
    for (Object argument : arguments) {
      if (argument != null
          && reachability.hasState(argument)
          && !isOfJdk(argument)
          && !Reachability.isOfJvm(argument)) {
        // Its state may be native, and then no variable shows the change.
        run.current().changed(heap.shadow(argument));
      }
    }
    if (!memory.readsDirectly()) {
      reachability.forEachVariable(
          arguments,
          slot -> {
            if (!readsCurrent(slot, site)) {
              throw refuseRace(method);
            }
            boolean reference = slot.field.type == ValueType.REFERENCE;
            if (slot.field.kind != LinkedField.Kind.MONITOR) {
              reached.add(
                  new Before(
                      slot, reference ? 0 : slot.bits(), reference ? slot.reference() : null));
            }
          });
    }
    return reached;
  }

  /** Undoes what the call has written, and has the current thread write it. */
  private void write(List<Before> reached, ForeignMethod method) {
    LinkedSite site = siteOf(method);
    for (Before before : reached) {
      Slot slot = before.slot;
      if (slot.field.type == ValueType.REFERENCE) {
        Object value = slot.reference();
        slot.storeReference(before.reference);
        memory.putReference(slot, site, value);
      } else {
        long value = slot.bits();
        slot.storeBits(before.bits);
        memory.putBits(slot, site, value);
      }
    }
  }

  private boolean readsCurrent(Slot slot, LinkedSite site) {
    boolean current =
        slot.field.type == ValueType.REFERENCE
            ? memory.getReference(slot, site) == slot.reference()
            : memory.getBits(slot, site) == slot.bits();
    if (slot.location != NONE) {
      phase.noteUnrecordable();
    }
    return current;
  }

  /** Takes an object whose constructor has run as it is as made by the current thread. */
  Object born(@Nullable Object made, LinkedSite site) {
    Traits traits = linker.traits(Objects.requireNonNull(made).getClass());
    if (!traits.isValue && heap.find(made, -1) == null) {
      allocations.adopt(made, traits, site);
    }
    return made;
  }

  /** The JVM would take such a number for an address of its own. */
  private void requireNoAddress(ForeignMethod method, @Nullable Object[] arguments) {
    if (offHeap.isInUse()) {
      Type[] parameters = Type.getArgumentTypes(method.descriptor);
      for (int i = 1; i <= parameters.length; i++) {
        if (parameters[parameters.length - i].getSort() == Type.LONG
            && arguments[arguments.length - i] instanceof Long number
            && offHeap.isAddress(number)) {
          throw refuseOffHeap(method);
        }
      }
    }
  }

  private Abandon refuseOffHeap(ForeignMethod method) {
    return termination.refuse(
        siteOf(method),
        method
            + " cannot be checked: it cannot be seen into, and it can reach memory off the heap, which is only modelled. Give it a heap buffer or an array");
  }

  private Abandon refuseRace(ForeignMethod method) {
    return termination.refuse(
        siteOf(method),
        method
            + " cannot be checked: it cannot be seen into, and it can reach what another thread uses at the same time; order the two calls, or give each thread its own object");
  }

  private LinkedSite siteOf(ForeignMethod method) {
    LinkedSite site = sites.get(method);
    if (site == null) {
      var call =
          new ForeignCall(
              Type.getInternalName(method.owner),
              method.name,
              method.descriptor,
              ForeignCall.Kind.STATIC);
      site = linker.foreignSite(method.owner, method.name, method.toString(), null, null, call);
      sites.put(method, site);
    }
    return site;
  }
}
