package dev.jmmcheck.internal.runtime.heap;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedSite;
import dev.jmmcheck.internal.runtime.link.Linker;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the shadow of an object, and the object behind a number in the graph. */
@SuppressWarnings("ReferenceEquality") // Identity is the subject here.
public final class Heap {
  /** An object's first identity hash is slow, so the first few are looked up by scanning. */
  private static final int SCANNED = 12;

  private static final int MAX_OBJECTS = 2_000_000;

  private final RunPhase phase;
  private final Function<String, Abandon> reachLimit;
  private final Linker linker;
  private final Shadow[] scanned = new Shadow[SCANNED];
  private IdentityHashMap<Object, Shadow> hashed = new IdentityHashMap<>();
  private int scannedCount;
  private Object generation = new Object();
  private @Nullable Object[] named = new Object[16];
  private int nameLimit;

  private Shadow[] statics = new Shadow[64];

  public Heap(Linker linker, RunPhase phase, Function<String, Abandon> reachLimit) {
    this.phase = phase;
    this.reachLimit = reachLimit;
    this.linker = linker;
  }

  public void reset() {
    generation = new Object();
    scannedCount = 0;

    if (!hashed.isEmpty()) {
      hashed = new IdentityHashMap<>(Math.min(hashed.size(), 1024));
    }
    Arrays.fill(named, 0, nameLimit, null);
    nameLimit = 0;
  }

  public Shadow shadow(Object object) {
    return shadow(object, linker.traits(object.getClass()).shadowOffset);
  }

  /** The shadow of an object whose shadow field is at this offset, or -1 if it has none. */
  public Shadow shadow(Object object, long shadowOffset) {
    Shadow shadow = find(object, shadowOffset);
    return shadow != null ? shadow : add(object, shadowOffset);
  }

  public @Nullable Shadow find(Object object, long shadowOffset) {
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
  public Shadow add(Object object, long shadowOffset) {
    Shadow shadow = new Shadow(object, generation);
    ClassState running = phase.earlyInitializer();
    shadow.initializer = running == null || running.mayReachOlderObjects ? null : running;
    if (shadowOffset >= 0) {
      if (RawMemory.JVM.getReference(object, shadowOffset) instanceof Shadow old) {
        shadow.succeed(old);
      }
      RawMemory.JVM.putReference(object, shadowOffset, shadow);
    } else if (scannedCount < SCANNED) {
      scanned[scannedCount++] = shadow;
    } else if (hashed.size() < MAX_OBJECTS) {
      hashed.put(object, shadow);
    } else {
      throw reachLimit.apply(
          "one execution used more than " + MAX_OBJECTS + " arrays and objects of the JDK");
    }
    return shadow;
  }

  /** Gives a shadow to an object that the running code has just made. */
  public Shadow addNew(Object object, long shadowOffset) {
    Shadow shadow = add(object, shadowOffset);
    shadow.initializer = phase.earlyInitializer();
    return shadow;
  }

  /** The shadow of an object that, unless it has one already, no running initialiser has made. */
  public Shadow shadowOfOlder(Object object, long shadowOffset) {
    Shadow shadow = find(object, shadowOffset);
    if (shadow == null) {
      shadow = add(object, shadowOffset);
      shadow.initializer = null;
    }
    return shadow;
  }

  /** The shadow of an object that from now on belongs to no running initialiser. */
  public Shadow disown(Object object) {
    Shadow shadow = shadow(object);
    shadow.initializer = null;
    return shadow;
  }

  /** Lets a placeholder, which now has the fields of a new object, take over its shadow too. */
  public void replace(Shadow placeholder, Object made) {
    long shadowOffset = linker.traits(made.getClass()).shadowOffset;
    Shadow shadow = find(made, shadowOffset);
    placeholder.isPlaceholder = false;
    if (shadow != null) {
      shadow.moveTo(placeholder);
    }
    Shadow kept = shadow != null ? shadow : placeholder;
    if (shadowOffset >= 0) {
      RawMemory.JVM.putReference(kept.object, shadowOffset, kept);
      return;
    }
    hashed.replace(kept.object, kept);
    for (int i = 0; i < scannedCount; i++) {
      scanned[i] = scanned[i] == placeholder ? kept : scanned[i];
    }
  }

  /** The shadow that holds the slots of a class's statics. */
  public Shadow staticsOf(ClassState state) {
    return statics[state.info.id()];
  }

  /** Gives a class's statics new slots. */
  public void renewStatics(ClassState state, boolean early) {
    int id = state.info.id();
    if (id >= statics.length) {
      statics = Arrays.copyOf(statics, 2 * id);
    }
    statics[id] = new Shadow(state.type, generation);
    statics[id].initializer = early ? state : null;
  }

  /** The object's number in the graph, which it gets now if no event has had it as a value. */
  public long nameOf(@Nullable Object object, LinkedSite site, Graph graph) {
    if (object == null) {
      return 0;
    }
    Shadow shadow = shadow(object, linker.traits(object, site).shadowOffset);
    if (shadow.name == 0) {
      assign(shadow, graph.addObject());
    }
    return shadow.name;
  }

  /** Whether the object is, or may now become, the one that the graph calls by this number. */
  public boolean bind(@Nullable Object object, long number, LinkedSite site) {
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

  public void forgetNamesAbove(int number) {
    for (; nameLimit > number + 1; named[nameLimit] = null) {
      Object object = named[--nameLimit];
      if (object != null) {
        shadow(object).name = 0;
      }
    }
  }

  public @Nullable Object object(long number) {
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
