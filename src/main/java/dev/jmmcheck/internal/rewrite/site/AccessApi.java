package dev.jmmcheck.internal.rewrite.site;

import dev.jmmcheck.internal.graph.EventKind;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ways to write an access or a fence. Each has its own names, and not all have every mode. */
public enum AccessApi {
  /** The cells and fences of the memory layer. */
  LAYER,
  VAR_HANDLE,
  /** AtomicInteger, AtomicLong, AtomicBoolean and AtomicReference. */
  ATOMIC,
  ATOMIC_ARRAY,
  FIELD_UPDATER,
  UNSAFE,
  /** An instruction that reads or writes a field or an element. */
  INSTRUCTION;

  private static final Set<String> ORDERED_TYPES = Set.of("Int", "Long", "Object");

  /** Whether the access is made inside the method called, so that only a method can give a mode. */
  public boolean delegates() {
    return this == ATOMIC_ARRAY || this == FIELD_UPDATER;
  }

  /**
   * The method that does the same in another mode, or null if there is none.
   *
   * @param operation the method that is called now
   */
  public @Nullable String methodFor(String operation, Access access, Mode mode) {
    if (access.kind() == EventKind.FENCE) {
      return fence(mode);
    }
    if (access.update() != Update.NONE) {
      return update(operation, access, mode);
    }
    String verb = access.kind() == EventKind.READ ? "get" : "set";
    String full = verb + AccessNames.suffix(mode);
    return switch (this) {
      case LAYER -> full;
      case VAR_HANDLE -> mode == Mode.PLAIN ? verb : full;
      case ATOMIC, ATOMIC_ARRAY -> mode == Mode.VOLATILE ? verb : full;
      case FIELD_UPDATER -> mode == Mode.VOLATILE ? verb : mode == Mode.RELEASE ? "lazySet" : null;
      case UNSAFE -> ofUnsafe(verb.replace("set", "put"), AccessNames.unsafeType(operation), mode);
      case INSTRUCTION -> null;
    };
  }

  private @Nullable String fence(Mode mode) {
    return switch (mode) {
      case VOLATILE -> this == LAYER ? "full" : "fullFence";
      case ACQUIRE -> this == LAYER ? "acquire" : this == UNSAFE ? "loadFence" : "acquireFence";
      case RELEASE -> this == LAYER ? "release" : this == UNSAFE ? "storeFence" : "releaseFence";
      case OPAQUE, PLAIN -> null;
    };
  }

  private @Nullable String update(String operation, Access access, Mode mode) {
    boolean weak = access.update() == Update.WEAK_COMPARE;
    String stem = operation.replaceFirst("(Plain|Acquire|Release|Volatile)$", "");
    boolean atomic = this == ATOMIC || this == ATOMIC_ARRAY;
    if (mode == Mode.VOLATILE) {
      if (weak && this == FIELD_UPDATER) {
        return "compareAndSet";
      }
      return weak && atomic ? stem + "Volatile" : stem;
    }
    if (this == FIELD_UPDATER || this == UNSAFE || (atomic && !access.update().compares())) {
      return null;
    }
    if (!mode.acquires() && !mode.releases()) {
      return weak ? stem + "Plain" : null;
    }
    return stem.replace("compareAndSet", "compareAndExchange") + AccessNames.suffix(mode);
  }

  private static @Nullable String ofUnsafe(String verb, String type, Mode mode) {
    return switch (mode) {
      case PLAIN -> verb + type;
      case VOLATILE -> verb + type + "Volatile";
      case RELEASE -> ORDERED_TYPES.contains(type) ? "putOrdered" + type : null;
      case OPAQUE, ACQUIRE -> null;
    };
  }
}
