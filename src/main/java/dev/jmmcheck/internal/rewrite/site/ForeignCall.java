package dev.jmmcheck.internal.rewrite.site;

import dev.jmmcheck.internal.rewrite.classes.ForeignTypes;
import dev.jmmcheck.internal.rewrite.classes.Names;
import java.util.Set;
import org.objectweb.asm.Type;

/**
 * What a call into code that is not rewritten may do to the objects that it is given. The engine
 * cannot see inside such a call, so it takes each mutable foreign object as one plain location, and
 * judges by the method's name whether the call reads or writes it.
 *
 * @param owner the internal name of the first foreign class that may declare the method
 */
public record ForeignCall(
    String owner, String name, String descriptor, boolean isStatic, boolean isVirtual) {
  /** How a call treats an argument. */
  public enum Use {
    IGNORE,
    READ,
    WRITE
  }

  private static final Set<String> COLLECTION_MUTATORS =
      words(
          "add remove retain set put clear sort replace compute merge poll push pop offer drain"
              + " insert ensure trim");
  private static final Set<String> READERS =
      words(
          "get is has to contains equals hashCode compare size length charAt codePoint chars index"
              + " lastIndex sub capacity cardinality stream clone nextSetBit nextClearBit previousSet"
              + " previousClear intersects before after");
  private static final Set<String> VIEW_MAKERS =
      words(
          "iterator listIterator descending spliterator stream keySet navigableKeySet values"
              + " entrySet subList subMap subSet headMap headSet tailMap tailSet reversed sequenced"
              + " unmodifiable synchronized checked asList asLifoQueue newSetFromMap elements keys"
              + " enumeration wrap");
  private static final Set<String> ARGUMENT_MUTATORS =
      words("sort shuffle reverse swap addAll fill copy rotate replaceAll setAll");
  private static final Set<String> TAKERS = words("poll remove retain clear");
  private static final Set<String> KEY_TAKERS =
      words("add offer put get contains remove compute merge replace indexOf lastIndexOf");
  private static final Set<String> INSPECTORS =
      words(
          "valueOf append insert equals deepEquals toString hash print concat join max min"
              + " binarySearch frequency disjoint");
  private static final Set<String> ARRAY_READERS =
      words(
          "java/lang/String java/lang/reflect/ java/lang/invoke/ java/lang/Class java/util/Objects"
              + " java/util/Arrays java/io/PrintStream java/util/stream/ jdk/internal/util/");
  private static final Set<String> STATEFUL_PARAMETERS =
      words(
          "java/lang/Appendable java/lang/StringBu java/io/ java/nio/ java/util/Iterator"
              + " java/util/Spliterator java/util/Random java/util/random/ java/util/Enumeration");
  private static final Set<String> OUTSIDE_WORLD =
      words(
          "java/io/File java/io/RandomAccessFile java/nio/file/Files java/nio/channels/ java/net/"
              + " java/sql/ java/util/prefs/ java/lang/Process");

  private static final Set<String> NEVER_LOCKING =
      words(
          "function/ stream/ Iterator ListIterator PrimitiveIterator Array Linked Tree HashMap HashSet");
  private static final Set<String> LOCKING_OR_ABOVE =
      words(
          "java/lang/Object java/lang/Iterable java/lang/StringBuffer java/lang/Appendable"
              + " java/lang/CharSequence java/lang/Comparable");

  /** Whether the receiver may be one that takes its own monitor, such as a Vector. */
  public boolean mayLockReceiver() {
    return !isStatic
        && (owner.startsWith("java/util/")
            ? !startsWithAny(owner.substring("java/util/".length()), NEVER_LOCKING)
            : LOCKING_OR_ABOVE.contains(owner));
  }

  /** Whether the call changes a collection, as opposed to an iterator or a stream over it. */
  public boolean changesCollection() {
    return startsWithAny(name, COLLECTION_MUTATORS);
  }

  /** Whether the call would leave an empty collection as it is. */
  public boolean onlyTakes() {
    return startsWithAny(name, TAKERS);
  }

  /** Whether the result, or the new object, goes on using the stateful objects that it is given. */
  public boolean wrapsArguments() {
    return name.equals("<init>")
        || (name.equals("concat") && owner.startsWith("java/util/stream/"));
  }

  /** Whether the receiver may be a collection that hashes or compares the first argument. */
  public boolean takesKey() {
    return !isStatic
        && descriptor.startsWith("(Ljava/lang/Object;")
        && startsWithAny(name, KEY_TAKERS);
  }

  /** Whether the call leaves a receiver that is no collection as it was. */
  public boolean onlyReads() {
    return startsWithAny(name, READERS)
        && !name.startsWith("getAs")
        // A calendar works its fields out when they are first read.
        && !owner.endsWith("Calendar")
        && !owner.startsWith("java/nio/");
  }

  /** Whether the result goes on using the receiver, or a static method's first argument. */
  public boolean returnsView() {
    return startsWithAny(name, VIEW_MAKERS);
  }

  /** Whether a mutable result was made by this call, and so written by the calling thread. */
  public boolean returnsNewObject() {
    Type result = Type.getReturnType(descriptor);
    boolean generic = result.getDescriptor().equals("Ljava/lang/Object;");
    return result.getSort() == Type.ARRAY
        || name.equals("collect")
        || name.equals("clone")
        || (isStatic && !generic);
  }

  /** Whether the call looks into the objects in an array or a collection that it is given. */
  public boolean inspectsElements() {
    return name.startsWith("format")
        || name.startsWith("deep")
        || name.equals("assertEquals")
        || startsWithAny(name, INSPECTORS);
  }

  /** Whether the call looks into the objects that its receiver holds. */
  public boolean inspectsReceiver() {
    return name.equals("toString") || name.equals("equals") || name.equals("hashCode");
  }

  /** Whether the call reads or changes state outside the JVM's heap, or the system properties. */
  public Use outsideUse() {
    if (owner.equals("java/lang/System") && name.contains("Propert")) {
      return name.equals("getProperty") ? Use.READ : Use.WRITE;
    }
    if (isStatic && name.equals("setDefault")) {
      return Use.WRITE;
    }
    return startsWithAny(owner, OUTSIDE_WORLD) ? Use.WRITE : Use.IGNORE;
  }

  /** The class and method, as the user would write them. */
  public String description() {
    String type = owner.substring(owner.lastIndexOf('/') + 1).replace('$', '.');
    return name.equals("<init>") ? "new " + type : type + "." + name;
  }

  public Use useOf(int index, Type type) {
    boolean assertion = Names.isAssertionLibrary(owner);
    boolean utility = owner.equals("java/util/Arrays") || owner.equals("java/util/Collections");
    if (index == 0 && utility && startsWithAny(name, ARGUMENT_MUTATORS) && !copiesOrOrders()) {
      return Use.WRITE;
    }
    if (type.getSort() == Type.ARRAY) {
      boolean fillsArray =
          name.equals("getChars") || name.equals("getBytes") || name.equals("toArray");
      boolean reads =
          assertion
              || (name.equals("<init>") && !owner.startsWith("java/io/"))
              || name.equals("of")
              || startsWithAny(owner, ARRAY_READERS);
      return reads && !fillsArray ? Use.READ : Use.WRITE;
    }
    if (type.getSort() != Type.OBJECT || ForeignTypes.isImmutable(type.getInternalName())) {
      return Use.IGNORE;
    }
    if (type.getInternalName().equals(Names.OBJECT)) {
      // An element that a collection merely stores is not looked into.
      return assertion || startsWithAny(name, INSPECTORS) ? Use.READ : Use.IGNORE;
    }
    return startsWithAny(type.getInternalName(), STATEFUL_PARAMETERS) ? Use.WRITE : Use.READ;
  }

  /** Whether the two int arguments after an array argument are the range that the call keeps to. */
  public boolean takesRange(Type[] arguments, int index) {
    return owner.equals("java/util/Arrays")
        && arguments[index].getSort() == Type.ARRAY
        && index + 2 < arguments.length
        && arguments[index + 1].equals(Type.INT_TYPE)
        && arguments[index + 2].equals(Type.INT_TYPE);
  }

  /** Whether the call keeps to as many elements as its second argument says. */
  public boolean takesLength() {
    return owner.equals("java/util/Arrays") && name.equals("copyOf");
  }

  private boolean copiesOrOrders() {
    return name.startsWith("copyOf") || name.equals("reverseOrder");
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }

  private static boolean startsWithAny(String text, Set<String> prefixes) {
    for (String prefix : prefixes) {
      if (text.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
