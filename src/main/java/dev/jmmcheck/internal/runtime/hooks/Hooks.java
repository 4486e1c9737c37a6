package dev.jmmcheck.internal.runtime.hooks;

import static dev.jmmcheck.internal.runtime.jvm.RawMemory.JVM;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.rewrite.site.Retry;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.objects.Buffers;
import dev.jmmcheck.internal.runtime.objects.Bytes;
import dev.jmmcheck.internal.runtime.run.Carrier;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.threads.PendingTest;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.PrintStream;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten code calls. The last argument is the number of the call's site; a primitive value
 * travels as the bits of a long.
 */
@SuppressWarnings("ReferenceEquality") // The JVM compares identities.
public final class Hooks {
  private static final ValueType[] TYPES = ValueType.values();

  private static final Retry[] RETRIES = Retry.values();

  private Hooks() {}

  static Execution execution() {
    Execution execution = recordable();
    execution.phase.noteUnrecordable();
    return execution;
  }

  /**
   * The same, for a hook that lets a recording go on: it depends on other threads, and affects
   * them, only in ways that reach the {@code RunListener}.
   */
  static Execution recordable() {
    if (Thread.currentThread() instanceof Carrier carrier) {
      Execution execution = carrier.execution();
      if (execution != null && execution.termination.isRunning()) {
        return execution;
      }
      throw Abandon.INSTANCE;
    }
    throw strayThread();
  }

  public static long getFieldBits(Object object, int siteId) {
    Execution execution = recordable();
    return execution.variables.getBits(object, siteOf(object, execution, siteId));
  }

  public static @Nullable Object getFieldReference(Object object, int siteId) {
    Execution execution = recordable();
    return execution.variables.getReference(object, siteOf(object, execution, siteId));
  }

  public static void putFieldBits(Object object, long value, int siteId) {
    Execution execution = recordable();
    execution.variables.putBits(object, value, siteOf(object, execution, siteId));
  }

  public static void putFieldReference(Object object, @Nullable Object value, int siteId) {
    Execution execution = recordable();
    execution.variables.putReference(object, value, siteOf(object, execution, siteId));
  }

  public static long updateFieldBits(Object object, long expected, long operand, int siteId) {
    Execution execution = recordable();
    LinkedSite site = siteOf(object, execution, siteId);
    Slot slot = execution.addresses.field(object, site);
    long found = execution.memory.updateBits(slot, site, expected, operand);
    return site.access.answer() == Access.Answer.NEW_VALUE ? found + operand : found;
  }

  public static @Nullable Object updateFieldReference(
      Object object, @Nullable Object expected, @Nullable Object operand, int siteId) {
    Execution execution = recordable();
    LinkedSite site = siteOf(object, execution, siteId);
    Slot slot = execution.addresses.field(object, site);
    return execution.memory.updateReference(slot, site, expected, operand);
  }

  public static boolean compareFieldBits(Object object, long expected, long operand, int siteId) {
    updateFieldBits(object, expected, operand, siteId);
    return recordable().memory.succeeded();
  }

  public static boolean compareFieldReference(
      Object object, @Nullable Object expected, @Nullable Object operand, int siteId) {
    updateFieldReference(object, expected, operand, siteId);
    return recordable().memory.succeeded();
  }

  public static void freeze(Object object, int classId) {
    recordable().finals.freeze(object, classId);
  }

  public static long getStaticBits(int siteId) {
    Execution execution = recordable();
    LinkedSite site = execution.linker.site(siteId);
    LinkedField field = site.field();
    ClassState owner = Objects.requireNonNull(field.staticOwner);
    return execution.classes.isSettled(owner, site)
        ? JVM.getBits(owner.storageOf(field), field.offset, field.type)
        : execution.memory.getBits(execution.addresses.staticField(field, site), site);
  }

  public static @Nullable Object getStaticReference(int siteId) {
    Execution execution = recordable();
    LinkedSite site = execution.linker.site(siteId);
    LinkedField field = site.field();
    ClassState owner = Objects.requireNonNull(field.staticOwner);
    return execution.classes.isSettled(owner, site)
        ? JVM.getReference(owner.references, field.offset)
        : execution.memory.getReference(execution.addresses.staticField(field, site), site);
  }

  public static void putStaticBits(long value, int siteId) {
    Execution execution = recordable();
    LinkedSite site = execution.linker.site(siteId);
    execution.memory.putBits(execution.addresses.staticField(site.field(), site), site, value);
  }

