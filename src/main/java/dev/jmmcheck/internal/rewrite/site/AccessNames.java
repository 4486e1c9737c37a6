package dev.jmmcheck.internal.rewrite.site;

import static dev.jmmcheck.internal.rewrite.site.Access.Answer.NEW_VALUE;
import static dev.jmmcheck.internal.rewrite.site.Access.Answer.OLD_VALUE;
import static dev.jmmcheck.internal.rewrite.site.Access.Answer.SUCCESS;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.graph.Update;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the meaning of an access from the name of its method. Null means that it is no access. */
public final class AccessNames {
  private static final Pattern UNSAFE_TYPE =
      Pattern.compile("Boolean|Byte|Short|Char|Int|Long|Float|Double|Object|Reference|Address");

  private AccessNames() {}

  /** A method of VarHandle or of a cell. */
  public static @Nullable Access ofVarHandle(String name) {
    for (Mode mode : Mode.values()) {
      String suffix = suffix(mode);
      if (name.endsWith(suffix)) {
        return ofStem(name.substring(0, name.length() - suffix.length()), mode);
      }
    }
    return ofStem(name, name.equals("get") || name.equals("set") ? Mode.PLAIN : Mode.VOLATILE);
  }

  /** A method of AtomicInteger, AtomicLong, AtomicBoolean or AtomicReference. */
  public static @Nullable Access ofAtomic(String name) {
    return switch (name) {
      case "get" -> Access.read(Mode.VOLATILE);
      case "set" -> Access.write(Mode.VOLATILE);
      case "lazySet" -> Access.write(Mode.RELEASE);
      case "weakCompareAndSet" -> ofVarHandle("weakCompareAndSetPlain");
      case "getAndIncrement", "getAndDecrement" -> ofVarHandle("getAndAdd");
      case "incrementAndGet", "decrementAndGet", "addAndGet" ->
          Access.update(Update.ADD, Mode.VOLATILE, NEW_VALUE);
      default -> ofVarHandle(name);
    };
  }

  /** A method of either Unsafe, whose names are VarHandle's with a type in the middle. */
  public static @Nullable Access ofUnsafe(String name) {
    String untyped = UNSAFE_TYPE.matcher(name).replaceFirst("");
    if (untyped.equals(name)) {
      return null;
    }
    return ofVarHandle(
        untyped
            .replace("Unaligned", "")
            .replace("putOrdered", "setRelease")
            .replace("put", "set")
            .replace("compareAndSwap", "compareAndSet"));
  }

  /** A static method of VarHandle or Fence, or a method of either Unsafe. */
  public static @Nullable Access ofFence(String name) {
    return switch (name) {
      case "full", "fullFence" -> Access.fence(Mode.VOLATILE);
      case "acquire", "acquireFence", "loadLoadFence", "loadFence" -> Access.fence(Mode.ACQUIRE);
      case "release", "releaseFence", "storeStoreFence", "storeFence" -> Access.fence(Mode.RELEASE);
      default -> null;
    };
  }

  private static @Nullable Access ofStem(String stem, Mode mode) {
    return switch (stem) {
      case "get" -> Access.read(mode);
      case "set" -> Access.write(mode);
      case "compareAndSet" -> Access.update(Update.COMPARE, mode, SUCCESS);
      case "weakCompareAndSet" -> Access.update(Update.WEAK_COMPARE, mode, SUCCESS);
      case "compareAndExchange" -> Access.update(Update.COMPARE, mode, OLD_VALUE);
      case "getAndSet" -> Access.update(Update.SET, mode, OLD_VALUE);
      case "getAndAdd" -> Access.update(Update.ADD, mode, OLD_VALUE);
      case "getAndBitwiseAnd" -> Access.update(Update.AND, mode, OLD_VALUE);
      case "getAndBitwiseOr" -> Access.update(Update.OR, mode, OLD_VALUE);
      case "getAndBitwiseXor" -> Access.update(Update.XOR, mode, OLD_VALUE);
      default -> null;
    };
  }

  /** The type in the name of an access method of Unsafe. */
  static String unsafeType(String name) {
    Matcher type = UNSAFE_TYPE.matcher(name);
    return type.find() ? type.group() : "";
  }

  static String suffix(Mode mode) {
    return switch (mode) {
      case PLAIN -> "Plain";
      case OPAQUE -> "Opaque";
      case ACQUIRE -> "Acquire";
      case RELEASE -> "Release";
      case VOLATILE -> "Volatile";
    };
  }
}
