package dev.jmmcheck.internal.runtime.objects;

import static dev.jmmcheck.internal.runtime.jvm.RawMemory.JVM;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.runtime.events.Finals;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.Changes;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the field of a site, or an element, for rewritten and interpreted code alike.
 */
public final class Variables {
  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Heap heap;
  private final Finals finals;
  private final Memory memory;
  private final Addresses addresses;

  public Variables(
      Linker linker,
      RunState run,
      RunPhase phase,
      Heap heap,
      Finals finals,
      Memory memory,
      Addresses addresses) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.heap = heap;
    this.finals = finals;
    this.memory = memory;
    this.addresses = addresses;
  }

  public long getBits(Object object, LinkedSite site) {
    LinkedField field = site.field();
    boolean real =
        field.isOfValue
            || (field.isFinal && finals.isFrozen(find(object, site), field))
            || memory.readsDirectly();
    return real
        ? JVM.getBits(object, field.offset, field.type)
        : memory.getBits(addresses.field(object, site), site);
  }

  /**
   * The same for interpreted code, which may be following references from a static of the JDK's.
   */
  public @Nullable Object getForeignReference(Object object, LinkedSite site) {
    Shadow shadow = site.field().isOfValue ? null : find(object, site);
    Object value = getReference(object, site);
    return shadow != null && shadow.ofJdk ? foundInJdk(value) : value;
  }

  /** Passes on what the JDK keeps for all threads, unless this execution knows it as its own. */
  public @Nullable Object foundInJdk(@Nullable Object value) {
    if (value != null
        && !(value instanceof PrintStream)
        && !Program.hasDefined(value.getClass())
        && !linker.traits(value.getClass()).isValue
        && heap.find(value, -1) == null) {
      heap.shadowOfOlder(value, -1).leaveToJdk();
    }
    return value;
  }

  public @Nullable Object getReference(Object object, LinkedSite site) {
    LinkedField field = site.field();
    if (field.isOfValue) {
      Object value = JVM.getReference(object, field.offset);
      if (value != null && value.getClass().isArray() && !phase.isDirect()) {
        heap.shadow(value, -1).leaveToJdk();
      }
      return value;
    }
    if (field.isFinal) {
      Shadow shadow = find(object, site);
      if (finals.isFrozen(shadow, field)) {
        Object value = JVM.getReference(object, field.offset);
        return finals.readThrough(value, shadow, field);
      }
    }
    return memory.readsDirectly()
        ? JVM.getReference(object, field.offset)
        : memory.getReference(addresses.field(object, site), site);
  }

  public void putBits(Object object, long value, LinkedSite site) {
    LinkedField field = site.field();
    if (field.isOfValue || (field.isFinal && !field.tracked)) {
      JVM.putBits(object, field.offset, field.type, value);
    } else {
      memory.putBits(addresses.field(object, site), site, value);
    }
  }

  public void putReference(Object object, @Nullable Object value, LinkedSite site) {
    LinkedField field = site.field();
    if (field.isOfValue || (field.isFinal && !field.tracked)) {
      JVM.putReference(object, field.offset, value);
      if (phase.labels() != null) {
        phase.noteHolder(value, addresses.field(object, site), site);
      }
    } else {
      memory.putReference(addresses.field(object, site), site, value);
    }
  }

  public long getElementBits(Object array, int index, LinkedSite site) {
    if (memory.readsDirectly()) {
      JvmChecks.checkIndex(array, index);
      LinkedField elements = linker.traits(array, site).elements();
      return JVM.getBits(array, elements.offset + (long) elements.scale * index, elements.type);
    }
    return memory.getBits(addresses.element(array, index, site), site);
  }

  public @Nullable Object getElementReference(Object array, int index, LinkedSite site) {
    if (memory.readsDirectly()) {
      JvmChecks.checkIndex(array, index);
      return ((@Nullable Object[]) array)[index];
    }
    return memory.getReference(addresses.element(array, index, site), site);
  }

  public void putElementBits(Object array, int index, long value, LinkedSite site) {
    LinkedField elements = linker.traits(array, site).elements();
    long narrowed = elements.type.narrow(value);
    if (phase.isDirect()) {
      JvmChecks.checkIndex(array, index);
      JVM.putBits(array, elements.offset + (long) elements.scale * index, elements.type, narrowed);
      run.current().changedOldState();
    } else {
      memory.putBits(addresses.element(array, index, site), site, narrowed);
    }
  }

  public void putElementReference(
      Object array, int index, @Nullable Object value, LinkedSite site) {
    JvmChecks.checkIndex(array, index);
    JvmChecks.checkStore(array, value);
    if (phase.isDirect()) {
      ((@Nullable Object[]) array)[index] = value;
      run.current().changedOldState();
    } else {
      memory.putReference(addresses.element(array, index, site), site, value);
    }
  }

  /** Reads an element of an array of any type. */
  public @Nullable Object getElement(Object array, int index, LinkedSite site) {
    ValueType type = linker.traits(array, site).elements().type;
    return type == ValueType.REFERENCE
        ? getElementReference(array, index, site)
        : Boxes.box(getElementBits(array, index, site), type);
  }

  /** Makes a write that does not keep an iteration from being a failed try. */
  public void putCount(Object object, long value, LinkedSite site) {
    ScenarioThread self = run.current();
    Changes before = self.changes.copy();
    putBits(object, value, site);
    self.changes.restore(before);
    self.noteLastingEffect();
  }

  private @Nullable Shadow find(Object object, LinkedSite site) {
    return heap.find(object, addresses.shadowOffsetOf(object, site));
  }
}
