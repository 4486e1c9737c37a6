package dev.jmmcheck.internal.rewrite.classes;

import java.util.List;
import java.util.Set;

/** What is known of the state of foreign classes. A class not listed here is taken as mutable. */
public final class ForeignTypes {
  private static final Set<String> IMMUTABLE =
      Set.of(
          "java/lang/Boolean",
          "java/lang/Byte",
          "java/lang/Character",
          "java/lang/Class",
          "java/lang/Double",
          "java/lang/Enum",
          "java/lang/Float",
          "java/lang/Integer",
          "java/lang/Long",
          "java/lang/Module",
          "java/lang/Package",
          "java/lang/Short",
          "java/lang/StackTraceElement",
          "java/lang/String",
          "java/util/Locale",
          "java/util/UUID",
          "java/util/concurrent/TimeUnit",
          // Like printing, logging is taken to be safe, and to order nothing.
          "java/util/logging/Level",
          "java/util/logging/Logger",
          "java/util/regex/Pattern",
          "sun/nio/fs/UnixPath",
          "sun/nio/fs/WindowsPath");

  private static final List<String> IMMUTABLE_PREFIXES =
      List.of(
          "java/lang/invoke/",
          "java/lang/reflect/",
          "java/math/",
          "java/nio/charset/Charset",
          "java/time/",
          "java/util/Collections$Empty",
          "java/util/Collections$Singleton",
          "java/util/Collections$CopiesList",
          "java/util/Collections$ReverseComparator",
          "java/util/ImmutableCollections$List1",
          "java/util/ImmutableCollections$ListN",
          "java/util/ImmutableCollections$Set1",
          "java/util/ImmutableCollections$Map1",
          "java/util/ImmutableCollections$SubList",
          "java/util/KeyValueHolder",
          "java/util/Optional",
          "java/util/stream/Collectors$CollectorImpl",
          "sun/nio/cs/",
          "sun/util/logging/");

  /** Superclasses that keep no state that matters. */
  private static final Set<String> STATELESS =
      Set.of(
          "java/lang/Object",
          "java/lang/Number",
          "java/lang/Record",
          "java/lang/Enum",
          "java/util/AbstractCollection",
          "java/util/AbstractList",
          "java/util/AbstractMap",
          "java/util/AbstractQueue",
          "java/util/AbstractSequentialList",
          "java/util/AbstractSet");

  private static final Set<String> SELF_LOCKING =
      Set.of(
          "java/lang/StringBuffer",
          "java/util/Hashtable",
          "java/util/Random",
          "java/util/Stack",
          "java/util/Vector");

  private ForeignTypes() {}

  /** Whether no instance of the class with this internal name ever changes. */
  public static boolean isImmutable(String name) {
    return IMMUTABLE.contains(name)
        || name.equals("java/util/ImmutableCollections$SetN")
        || name.equals("java/util/ImmutableCollections$MapN")
        || IMMUTABLE_PREFIXES.stream().anyMatch(name::startsWith);
  }

  /** Whether an instance never changes, and holds no object of the scenario's either. */
  public static boolean isLeaf(String name) {
    return IMMUTABLE.contains(name) || (isImmutable(name) && !name.startsWith("java/util/"));
  }

  /** Whether a class that extends this one has only the state that it declares itself. */
  public static boolean isStateless(String name) {
    return STATELESS.contains(name);
  }

  /**
   * Whether each call on an instance is atomic and ordered with the others, as under its monitor.
   */
  public static boolean locksItself(String name) {
    return SELF_LOCKING.contains(name);
  }

  /** Whether sharing an instance without ordering is surely a bug, and not hidden locking. */
  public static boolean isUnsynchronized(String name) {
    boolean locks =
        name.startsWith("java/util/concurrent/")
            || name.startsWith("java/util/Collections$Synchronized")
            || name.startsWith("java/util/logging/")
            || name.matches("java/util/(Vector|Stack|Hashtable|Properties|Random|Observable)\\b.*");
    return name.equals("java/lang/StringBuilder")
        || name.startsWith("java/text/")
        || (name.startsWith("java/util/") && !locks);
  }
}
