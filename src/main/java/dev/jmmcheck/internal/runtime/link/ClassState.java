package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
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
  }

  long offsetOf(FieldRef field) {
    long index = statics.indexOf(field);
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
    Arrays.fill(references, null);
    Arrays.fill(bits, 0);
    for (int i = 0; i < statics.size(); i++) {
      FieldRef field = statics.get(i);
      if (field.constant() instanceof String text) {
        references[i] = text.intern();
      } else if (field.constant() instanceof Number number) {
        RawMemory.JVM.putBits(bits, offsetOf(field), field.type(), Boxes.bitsOf(number));
      }
    }
  }

  public void runInitializer() throws Throwable {
    if (info.hasInitializer()) {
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
      // The JDK keeps an enum's constants for valueOf, EnumSet and EnumMap.
      for (String cache : List.of("enumConstants", "enumConstantDirectory")) {
        RawMemory.JVM.putReference(type, RawMemory.JVM.objectFieldOffset(Class.class, cache), null);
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
