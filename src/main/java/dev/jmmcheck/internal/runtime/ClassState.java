package dev.jmmcheck.internal.runtime;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.ClassInfo;
import dev.jmmcheck.internal.rewrite.FieldRef;
import dev.jmmcheck.internal.rewrite.Names;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A rewritten class's statics, which live here and not in the JVM, and how far it is initialised.
 */
final class ClassState {
  static final long BITS_BASE = RawMemory.JVM.arrayBaseOffset(long[].class);

  private static final long REFERENCES_BASE = RawMemory.JVM.arrayBaseOffset(Object[].class);
  private static final int REFERENCE_SCALE = RawMemory.JVM.arrayIndexScale(Object[].class);

  /** How far the class is in the current execution. */
  enum Phase {
    UNUSED,
    INITIALIZING,
    READY,
    FAILED
  }

  final ClassInfo info;
  final Class<?> type;
  final List<ClassState> initializedBefore;
  final List<FieldRef> statics;
  final @Nullable Object[] references;
  private final long[] bits;

  /** The location by which threads agree on who initialises; tracked if it matters who does. */
  final LinkedField progress;

  /** The threads that have synchronised with the initialisation, where that is modelled. */
  final BitSet users = new BitSet();

  Phase phase = Phase.UNUSED;

  /** Whether every thread may use the class without further ado. */
  boolean usable;

  /** Whether the initialiser has so far depended on, and affected, nothing but constants. */
  boolean selfContained;

  /**
   * Whether the initialiser may come upon objects that it has not made, with no hook seeing how.
   */
  boolean meetsStrangers;

  /** Whether the statics never change, so that they are kept from one execution to the next. */
  boolean constant;

  int hashSeed;
  private @Nullable Shadow shadow;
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

  Object storageOf(LinkedField field) {
    return field.type == ValueType.REFERENCE ? references : bits;
  }

  /** The shadow that holds the statics' slots. */
  Shadow shadow() {
    return Objects.requireNonNull(shadow);
  }

  /** Gives the statics the values that they have before the initialiser runs. */
  void prepare(Shadow newShadow) {
    shadow = newShadow;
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

  void runInitializer() throws Throwable {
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
  void forget() {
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
}
