package dev.jmmcheck.internal.runtime.hooks;

import static dev.jmmcheck.internal.runtime.jvm.RawMemory.JVM;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.site.Access;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.SourceLines;
import dev.jmmcheck.internal.runtime.objects.Addresses;
import dev.jmmcheck.internal.runtime.run.Carrier;
import dev.jmmcheck.internal.runtime.run.Execution;
import dev.jmmcheck.internal.runtime.run.OutcomeLog;
import dev.jmmcheck.internal.scenario.Refusal;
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

  private Hooks() {}

  static Execution execution() {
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
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    LinkedField field = fieldOf(object, site);
    return execution.memory.readsDirectly()
        ? JVM.getBits(object, field.offset, field.type)
        : execution.memory.getBits(execution.addresses.field(object, field), site);
  }

  public static @Nullable Object getFieldReference(Object object, int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    LinkedField field = fieldOf(object, site);
    return execution.memory.readsDirectly()
        ? JVM.getReference(object, field.offset)
        : execution.memory.getReference(execution.addresses.field(object, field), site);
  }

  public static void putFieldBits(Object object, long value, int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    Slot slot = execution.addresses.field(object, fieldOf(object, site));
    execution.memory.putBits(slot, site, value);
  }

  public static void putFieldReference(Object object, @Nullable Object value, int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    Slot slot = execution.addresses.field(object, fieldOf(object, site));
    execution.memory.putReference(slot, site, value);
  }

  public static long updateFieldBits(Object object, long expected, long operand, int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    Slot slot = execution.addresses.field(object, fieldOf(object, site));
    long found = execution.memory.updateBits(slot, site, expected, operand);
    return site.access.answer() == Access.Answer.NEW_VALUE ? found + operand : found;
  }

  public static @Nullable Object updateFieldReference(
      Object object, @Nullable Object expected, @Nullable Object operand, int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    Slot slot = execution.addresses.field(object, fieldOf(object, site));
    return execution.memory.updateReference(slot, site, expected, operand);
  }

  public static boolean compareFieldBits(Object object, long expected, long operand, int siteId) {
    updateFieldBits(object, expected, operand, siteId);
    return execution().memory.succeeded();
  }

  public static boolean compareFieldReference(
      Object object, @Nullable Object expected, @Nullable Object operand, int siteId) {
    updateFieldReference(object, expected, operand, siteId);
    return execution().memory.succeeded();
  }

  public static long getFinalBits(Object object, int siteId) {
    Execution execution = execution();
    LinkedField field = fieldOf(object, execution.linker.site(siteId));
    return execution.finals.isFrozen(execution.heap.find(object, field.shadowOffset), field)
        ? JVM.getBits(object, field.offset, field.type)
        : getFieldBits(object, siteId);
  }

  public static @Nullable Object getFinalReference(Object object, int siteId) {
    Execution execution = execution();
    LinkedField field = fieldOf(object, execution.linker.site(siteId));
    Shadow shadow = execution.heap.find(object, field.shadowOffset);
    if (!execution.finals.isFrozen(shadow, field)) {
      return getFieldReference(object, siteId);
    }
    Object value = JVM.getReference(object, field.offset);
    return shadow == null ? value : execution.finals.readThrough(value, shadow, field);
  }

  public static void putFinalBits(Object object, long value, int siteId) {
    Execution execution = execution();
    LinkedField field = execution.linker.site(siteId).field();
    if (field.tracked) {
      putFieldBits(object, value, siteId);
    } else {
      JVM.putBits(object, field.offset, field.type, value);
    }
  }

  public static void putFinalReference(Object object, @Nullable Object value, int siteId) {
    Execution execution = execution();
    LinkedField field = execution.linker.site(siteId).field();
    if (field.tracked) {
      putFieldReference(object, value, siteId);
      return;
    }
    JVM.putReference(object, field.offset, value);
    if (execution.phase.labels() != null) {
      execution.phase.noteHolder(value, execution.addresses.field(object, field));
    }
  }

  public static void freeze(Object object, int classId) {
    execution().finals.freeze(object, classId);
  }

  public static long getStaticBits(int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    LinkedField field = site.field();
    ClassState owner = Objects.requireNonNull(field.staticOwner);
    return execution.classes.isSettled(owner, site)
        ? JVM.getBits(owner.storageOf(field), field.offset, field.type)
        : execution.memory.getBits(execution.addresses.staticField(field, site), site);
  }

  public static @Nullable Object getStaticReference(int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    LinkedField field = site.field();
    ClassState owner = Objects.requireNonNull(field.staticOwner);
    return execution.classes.isSettled(owner, site)
        ? JVM.getReference(owner.references, field.offset)
        : execution.memory.getReference(execution.addresses.staticField(field, site), site);
  }

  public static void putStaticBits(long value, int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    execution.memory.putBits(execution.addresses.staticField(site.field(), site), site, value);
  }

  public static void putStaticReference(@Nullable Object value, int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    execution.memory.putReference(execution.addresses.staticField(site.field(), site), site, value);
  }

  public static void use(int classId, int siteId) {
    Execution execution = execution();
    execution.classes.use(execution.linker.classState(classId), execution.linker.site(siteId));
  }

  public static long getElementBits(Object array, int index, int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    if (execution.memory.readsDirectly()) {
      Addresses.checkIndex(array, index);
      LinkedField elements = execution.linker.traits(array, site).state();
      return JVM.getBits(array, elements.offset + (long) elements.scale * index, elements.type);
    }
    return execution.memory.getBits(execution.addresses.element(array, index, site), site);
  }

  /** Makes the array hold what the thread reads, until {@link #restoreElement}. */
  public static void lendElement(Object array, int index, int siteId) {
    Execution execution = execution();
    if (array != null && !execution.memory.readsDirectly()) {
      LinkedSite site = execution.linker.site(siteId);
      execution.memory.lendElement(execution.addresses.element(array, index, site), site);
    }
  }

  public static void restoreElement() {
    execution().memory.restoreElement();
  }

  public static void putElementBits(Object array, int index, long value, int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    if (execution.phase.isDirect()) {
      Addresses.checkIndex(array, index);
      LinkedField elements = execution.linker.traits(array, site).state();
      JVM.putBits(array, elements.offset + (long) elements.scale * index, elements.type, value);
      execution.run.current().changedOldState();
    } else {
      Slot slot = execution.addresses.element(array, index, site);
      execution.memory.putBits(slot, site, slot.field.type.narrow(value));
    }
  }

  public static void putElementReference(
      Object array, int index, @Nullable Object value, int siteId) {
    Execution execution = execution();
    if (execution.phase.isDirect()) {
      ((@Nullable Object[]) array)[index] = value;
      execution.run.current().changedOldState();
    } else {
      LinkedSite site = execution.linker.site(siteId);
      Slot slot = execution.addresses.element(array, index, site);
      Addresses.checkStore(array, value);
      execution.memory.putReference(slot, site, value);
    }
  }

  public static @Nullable Object viaHandle(
      Object handle,
      @Nullable Object holder,
      @Nullable Object index,
      @Nullable Object expected,
      @Nullable Object operand,
      int coordinates,
      int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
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
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    return execution.addresses.viaUnsafe(base, (Long) offset, expected, operand, TYPES[type], site);
  }

  public static long unbox(@Nullable Object boxed, int type) {
    return Boxes.unbox(boxed, TYPES[type]);
  }

  public static void fence(int siteId) {
    Execution execution = execution();
    execution.threadOperations.fence(execution.linker.site(siteId));
  }

  /** Precedes a call that makes its access further in. */
  public static void reach(int siteId) {
    Execution execution = execution();
    if (!execution.phase.isAlone()) {
      execution.linker.site(siteId).noteShared();
    }
  }

  public static void lock(Object object, int siteId) {
    Execution execution = execution();
    execution.monitors.lock(Objects.requireNonNull(object), execution.linker.site(siteId), 1);
  }

  public static void unlock(Object object, int siteId) {
    Execution execution = execution();
    execution.monitors.unlock(object, execution.linker.site(siteId), 1);
  }

  public static void runThreads(Runnable[] tasks, int siteId) throws Throwable {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    execution.foreign.pass(tasks, 0, tasks.length, false, site);
    execution.threadOperations.runAll(tasks, false, site);
  }

  public static void runCopies(int count, Runnable task, int siteId) throws Throwable {
    Execution execution = execution();
    execution.threadOperations.runCopies(count, task, execution.linker.site(siteId));
  }

  public static void recordOutcome(@Nullable Object @Nullable [] values, int siteId) {
    Execution execution = execution();
    execution.early.requireEvents();
    execution.foreign.pass(values, 0, Integer.MAX_VALUE, false, execution.linker.site(siteId));
    execution.outcomes.add(execution.run.current(), OutcomeLog.format(values));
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
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    Shadow shadow = execution.allocations.created(object, site);
    if (shadow != null) {
      execution.foreign.created(shadow, site);
    }
  }

  public static void cloned(Object original, Object copy, int siteId) {
    Execution execution = execution();
    execution.allocations.cloned(original, copy, execution.linker.site(siteId));
  }

  public static void arraycopy(
      Object from, int fromIndex, Object to, int toIndex, int length, int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    execution.allocations.arraycopy(from, fromIndex, to, toIndex, length, site);
  }

  public static int identityHash(@Nullable Object object) {
    Execution execution = execution();
    if (object != null) {
      execution.run.current().noteIdentityHash();
    }
    return execution.allocations.identityHash(object);
  }

  public static int hashCodeOf(Object object, int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    if (execution.linker.traits(object, site).hashesByIdentity) {
      return identityHash(object);
    }
    execution.foreign.pass(object, 0, 0, false, site);
    return object.hashCode();
  }

  public static long enterForeign(@Nullable Object subject, int siteId) {
    Execution execution = execution();
    return execution.foreign.enter(subject, execution.linker.site(siteId));
  }

  public static void passToForeign(
      @Nullable Object argument, int from, int to, boolean writes, int siteId) {
    Execution execution = execution();
    execution.foreign.pass(argument, from, to, writes, execution.linker.site(siteId));
  }

  public static void leaveForeign(
      @Nullable Object result, @Nullable Object subject, long token, int siteId) {
    Execution execution = execution();
    execution.foreign.leave(result, subject, token, execution.linker.site(siteId));
  }

  public static long loop(long mark, boolean sameLocals, int siteId) {
    return execution().loops.atHead(mark, sameLocals, siteId);
  }

  public static boolean same(long before, long now) {
    return before == now;
  }

  public static boolean same(@Nullable Object before, @Nullable Object now) {
    return before == now;
  }

  public static void caught(Throwable thrown) {
    execution().termination.caught(thrown);
  }

  public static void refuse(int siteId) {
    Execution execution = execution();
    LinkedSite site = execution.linker.site(siteId);
    throw execution.termination.refuse(site, site.site.operation());
  }

  private static LinkedField fieldOf(@Nullable Object object, LinkedSite site) {
    LinkedField field = site.field();
    if (object == null) {
      String what = field.kind == LinkedField.Kind.CELL ? site.site.operation() : field.name;
      throw new NullPointerException("Cannot use " + what + " of null");
    }
    return field;
  }

  private static Refusal strayThread() {
    var refusal =
        new Refusal(
            SourceLines.ofUser(new Throwable().getStackTrace()).stream()
                    .findFirst()
                    .map(line -> line + ": ")
                    .orElse("")
                + "code cannot be checked: it runs on a thread that the checker does not control");
    Program program = SourceLines.callingProgram();
    return program == null ? refusal : program.spoil(refusal);
  }
}
