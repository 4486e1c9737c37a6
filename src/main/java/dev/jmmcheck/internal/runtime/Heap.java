package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Finds the shadow of an object, and the object behind a number in the graph. */
@SuppressWarnings("ReferenceEquality") // Identity is the subject here.
final class Heap {
  /** An object's first identity hash is slow, so the first few are looked up by scanning. */
  private static final int SCANNED = 12;

  private static final int MAX_OBJECTS = 2_000_000;

  private final Execution execution;
  private final Linker linker;
  private final Shadow[] scanned = new Shadow[SCANNED];
  private IdentityHashMap<Object, Shadow> hashed = new IdentityHashMap<>();
  private int scannedCount;
  private Object generation = new Object();
  private @Nullable Object[] named = new Object[16];
  private int nameLimit;

  Heap(Execution execution, Linker linker) {
    this.execution = execution;
    this.linker = linker;
  }

  void reset() {
    generation = new Object();
    scannedCount = 0;
    if (!hashed.isEmpty()) {
      hashed = new IdentityHashMap<>(Math.min(hashed.size(), 1024));
    }
    Arrays.fill(named, 0, nameLimit, null);
    nameLimit = 0;
  }

  Shadow shadow(Object object) {
    return shadow(object, linker.traits(object.getClass()).shadowOffset);
  }

  /** The shadow of an object whose shadow field is at this offset, or -1 if it has none. */
  Shadow shadow(Object object, long shadowOffset) {
    Shadow shadow = find(object, shadowOffset);
    return shadow != null ? shadow : add(object, shadowOffset);
  }

  @Nullable Shadow find(Object object, long shadowOffset) {
    if (shadowOffset >= 0) {
      var shadow = (Shadow) RawMemory.JVM.getReference(object, shadowOffset);
      // A clone starts with its original's shadow.
      return shadow != null && shadow.generation == generation && shadow.object == object
          ? shadow
          : null;
    }
    for (int i = 0; i < scannedCount; i++) {
      if (scanned[i].object == object) {
        return scanned[i];
      }
    }
    return scannedCount < SCANNED ? null : hashed.get(object);
  }

  /** Gives a shadow to an object that has none. */
  Shadow add(Object object, long shadowOffset) {
    Shadow shadow = newShadow(object);
    ClassState running = execution.earlyInitializer;
    shadow.initializer = running == null || running.meetsStrangers ? null : running;
    if (shadowOffset >= 0) {
      // A constant keeps its hash from one execution to the next.
      if (RawMemory.JVM.getReference(object, shadowOffset) instanceof Shadow old) {
        shadow.hash = old.hash;
      }
      RawMemory.JVM.putReference(object, shadowOffset, shadow);
    } else if (scannedCount < SCANNED) {
      scanned[scannedCount++] = shadow;
    } else if (hashed.size() < MAX_OBJECTS) {
      hashed.put(object, shadow);
    } else {
      throw execution.reachLimit(
          "one execution used more than " + MAX_OBJECTS + " arrays and objects of the JDK");
    }
    return shadow;
  }

  /** A shadow that the caller keeps track of. */
  Shadow newShadow(Object object) {
    return new Shadow(object, generation);
  }

  /** The object's number in the graph, which it gets now if no event has had it as a value. */
  long nameOf(@Nullable Object object, LinkedSite site) {
    if (object == null) {
      return 0;
    }
    Shadow shadow = shadow(object, linker.traits(object, site).shadowOffset);
    if (shadow.name == 0) {
      assign(shadow, execution.graph.addObject());
    }
    return shadow.name;
  }

  /** Whether the object is, or may now become, the one that the graph calls by this number. */
  boolean bind(@Nullable Object object, long number, LinkedSite site) {
    Object known = object(number);
    if (known != null || object == null || number == 0) {
      return known == object && (known != null || number == 0);
    }
    Shadow shadow = shadow(object, linker.traits(object, site).shadowOffset);
    if (shadow.name != 0) {
      return false;
    }
    assign(shadow, (int) number);
    return true;
  }

  void forgetNamesAbove(int number) {
    for (; nameLimit > number + 1; named[nameLimit] = null) {
      Object object = named[--nameLimit];
      if (object != null) {
        shadow(object).name = 0;
      }
    }
  }

  @Nullable Object object(long number) {
    return number < nameLimit ? named[(int) number] : null;
  }

  private void assign(Shadow shadow, int number) {
    if (number >= named.length) {
      named = Arrays.copyOf(named, 2 * number);
    }
    named[number] = shadow.object;
    nameLimit = Math.max(nameLimit, number + 1);
    shadow.name = number;
  }
}
