package dev.jmmcheck.internal.runtime.objects;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.events.Finals;
import dev.jmmcheck.internal.runtime.events.Memory;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Labels;
import dev.jmmcheck.internal.runtime.heap.RunListener;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.IdentityHashes;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.Traits;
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

  /** Is shown an object or an array that rewritten code has just made. */
  public void created(Object object, LinkedSite site) {
    Labels labels = phase.labels();
    if (labels != null) {
      labels.noteVariable(object, site.site.operation());
    }
    Traits traits = linker.traits(object, site);
    if (heap.find(object, traits.shadowOffset) == null) {
      Shadow shadow = bornWithHash(object, traits);
      RunListener listener = phase.listener();
      if (listener != null) {
        listener.made(shadow, site);
      }
      adoptFields(shadow, traits, site);
      shadow.madeByJdk = traits.type.isArray() && site.site.origin() == Origin.JDK;
    }
    if (labels != null) {
      noteRows(object, site);
    }
  }

  /**
   * Takes an object as made by the current thread, with what a foreign constructor has put in it.
   */
  public Shadow adopt(Object object, Traits traits, LinkedSite site) {
    Shadow shadow = bornWithHash(object, traits);
    adoptFields(shadow, traits, site);
    return shadow;
  }

  private void adoptFields(Shadow shadow, Traits traits, LinkedSite site) {
    if (traits.foreignType != Object.class
        && !traits.type.isArray()
        && !phase.isAlone()
        && phase.earlyInitializer() == null) {
      for (ClassInfo type = linker.program.outline(traits.foreignType);
          type != null;
          type = type.superclass()) {
        for (FieldRef field : type.fields()) {
          if (!field.isStatic()
              && !field.isFinal()
              && !field.isVolatile()
              && !isOfRealStack(field)) {
            rewriteNew(shadow.field(linker.field(field)), site);
          }
        }
      }
    }
  }

  /** Takes a new, immutable object as older than the run, so any thread may be given it. */
  public void backdate(Object object, int hash) {
    Shadow shadow = heap.disown(object);
    shadow.maker = Graph.NONE;
    shadow.hash = hash;
  }

  /** Takes an array as made by interpreted code. One made in the setup is older than all else. */
  public Object bornArray(Object array) {
    if (!phase.isDirect()) {
      born(array, -1);
    }
    return array;
  }

  /** Takes an object that has no shadow as made by the current thread, and gives it a hash code. */
  public Shadow bornWithHash(Object object, Traits traits) {
    ClassState initializer = phase.earlyInitializer();
    boolean rewritten = traits.shadowOffset >= 0;
    int hash;
    if (initializer != null) {
      hash = ScenarioThread.mix(initializer.nextHashSeed()) >>> 1;
    } else {
      hash = rewritten ? run.current().nextHash() : run.current().nextForeignHash();
    }
    // Code that runs as it is asks the JVM, and so do the tables that keep shadows and labels.
    if (!rewritten || traits.hashesByIdentity || phase.labels() != null) {
      IdentityHashes.suggest(object, hash);
    }
    Shadow shadow = born(object, traits.shadowOffset);
    shadow.hash = hash;
    return shadow;
  }

  /**
   * The same in every run, except for an object that the JDK had made before. That keeps the JVM's
   * hash, by which the JDK's own tables may have filed it.
   */
  public int identityHash(@Nullable Object object) {
    if (object == null) {
      return 0;
    }
    Traits traits = linker.traits(object.getClass());
    if (!traits.isPoolWorker) {
      run.current().noteIdentityHash();
    }
    if (object instanceof Class<?> type && type.getClassLoader() instanceof Program) {
      return Names.typeName(type).hashCode() >>> 1;
    } else if (traits.isValue && !traits.hashesByIdentity) {
      return ScenarioThread.mix(object.hashCode()) >>> 1;
    }
    Shadow shadow =
        traits.shadowOffset >= 0 ? heap.shadow(object, traits.shadowOffset) : heap.find(object, -1);
    if (shadow != null && (shadow.hash != 0 || traits.shadowOffset >= 0)) {
      if (shadow.maker >= 0) {
        copies.revealIdentityOf(run.thread(shadow.maker));
      }
      return shadow.hash;
    }
    int ofType = Names.typeName(object instanceof Class<?> type ? type : traits.type).hashCode();
    boolean ofUser =
        traits.type.isHidden()
            && Program.hasDefined(traits.type)
            && Names.origin(traits.type.getName()) == Origin.USER;
    if (traits.type.isArray() || (traits.type.isHidden() && !ofUser)) {
      return ofType >>> 1;
    }
    IdentityHashes.suggest(
        object, object instanceof Enum<?> constant ? constant.name().hashCode() : ofType);
    return System.identityHashCode(object);
  }

  /** Goes over the JVM's copy again as reads of the original and writes to the copy. */
  public void cloned(Object original, Object copy, LinkedSite site) {
    Traits traits = linker.traits(copy, site);
    if (traits.type.isArray()) {
      if (!phase.isDirect()) {
        Shadow shadow = born(copy, -1);
        for (int i = 0; i < Array.getLength(copy); i++) {
          copyToNew(
              addresses.element(original, i, site), shadow.element(traits.elements(), i), site);
        }
      }
      return;
    }
    Shadow shadow = bornWithHash(copy, traits);
    ClassInfo type = linker.program.outline(copy.getClass());
    for (; type != null; type = type.superclass()) {
      for (FieldRef ref : type.fields()) {
        if (!ref.isStatic() && !ref.isFinal()) {
          LinkedField field = linker.field(ref);
          copyToNew(addresses.field(original, field), shadow.field(field), site);
        }
      }
      if (type.isRewritten()
          || type.fields().stream().anyMatch(ref -> ref.isFinal() && !ref.isStatic())) {
        finals.freeze(copy, type.id());
      }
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

  /** Whether the current thread has made the object, and has not synchronised since. */
  public boolean isUnpublished(Object object) {
    ScenarioThread self = run.current();
    Shadow shadow = heap.find(object, linker.traits(object.getClass()).shadowOffset);
    boolean unpublished = shadow != null && shadow.maker == self.id;
    for (int position = self.position - 1;
        unpublished && position >= Objects.requireNonNull(shadow).birthPosition;
        position--) {
      // A replay has other plain events than the search, so those must not count.
      int event = run.graph().eventAt(self.id, position);
      unpublished =
          run.graph().locationOf(event) != Graph.NONE && run.graph().mode(event) == Mode.PLAIN;
    }
    return unpublished;
  }

  /** The JVM stores the rows of a new array of several dimensions out of sight. */
  private void noteRows(Object made, LinkedSite site) {
    if (made instanceof Object[] rows) {
      for (int i = 0; i < rows.length && rows[i] != null; i++) {
        phase.noteHolder(rows[i], addresses.element(rows, i, site), site);
        noteRows(rows[i], site);
      }
    }
  }

  /** The depth of the real stack differs between runs, so it must be no event's value. */
  private static boolean isOfRealStack(FieldRef field) {
    return field.name().equals("depth") && field.owner().name.equals("java/lang/Throwable");
  }

  /** Makes the current thread write, over the default, what the JVM has put in a new slot. */
  private void rewriteNew(Slot slot, LinkedSite site) {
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

  private Shadow born(Object object, long shadowOffset) {
    Shadow shadow = heap.addNew(object, shadowOffset);
    if (phase.earlyInitializer() == null) {
      ScenarioThread self = run.current();
      shadow.maker = self.id;
      shadow.birthTick = self.tick;
      shadow.birthPosition = self.position;
      self.noteLastingEffect();
    }
    return shadow;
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
      JvmChecks.checkStore(to.shadow.object, value);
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
