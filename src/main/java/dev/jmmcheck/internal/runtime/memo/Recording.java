package dev.jmmcheck.internal.runtime.memo;

import static dev.jmmcheck.internal.graph.Graph.NONE;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Hints;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Shape;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.model.PromisedOrder.Promise;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.memo.Action.Kind;
import dev.jmmcheck.internal.runtime.memo.Action.Validation;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Adds one real run to the {@link KnownRuns}, and compares it with them where they know it. It
 * stops for all threads at the first thing that a {@link Prediction} could not stand in for.
 */
@SuppressWarnings("ReferenceEquality") // There is one variable for each location.
final class Recording implements RunListener {
  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Heap heap;
  private final KnownRuns known;
  private final Function<ScenarioThread, @Nullable String[]> recordsOf;
  private final long pass;
  private final List<Cursor> cursors = new ArrayList<>();
  private final Map<ClassState, Integer> madeByInitializers = new HashMap<>();
  private boolean inEpilogue;
  private boolean watchesMore;
  private boolean contradicts;

  /** Where a thread stands in its tree, and how many objects it has made since its last action. */
  private static final class Cursor {
    Action next;
    int made;

    Cursor(Action next) {
      this.next = next;
    }
  }

  private record MadeByInitializer(int classId, int number) {}

  private record EnumConstant(Class<?> type, int ordinal) {}

  private record UnnamedOf(int maker) {}