  public static void putStaticReference(@Nullable Object value, int siteId) {
    Execution execution = recordable();
    LinkedSite site = execution.linker.site(siteId);
    execution.memory.putReference(execution.addresses.staticField(site.field(), site), site, value);
  }

  public static void use(int classId, int siteId) {
    Execution execution = recordable();
    execution.classes.use(execution.linker.classState(classId), execution.linker.site(siteId));
  }

  public static long getElementBits(Object array, int index, int siteId) {
    Execution execution = recordable();
    return execution.variables.getElementBits(array, index, execution.linker.site(siteId));
  }

  /** Makes the array hold what the thread reads, until {@link #restoreElement}. */
  public static void lendElement(Object array, int index, int siteId) {
    Execution execution = recordable();
    if (array != null && !execution.memory.readsDirectly()) {
      LinkedSite site = execution.linker.site(siteId);
      execution.memory.lendElement(execution.addresses.element(array, index, site), site);
    }
  }

  public static void restoreElement() {
    recordable().memory.restoreElement();
  }

  public static void putElementBits(Object array, int index, long value, int siteId) {
    Execution execution = recordable();
    execution.variables.putElementBits(array, index, value, execution.linker.site(siteId));
  }

  public static void putElementReference(
      Object array, int index, @Nullable Object value, int siteId) {
    Execution execution = recordable();
    execution.variables.putElementReference(array, index, value, execution.linker.site(siteId));
  }

  public static @Nullable Object viaHandle(
      Object handle,
      @Nullable Object holder,
      @Nullable Object index,
      @Nullable Object expected,
      @Nullable Object operand,
      int coordinates,
      int siteId) {
    Execution execution = recordable();
    LinkedSite site = execution.linker.site(siteId);
    if (coordinates == 2 && Buffers.isView((VarHandle) handle)) {
      return execution()
          .buffers
          .viaView((VarHandle) handle, holder, index, expected, operand, site);
    }
    return execution.addresses.viaHandle(
        (VarHandle) handle, holder, index, expected, operand, coordinates, site);
  }

  public static @Nullable Object viaUnsafe(
      Object unsafe,
      @Nullable Object base,
      Object offset,
      @Nullable Object expected,
      @Nullable Object operand,
      int type,
      int siteId) {
    Objects.requireNonNull(unsafe);
    Execution execution = recordable();
    LinkedSite site = execution.linker.site(siteId);
    return Bytes.isOfBytes(base, TYPES[type])
        ? execution().bytes.access(base, (Long) offset, expected, operand, TYPES[type], false, site)
        : execution.addresses.viaUnsafe(base, (Long) offset, expected, operand, TYPES[type], site);
  }

  public static long unbox(@Nullable Object boxed, int type) {
    return Boxes.unbox(boxed, TYPES[type]);
  }

  public static void fence(int siteId) {
    Execution execution = recordable();
    execution.threadOperations.fence(execution.linker.site(siteId));
  }

  /** Precedes a call that makes its access further in. */
  public static void reach(int siteId) {
    Execution execution = recordable();
    if (!execution.phase.isAlone()) {
      execution.linker.site(siteId).noteShared();
    }
  }

  public static void lock(Object object, int siteId) {
    Execution execution = execution();
    if (object instanceof PrintStream stream) {
      execution.output.beforeLock(stream, execution.linker.site(siteId));
    }
    execution.monitors.lock(Objects.requireNonNull(object), execution.linker.site(siteId), 1);
  }

  public static void unlock(Object object, int siteId) {
    Execution execution = execution();
    execution.monitors.unlock(object, execution.linker.site(siteId), 1);
  }

  public static void runThreads(Runnable[] tasks, int siteId) throws Throwable {
    Execution execution = recordable();
    LinkedSite site = execution.linker.site(siteId);
    @Nullable Runnable[] read = new Runnable[tasks.length];
    for (int i = 0; i < read.length; i++) {
      read[i] =
          execution.foreign.asTask(
              (Runnable) execution.variables.getElementReference(tasks, i, site), site);
    }
    execution.threadOperations.runAll(read, false, site);
  }

  public static void runCopies(int count, Runnable task, int siteId) throws Throwable {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    execution.threadOperations.runCopies(count, execution.foreign.asTask(task, site), site);
  }

  public static void recordOutcome(@Nullable Object @Nullable [] values, int siteId)
      throws Throwable {
    Execution execution = recordable();
    execution.early.requireEvents();
    String text =
        values == null
            ? "[null]"
            : execution.foreign.textOf(values, true, execution.linker.site(siteId));
    execution.threadPerTask.noteOutcome();
    execution.run.groups.noteIdentityOf(execution.run.current());
    execution.outcomes.add(execution.run.current(), text.substring(1, text.length() - 1));
    execution.run.current().changedOldState();
  }

