package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A rewritten class's statics, which live here and not in the JVM, and how far it is initialised.
 */
public final class ClassState {
  public static final long BITS_BASE = RawMemory.JVM.arrayBaseOffset(long[].class);

  private static final long REFERENCES_BASE = RawMemory.JVM.arrayBaseOffset(Object[].class);
  private static final int REFERENCE_SCALE = RawMemory.JVM.arrayIndexScale(Object[].class);

  /** Where the JDK keeps an enum's constants for valueOf, EnumSet and EnumMap. */
  private static final long[] ENUM_CACHES = {
    RawMemory.JVM.objectFieldOffset(Class.class, "enumConstants"),
    RawMemory.JVM.objectFieldOffset(Class.class, "enumConstantDirectory")
  };

  /** How far the class is in the current execution. */
  public enum Phase {
    UNUSED,
    INITIALIZING,
    READY,
    FAILED
  }

  public final ClassInfo info;
  public final Class<?> type;
  public final List<ClassState> initializedBefore;
  final List<FieldRef> statics;
  public final @Nullable Object[] references;
  private final long[] bits;

  /** The location by which threads agree on who initialises; tracked if it matters who does. */
  public final LinkedField progress;

  /** The threads that have synchronised with the initialisation, where that is modelled. */
  public final BitSet users = new BitSet();

  public Phase phase = Phase.UNUSED;

  /** Whether every thread may use the class with no further check. */
  public boolean usable;

  /** Whether the initialiser has so far depended on, and affected, nothing but constants. */
  public boolean selfContained;

  /** Whether foreign code may hand the initialiser an object that it has not made. */
  public boolean mayReachOlderObjects;

  /** Whether the statics never change, so that they are kept from one execution to the next. */
  public boolean constant;

  // The values of the statics before the initialiser runs.
  private final @Nullable Object[] firstReferences;
  private final long[] firstBits;

  private final boolean hasInitializer;
  private int hashSeed;

  private @Nullable MethodHandle initializer;

  ClassState(
      ClassInfo info, Class<?> type, List<ClassState> initializedBefore, LinkedField progress) {
    this.info = info;
    this.type = type;
    this.initializedBefore = initializedBefore;
    this.progress = progress;
    statics = info.fields().stream().filter(FieldRef::isStatic).toList();
    references = new Object[statics.size()];
    bits = new long[statics.size()];
    firstReferences = references.clone();
    firstBits = bits.clone();
    hasInitializer = info.hasInitializer();
    for (int i = 0; i < statics.size(); i++) {
      FieldRef field = statics.get(i);
      if (field.constant() instanceof String text) {
        firstReferences[i] = text.intern();
      } else if (field.constant() instanceof Number number) {
        RawMemory.JVM.putBits(
            firstBits, BITS_BASE + (long) i * Long.BYTES, field.type(), Boxes.bitsOf(number));
      }
    }
  }

  /** Whether initialising it means no more than initialising its supertypes. */
  public boolean hasNoStateOfItsOwn() {
    return !hasInitializer && statics.isEmpty();
  }

  @SuppressWarnings("ReferenceEquality") // An outline has one object for each field.
  long offsetOf(FieldRef field) {
    long index = 0;
    while (statics.get((int) index) != field) {
      index++;
    }
    return field.type() == ValueType.REFERENCE
        ? REFERENCES_BASE + index * REFERENCE_SCALE
        : BITS_BASE + index * Long.BYTES;
  }

  public Object storageOf(LinkedField field) {
    return field.type == ValueType.REFERENCE ? references : bits;
  }

  /** Gives the statics the values that they have before the initialiser runs. */
  public void prepare() {
    phase = Phase.INITIALIZING;
    hashSeed = info.binaryName().hashCode();
    System.arraycopy(firstReferences, 0, references, 0, references.length);
    System.arraycopy(firstBits, 0, bits, 0, bits.length);
  }

  public void runInitializer() throws Throwable {
    if (hasInitializer) {
      if (initializer == null) {
        initializer =
            MethodHandles.publicLookup()
                .findStatic(type, Names.INITIALIZER, MethodType.methodType(void.class));
      }
      initializer.invokeExact();
    }
  }

  /** Makes the class as if it had never been used. */
  public void forget() {
    phase = Phase.UNUSED;
    usable = false;
    constant = false;
    users.clear();
    if (type.isEnum()) {
      for (long cache : ENUM_CACHES) {
        RawMemory.JVM.putReference(type, cache, null);
      }
    }
  }

  /** Has the running initialiser run again in each execution, which then makes its notes too. */
  public void noteAssumption() {
    selfContained = false;
  }

  /** Counts the objects that the initialiser makes, to give each a hash code. */
  public int nextHashSeed() {
    return ++hashSeed;
  }
}