  Recording(
      Linker linker,
      RunState run,
      RunPhase phase,
      Heap heap,
      KnownRuns known,
      Function<ScenarioThread, @Nullable String[]> recordsOf) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.heap = heap;
    this.known = known;
    this.recordsOf = recordsOf;
    pass = known.nextPass();
    cursors.add(new Cursor(known.root()));
  }

  /** Whether the known runs have left out accesses that have now proved to matter. */
  boolean watchesMore() {
    return watchesMore;
  }

  /** Whether a thread has not done what it did before after the same history. */
  boolean contradicts() {
    // A variable that was not watched may have told two histories apart.
    return contradicts && !watchesMore;
  }

  @Override
  public void actsOtherwise() {
    if (!isInSetup()) {
      cursors.get(run.current().id).next.stopsRecording = true;
      stop();
    }
  }

  @Override
  public void made(Shadow shadow, LinkedSite site) {
    ClassState initializer = phase.earlyInitializer();
    if (phase.isAside() || known.isFull()) {
      stop();
    } else if (initializer != null) {
      // Which initialisers run differs from run to run, since those of constants run only once.
      int number = madeByInitializers.merge(initializer, 1, Integer::sum);
      var key = new MadeByInitializer(initializer.info.id(), number);
      shadow.lastingName = known.nameBy(key, site.id).id;
    } else {
      Cursor cursor = cursors.get(run.current().id);
      List<Name> made = cursor.next.made();
      if (cursor.made == made.size()) {
        made.add(known.newName(site.id));
      }
      Name name = made.get(cursor.made++);
      shadow.lastingName = name.id;
      require(name.site == site.id);
    }
  }

  /** The history up to the freeze fixes the final fields, so it counts as a write of its own. */
  @Override
  public void froze(Shadow shadow, int classId) {
    if (!isInSetup()) {
      write(variableOf(shadow, freezeKey(classId), null, true, false), Variable.UNNAMED);
    }
  }

  @Override
  public void readsFinal(Shadow shadow, int classId) {
    Variable freeze =
        isInSetup() ? null : variableOf(shadow, freezeKey(classId), null, false, false);
    if (freeze != null && freeze.watched) {
      ScenarioThread self = run.current();
      if (inEpilogue || freeze.isOrderedBefore(run.graph(), self.id, self.lastEvent, false)) {
        act(Kind.READ, 0, 0, 0, freeze, freeze.value);
      } else {
        stop();
      }
    }
  }

  @Override
  public void readsReally(Slot slot) {
    Variable variable = isInSetup() || slot.shadow.ofJdk ? null : variableOf(slot, false, false);
    if (variable != null && variable.watched) {
      act(Kind.READ, 0, 0, 0, variable, currentValue(variable, slot));
    }
  }

  @Override
  public void writesReally(Slot slot, long bits, @Nullable Object reference) {
    Variable variable = isInSetup() ? null : variableOf(slot, true, false);
    if (variable != null && variable.watched) {
      variable.leaveGraph(currentValue(variable, slot));
      write(variable, variable.holdsReferences ? valueOf(reference) : bits);
    }
  }

  @Override
  public void writesUnshared(Slot slot) {
    Variable variable = variableOf(slot, true, false);
    if (variable != null && variable.watched) {
      act(Kind.REQUIRE_UNSHARED, 0, 0, 0, variable, 0);
    }
  }

  @Override
  public void reliesOnOrder() {
    act(Kind.REQUIRE_ORDER, 0, 0, 0, null, 0);
  }

  @Override
  public void reliesOnPast() {
    act(Kind.REQUIRE_PAST, 0, 0, 0, null, 0);
  }

  @Override
  public void doesNotValidate() {
    noteValidation(Validation.NEVER);
  }

  @Override
  public void reached(int event, @Nullable Slot slot, LinkedSite site) {
    Graph graph = run.graph();
    EventKind kind = graph.kind(event);
    int shape = graph.shape(event);
    // WeakerPromises looks at the whole graph once it has such an event.
    if (site.promise != Promise.ALL
        || (slot != null && slot.field.type.mayTear() && Shape.mode(shape) == Mode.PLAIN)) {
      stop();
    } else if (slot != null) {
      access(event, slot);
    } else if (kind == EventKind.FENCE) {
      act(Kind.FENCE, shape, graph.site(event), 0, null, 0);
    } else if (run.current().id != 0 || kind == EventKind.CHOICE) {
      stop();
    } else if (kind == EventKind.JOIN) {
      act(Kind.JOIN, shape, graph.site(event), graph.otherThread(event), null, 0);
    } else if (graph.otherThread(event) == cursors.size()) {
      Action start = cursors.get(0).next;
      if (start.child == null) {
        start.child = known.newAction();
      }
      cursors.add(new Cursor(start.child));
      act(Kind.START, shape, graph.site(event), 0, null, 0);
    } else {
      stop();
    }
  }

  @Override
  public void waits(int events) {
    act(Kind.WAIT, 0, 0, events, null, 0);
  }

  @Override
  public void awaits(int firstThread, int lastThread) {
    if (run.current().id == 0 && firstThread > 0) {
      act(Kind.AWAIT, 0, firstThread, lastThread, null, 0);
    } else {
      stop();
    }
  }

  @Override
  public void beginsEpilogue() {
    inEpilogue = true;
    act(Kind.EPILOGUE, 0, 0, 0, null, 0);
  }

  @Override
  public void ended() {
    Action end = cursors.get(run.current().id).next;
    @Nullable String[] records = recordsOf.apply(run.current());
    if (run.current().twin != null && records.length > 0) {
      // The records of copies are sorted, and a prediction joins them in the order of the starts.
      stop();
      return;
    }
    if (end.kind == Kind.UNKNOWN) {
      end.kind = Kind.END;
      end.records = records;
      end.hasRecorded = Arrays.stream(records).anyMatch(Objects::nonNull);
    }
    require(end.kind == Kind.END && Arrays.equals(end.records, records));
  }

  private void access(int event, Slot slot) {
    Graph graph = run.graph();
    int shape = graph.shape(event);
    boolean allowsRaces = graph.locationAt(event).allowsRaces();
    if (graph.chosen(event) != 0
        // Whether such a write is a change depends on a value that the thread has not read.
        || (Shape.mode(shape) == Mode.PLAIN && Shape.mayWrite(shape) && !allowsRaces)
        || graph.finalView(event) != NONE
        // Whether such an array allows races depends on the site of its first event.
        || slot.shadow.madeByJdk) {
      stop();
      return;
    }
    Variable variable = variableOf(slot, Shape.mayWrite(shape), true);
    if (variable == null) {
      return;
    }
    long operand = graph.operand(event);
    long expected = graph.expected(event);
    long found = graph.isRead(event) ? graph.valueRead(event) : 0;
    if (variable.holdsReferences) {
      operand = valueOf(heap.object(operand));
      found = valueOf(heap.object(found));
      expected = valueOf(heap.object(expected));
      if (operand < 0 || expected < 0 || found < 0) {
        stop();
        return;
      }
    }
    variable.assign(graph.locationOf(event));
    if (!variable.hasRacePolicy) {
      variable.hasRacePolicy = true;
      variable.allowsRaces = allowsRaces;
    }
    require(variable.allowsRaces == allowsRaces);
    Action action = cursors.get(run.current().id).next;
    require(action.kind == Kind.UNKNOWN || action.expected == expected);
    action.expected = expected;
    if ((shape & Hints.VALIDATES) != 0) {
      noteValidation(Validation.ALWAYS);
    }
    act(Kind.ACCESS, shape & ~Hints.VALIDATES, graph.site(event), operand, variable, found);
  }

  private void noteValidation(Validation validation) {
    Action action = cursors.get(run.current().id).next;
    require(action.validation == Validation.UNKNOWN || action.validation == validation);
    action.validation = validation;
  }

  private void write(@Nullable Variable variable, long value) {
    if (variable != null && variable.watched) {
      ScenarioThread self = run.current();
      boolean unnamed = variable.holdsReferences && value < 0;
      long operand = unnamed ? -cursors.get(self.id).next.id : value;
      act(Kind.WRITE, 0, 0, operand, variable, variable.value);
      variable.write(self.id, self.epoch(), operand);
    }
  }

  private void act(
      Kind kind, int shape, int site, long operand, @Nullable Variable variable, long found) {
    Cursor cursor = cursors.get(run.current().id);
    Action action = cursor.next;
    if (action.kind == Kind.UNKNOWN) {
      action.kind = kind;
      action.isEvent =
          kind == Kind.ACCESS || kind == Kind.FENCE || kind == Kind.START || kind == Kind.JOIN;
      action.shape = shape;
      action.site = site;
      action.operand = operand;
      action.variable = variable;
    }
    require(
        action.kind == kind
            && action.shape == shape
            && action.site == site
            && action.operand == operand
            && action.variable == variable);
    Action next = action.after(found);
    if (next == null) {
      next = known.newAction();
      action.add(found, next);
    }
    cursor.next = next;
    cursor.made = 0;
    if (known.isFull()) {
      stop();
    }
  }

  /** Null if the recording has stopped. */
  private @Nullable Variable variableOf(Slot slot, boolean writes, boolean isEvent) {
    LinkedField field = slot.field;
    boolean isOrdinary =
        switch (field.kind) {
          case FIELD, CELL, STATIC, ELEMENT -> !field.isRange() && !slot.shadow.hasWords();
          default -> false;
        };
    if (!isOrdinary || slot.shadow.ofJdk) {
      stop();
      return null;
    }
    return variableOf(slot.shadow, slot.key(), slot, writes, isEvent);
  }

  /** The same, with no slot for a freeze. */
  private @Nullable Variable variableOf(
      Shadow shadow, long key, @Nullable Slot slot, boolean writes, boolean isEvent) {
    Name holder = holderOf(shadow);
    Variable variable = holder.variable(key);
    if (variable == null) {
      boolean references = slot == null || slot.field.type == ValueType.REFERENCE;
      variable = known.newVariable(holder, key, references, heldIn(slot));
    }
    if (variable.needsWatchingAfter(run.current().id, writes, isEvent)) {
      known.watch(holder, variable);
      watchesMore = true;
    }
    boolean isUsed = isEvent || variable.watched;
    if (known.isFull() || (isUsed && holder.site == Name.OF_UNNAMED)) {
      stop();
      return null;
    }
    if (isUsed && variable.enter(pass)) {
      require(variable.initial == heldIn(slot));
    }
    return variable;
  }

  private Name holderOf(Shadow shadow) {
    if (shadow.object instanceof Class<?>) {
      return known.nameBy(shadow.object, Name.OF_CONSTANT);
    }
    Name name = nameOf(shadow.object, shadow);
    return name != null ? name : known.nameBy(new UnnamedOf(shadow.maker), Name.OF_UNNAMED);
  }

  private long heldIn(@Nullable Slot slot) {
    if (slot == null) {
      return 0;
    }
    return slot.field.type == ValueType.REFERENCE ? valueOf(slot.reference()) : slot.bits();
  }

  /** What real memory holds, or the write that has stored an object with no name. */
  private long currentValue(Variable variable, Slot slot) {
    long held = heldIn(slot);
    boolean unnamed = variable.holdsReferences && held < 0;
    if (variable.location == NONE || slot.storedWrite == NONE) {
      require(unnamed ? variable.value < 0 : variable.value == held);
    }
    return unnamed ? variable.value : held;
  }

  private long valueOf(@Nullable Object object) {
    if (object == null) {
      return 0;
    }
    Name name = nameOf(object, heap.find(object, linker.traits(object.getClass()).shadowOffset));
    return name == null ? Variable.UNNAMED : name.id;
  }

  private @Nullable Name nameOf(Object object, @Nullable Shadow shadow) {
    if (object instanceof Enum<?> constant) {
      var key = new EnumConstant(constant.getDeclaringClass(), constant.ordinal());
      return known.nameBy(key, Name.OF_CONSTANT);
    } else if (isCanonicalValue(object)) {
      return known.nameBy(object, Name.OF_CONSTANT);
    }
    return shadow == null || shadow.lastingName == 0 ? null : known.name(shadow.lastingName);
  }

  @SuppressWarnings("BoxedPrimitiveEquality") // Only the one cached instance lasts.
  private static boolean isCanonicalValue(Object object) {
    if (object instanceof String text) {
      // Interning the string itself would make it the canonical one.
      return object == new String(text.toCharArray()).intern();
    }
    return object == Boolean.TRUE
        || object == Boolean.FALSE
        || (object instanceof Integer number && object == Integer.valueOf(number.intValue()))
        || (object instanceof Long wide && object == Long.valueOf(wide.longValue()));
  }

  private static long freezeKey(int classId) {
    return (long) ~classId << Integer.SIZE;
  }

  private boolean isInSetup() {
    return phase.isAlone() && !inEpilogue;
  }

  private void require(boolean asBefore) {
    if (!asBefore) {
      contradicts = true;
      stop();
    }
  }

  private void stop() {
    phase.setListener(null);
  }
}
