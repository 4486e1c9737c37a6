package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.ClassInfo;
import dev.jmmcheck.internal.rewrite.FieldRef;
import dev.jmmcheck.internal.rewrite.Origin;
import dev.jmmcheck.internal.runtime.Traits.Hidden;
import dev.jmmcheck.internal.runtime.jvm.IdentityHashes;
import java.lang.reflect.Array;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** New objects, their hash codes, and the copying that the JVM does in bulk. */
final class Allocations {
  private final Execution execution;
  private final Linker linker;
  private final Heap heap;
  private final Memory memory;

  Allocations(Execution execution, Linker linker, Heap heap, Memory memory) {
    this.execution = execution;
    this.linker = linker;
    this.heap = heap;
    this.memory = memory;
  }

  void created(Object object, LinkedSite site) {
    Traits traits = linker.traits(object, site);
    adopt(object, traits, site);
    if (execution.labels != null) {
      execution.labels.noteVariable(object, site.site.operation());
    }
  }

  private void adopt(Object object, Traits traits, LinkedSite site) {
    if (traits.hidden == Hidden.ARRAY && site.site.origin() == Origin.JDK) {
      born(object, traits).madeByJdk = true;
      return;
    }
    // What the main thread makes while it is alone is older than all that needs a birth.
    if (traits.shadowOffset < 0
        && execution.direct
        && (traits.hidden == Hidden.ARRAY || traits.hidden == Hidden.NOTHING)) {
      return;
    }
    if (heap.find(object, traits.shadowOffset) == null) {
      Shadow shadow = born(object, traits);
      if (traits.state != null && traits.hidden != Hidden.ARRAY) {
        shadow.backing = execution.foreign.takeWrapped(traits);
        memory.touch(shadow.hiddenState(traits.state), site, true);
      }
    }
  }

  /** Takes an object that has no shadow as made by the current thread. */
  Shadow born(Object object, Traits traits) {
    Shadow shadow = heap.add(object, traits.shadowOffset);
    ClassState initializer = execution.earlyInitializer;
    shadow.initializer = initializer;
    if (initializer == null) {
      Strand self = execution.current;
      shadow.maker = self.id;
      shadow.birthTick = self.tick;
      shadow.birthPosition = self.position;
      self.lastBirthTick = self.tick;
      shadow.hash = traits.shadowOffset < 0 ? 0 : self.nextHash();
    } else if (traits.shadowOffset >= 0) {
      shadow.hash = Strand.mix(++initializer.hashSeed) >>> 1;
    }
    // An enum's hashCode is final, and labels are kept by identity.
    if (traits.shadowOffset >= 0 && (traits.hashesByIdentity || execution.labels != null)) {
      IdentityHashes.suggest(object, shadow.hash);
    }
    return shadow;
  }

  /** An object that is not rewritten has its type's hash: a poor one, but the same in every run. */
  int identityHash(@Nullable Object object) {
    if (object == null) {
      return 0;
    }
    long shadowOffset = linker.traits(object.getClass()).shadowOffset;
    if (shadowOffset >= 0) {
      Shadow shadow = heap.shadow(object, shadowOffset);
      if (shadow.maker >= 0) {
        execution.copies.revealIdentityOf(execution.scheduler.strand(shadow.maker));
      }
      return shadow.hash;
    }
    Class<?> type = object instanceof Class<?> named ? named : object.getClass();
    return Labels.typeName(type).hashCode() >>> 1;
  }

  /** Goes over the JVM's copy again as reads of the original and writes to the copy. */
  void cloned(Object original, Object copy, LinkedSite site) {
    Traits traits = linker.traits(copy, site);
    if (traits.hidden == Hidden.ARRAY) {
      if (!execution.direct) {
        Shadow shadow = born(copy, traits);
        for (int i = 0; i < Array.getLength(copy); i++) {
          copyToNew(
              execution.addresses.element(original, i, site),
              shadow.element(traits.state(), i),
              site);
        }
      }
      return;
    }
    Shadow shadow = born(copy, traits);
    ClassInfo type = linker.program.outline(copy.getClass());
    for (; type != null && type.isRewritten(); type = type.superclass()) {
      for (FieldRef ref : type.fields()) {
        if (!ref.isStatic() && !ref.isFinal()) {
          LinkedField field = linker.field(ref);
          copyToNew(execution.addresses.field(original, field), shadow.field(field), site);
        }
      }
      execution.finals.freeze(copy, type.id());
    }
  }

  void arraycopy(Object from, int fromIndex, Object to, int toIndex, int length, LinkedSite site) {
    Objects.requireNonNull(from);
    Objects.requireNonNull(to);
    if (execution.direct || !fits(from, fromIndex, length) || !fits(to, toIndex, length)) {
      // With bad arguments this throws just what the JVM throws, and copies nothing.
      System.arraycopy(from, fromIndex, to, toIndex, length);
      execution.current.changedOldState();
      return;
    }
    System.arraycopy(from, 0, to, 0, 0);
    for (int n = 0; n < length; n++) {
      int i = fromIndex < toIndex ? length - 1 - n : n;
      copy(
          execution.addresses.element(from, fromIndex + i, site),
          execution.addresses.element(to, toIndex + i, site),
          site);
    }
  }

  /** Makes the current thread write, over the default, what foreign code has put in a new slot. */
  void rewriteNew(Slot slot, LinkedSite site) {
    if (slot.field.type == ValueType.REFERENCE) {
      Object value = slot.reference();
      if (value != null) {
        slot.storeReference(null);
        memory.putReference(slot, site, value);
      }
    } else if (slot.bits() != 0) {
      long value = slot.bits();
      slot.storeBits(0);
      memory.putBits(slot, site, value);
    }
  }

  private void copyToNew(Slot from, Slot to, LinkedSite site) {
    if (to.field.type == ValueType.REFERENCE) {
      to.storeReference(memory.getReference(from, site));
    } else {
      to.storeBits(memory.getBits(from, site));
    }
    rewriteNew(to, site);
  }

  private void copy(Slot from, Slot to, LinkedSite site) {
    if (to.field.type == ValueType.REFERENCE) {
      Object value = memory.getReference(from, site);
      Addresses.checkStore(to.shadow.object, value);
      memory.putReference(to, site, value);
    } else {
      memory.putBits(to, site, memory.getBits(from, site));
    }
  }

  private static boolean fits(Object array, int index, int length) {
    return array.getClass().isArray()
        && index >= 0
        && length >= 0
        && length <= Array.getLength(array) - index;
  }
}
