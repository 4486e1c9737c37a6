package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.events.Finals;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Labels;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.IdentityHashes;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.Traits;
import dev.jmmcheck.internal.runtime.link.Traits.Hidden;
import dev.jmmcheck.internal.runtime.reduction.SymmetricCopies;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import java.lang.reflect.Array;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** New objects, their hash codes, and the copying that the JVM does in bulk. */
public final class Allocations {
  private final Linker linker;
  private final RunState run;
  private final RunPhase phase;
  private final Heap heap;
  private final SymmetricCopies copies;
  private final Finals finals;
  private final Memory memory;
  private final Addresses addresses;

  public Allocations(
      Linker linker,
      RunState run,
      RunPhase phase,
      Heap heap,
      SymmetricCopies copies,
      Finals finals,
      Memory memory,
      Addresses addresses) {
    this.linker = linker;
    this.run = run;
    this.phase = phase;
    this.heap = heap;
    this.copies = copies;
    this.finals = finals;
    this.memory = memory;
    this.addresses = addresses;
  }

  /** Returns the new object's shadow, or null if it needs none or has one already. */
  public @Nullable Shadow created(Object object, LinkedSite site) {
    Labels labels = phase.labels();
    if (labels != null) {
      labels.noteVariable(object, site.site.operation());
    }
    Traits traits = linker.traits(object, site);
    if (traits.hidden == Hidden.ARRAY && site.site.origin() == Origin.JDK) {
      Shadow shadow = born(object, traits);
      shadow.madeByJdk = true;
      return shadow;
    }
    // What the main thread makes while it is alone is older than all that needs a birth.
    if (traits.shadowOffset < 0
        && phase.isDirect()
        && (traits.hidden == Hidden.ARRAY || traits.hidden == Hidden.NOTHING)) {
      return null;
    }
    return heap.find(object, traits.shadowOffset) == null ? born(object, traits) : null;
  }

  /** Takes an object that has no shadow as made by the current thread. */
  public Shadow born(Object object, Traits traits) {
    Shadow shadow = heap.addNew(object, traits.shadowOffset);
    ClassState initializer = phase.earlyInitializer();
    if (initializer == null) {
      ScenarioThread self = run.current();
      shadow.maker = self.id;
      shadow.birthTick = self.tick;
      shadow.birthPosition = self.position;
      self.noteLastingEffect();
      shadow.hash = traits.shadowOffset < 0 ? 0 : self.nextHash();
    } else if (traits.shadowOffset >= 0) {
      shadow.hash = ScenarioThread.mix(initializer.nextHashSeed()) >>> 1;
    }
    // An enum's hashCode is final, and labels are kept by identity.
    if (traits.shadowOffset >= 0 && (traits.hashesByIdentity || phase.labels() != null)) {
      IdentityHashes.suggest(object, shadow.hash);
    }
    return shadow;
  }

  /** An object that is not rewritten has its type's hash: a poor one, but the same in every run. */
  public int identityHash(@Nullable Object object) {
    if (object == null) {
      return 0;
    }
    long shadowOffset = linker.traits(object.getClass()).shadowOffset;
    if (shadowOffset >= 0) {
      Shadow shadow = heap.shadow(object, shadowOffset);
      if (shadow.maker >= 0) {
        copies.revealIdentityOf(run.thread(shadow.maker));
      }
      return shadow.hash;
    }
    Class<?> type = object instanceof Class<?> named ? named : object.getClass();
    return Names.typeName(type).hashCode() >>> 1;
  }

  /** Goes over the JVM's copy again as reads of the original and writes to the copy. */
  public void cloned(Object original, Object copy, LinkedSite site) {
    Traits traits = linker.traits(copy, site);
    if (traits.hidden == Hidden.ARRAY) {
      if (!phase.isDirect()) {
        Shadow shadow = born(copy, traits);
        for (int i = 0; i < Array.getLength(copy); i++) {
          copyToNew(addresses.element(original, i, site), shadow.element(traits.state(), i), site);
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
          copyToNew(addresses.field(original, field), shadow.field(field), site);
        }
      }
      finals.freeze(copy, type.id());
    }
  }

  public void arraycopy(
      Object from, int fromIndex, Object to, int toIndex, int length, LinkedSite site) {
    Objects.requireNonNull(from);
    Objects.requireNonNull(to);
    if (phase.isDirect() || !fits(from, fromIndex, length) || !fits(to, toIndex, length)) {
      // With bad arguments this throws just what the JVM throws, and copies nothing.
      System.arraycopy(from, fromIndex, to, toIndex, length);
      run.current().changedOldState();
      return;
    }
    System.arraycopy(from, 0, to, 0, 0);
    for (int n = 0; n < length; n++) {
      int i = fromIndex < toIndex ? length - 1 - n : n;
      copy(
          addresses.element(from, fromIndex + i, site),
          addresses.element(to, toIndex + i, site),
          site);
    }
  }

  /** Makes the current thread write, over the default, what foreign code has put in a new slot. */
  public void rewriteNew(Slot slot, LinkedSite site) {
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