  public static void namePredicate(String name, BooleanSupplier predicate, int siteId) {
    Execution execution = execution();
    execution
        .run
        .script()
        .namedPredicate(
            Objects.requireNonNull(name),
            Objects.requireNonNull(predicate),
            execution.linker.site(siteId));
  }

  public static void created(Object object, int siteId) {
    Execution execution = recordable();
    execution.allocations.created(object, execution.linker.site(siteId));
  }

  /** See {@code OriginMarker}. */
  public static @Nullable Object obtained(
      @Nullable Object object, String place, boolean exchangeable) {
    return object == null ? null : execution().futureObjects.obtained(object, place, exchangeable);
  }

  public static void cloned(Object original, Object copy, int siteId) {
    Execution execution = recordable();
    execution.allocations.cloned(original, copy, execution.linker.site(siteId));
  }

  public static void arraycopy(
      Object from, int fromIndex, Object to, int toIndex, int length, int siteId) {
    Execution execution = recordable();
    LinkedSite site = execution.linker.site(siteId);
    execution.allocations.arraycopy(from, fromIndex, to, toIndex, length, site);
  }

  public static int identityHash(@Nullable Object object) {
    return execution().allocations.identityHash(object);
  }

  public static int hashCodeOf(Object object, int siteId) throws Throwable {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    if (execution.linker.traits(object, site).hashesByIdentity) {
      return identityHash(object);
    }
    return execution.foreign.call(new Object[] {object}, siteId) instanceof Integer hash
        ? hash
        : object.hashCode();
  }

  public static long loop(long mark, boolean sameLocals, int siteId) {
    return recordable().loops.atHead(mark, sameLocals, siteId);
  }

  /** The same, for a loop with locals that are only delays; see {@code BackOffs}. */
  public static long loop(
      long mark, boolean sameOthers, boolean sameDelays, int effects, int siteId) {
    return recordable().loops.atHead(mark, sameOthers, sameDelays, effects, siteId);
  }

  /** What {@link #loop} has returned, for a condition that a loop calls as its whole try. */
  public static long tryMark() {
    ScenarioThread self = recordable().run.current();
    return (long) self.tick << 32 | self.position;
  }

  /** Precedes an access whose result may lead straight back to where the mark was made. */
  public static void mayRetry(
      long mark,
      long bits,
      @Nullable Object reference,
      boolean isReference,
      int retry,
      int firstUnusedSite,
      int siteId) {
    PendingTest test = recordable().run.current().pendingTest;
    test.set(siteId, RETRIES[retry], mark, firstUnusedSite);
    test.compareWith(bits, reference, isReference);
  }

  /** Precedes a random draw that only says how to pause. */
  public static void beginDelayDraw(int effects) {
    execution().draws.beginDelay(effects);
  }

  public static void endDelayDraw() {
    execution().draws.endDelay();
  }

  /** Returns the value with which a {@code SpinCounter} goes on. */
  public static int spin(
      boolean sameOthers, long mark, long before, int counter, int exhausted, int siteId) {
    boolean runsOut =
        mark != 0
            && (before == exhausted
                || recordable().spins.runsOut(mark, sameOthers && before != counter, siteId));
    return runsOut ? exhausted : counter;
  }

  public static boolean same(long before, long now) {
    return before == now;
  }

  public static boolean same(@Nullable Object before, @Nullable Object now) {
    return before == now;
  }

  public static void caught(Throwable thrown) {
    recordable().termination.caught(thrown);
  }

  public static void refuse(int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    throw execution.termination.refuse(site, site.site.operation());
  }

  /** The site of an access to a field, which throws if the object is null. */
  private static LinkedSite siteOf(@Nullable Object object, Execution execution, int siteId) {
    LinkedSite site = execution.linker.site(siteId);
    if (object == null) {
      LinkedField field = site.field();
      String what = field.kind == LinkedField.Kind.CELL ? site.site.operation() : field.name;
      throw new NullPointerException("Cannot use " + what + " of null");
    }
    return site;
  }

  private static Refusal strayThread() {
    var refusal =
        new Refusal(
            SourceLines.ofUser(new Throwable().getStackTrace()).stream()
                    .findFirst()
                    .map(line -> line + ": ")
                    .orElse("")
                + "code cannot be checked: it runs on a thread that the checker does not control; start its thread inside the scenario");
    Program program = SourceLines.callingProgram();
    return program == null ? refusal : program.spoil(refusal);
  }
}
