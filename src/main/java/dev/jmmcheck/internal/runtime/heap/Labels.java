package dev.jmmcheck.internal.runtime.heap;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.rewrite.classes.Origin;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.Boxes;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.LinkedField.Kind;
import dev.jmmcheck.internal.trace.Spelling;
import java.nio.Buffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Names values and locations as the user would. A cell, an array or an object of the JDK is called
 * after the field or variable that first held it; other objects are numbered as they appear.
 */
public final class Labels {
  private static final int MAX_TEXT = 60;
  private static final int MAX_DEPTH = 4;
  public static final String BUFFER_ARRAY = "java.nio.ByteBuffer.hb";

  /** The user knows no task by its place in a pool's stand-in. */
  private static final String QUEUED_TASK = "dev.jmmcheck.internal.standin.Submission.task";

  private static final String ATOMICS = "java.util.concurrent.atomic.";
  private static final Pattern INSTANCE = Pattern.compile("#\\d+|\\[(bytes )?[\\d.]+]");

  private final IdentityHashMap<Object, Slot> holders = new IdentityHashMap<>();
  private final IdentityHashMap<Object, String> variables = new IdentityHashMap<>();
  private final IdentityHashMap<Object, String> names = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Object> owners = new IdentityHashMap<>();
  private final Map<String, Integer> instanceCounts = new HashMap<>();

  /** Every location that has held an array or a cell, where {@link #holders} has only one. */
  private final IdentityHashMap<Object, Set<Slot>> allHolders = new IdentityHashMap<>();

  private int version = 1;

  /** Grows whenever a location may have got another name. */
  public int version() {
    return version;
  }

  public void noteName(Object object, String name) {
    names.put(object, Spelling.brief(name, MAX_TEXT));
  }

  /** Has the fields of a shortcut named as those of the object that it works for. */
  public void noteOwner(Object shortcut, Object owner) {
    owners.put(shortcut, owner);
  }

  public void noteVariable(Object object, String variable) {
    if (!variable.isEmpty()) {
      variables.put(object, variable);
    }
  }

  void noteHolder(Object value, Slot holder) {
    if (!isAnonymous(value)
        || isPayload(value, holder)
        || holder.field.name.equals(QUEUED_TASK)
        || isShortcutsOwner(holder)
        || !allHolders.computeIfAbsent(value, unused -> new LinkedHashSet<>(2)).add(holder)) {
      return;
    }
    version++;
    Slot known = holders.get(value);
    if (known == null
        || (!isField(known) && isField(holder))
        || (isAttachment(known) && !isAttachment(holder))) {
      holders.put(value, holder);
    }
  }

  /** Describes a value of a primitive location. */
  public String value(long bits, Slot slot) {
    ValueType type = slot.shownType;
    String text = Boxes.box(slot.shownReversed ? type.reverseBytes(bits) : bits, type).toString();
    return type == ValueType.CHAR ? "'" + text + "'" : text;
  }

  /** Describes a reference without running any of the scenario's code. */
  public String value(@Nullable Object object) {
    if (object == null) {
      return "null";
    } else if (names.containsKey(object)) {
      return names.get(object);
    } else if (object instanceof String text) {
      return '"' + Spelling.brief(text, MAX_TEXT) + '"';
    } else if (object instanceof Enum<?> constant) {
      return constant.name();
    } else if (object instanceof Class<?> type) {
      return simple(Names.typeName(type)) + ".class";
    }
    boolean boxed =
        object instanceof Number || object instanceof Boolean || object instanceof Character;
    return boxed && object.getClass().getName().startsWith("java.lang.")
        ? object.toString()
        : numbered(object);
  }

  /**
   * Names a location.
   *
   * @param exact whether to number its object even if that has not appeared as a value
   */
  public String location(Slot slot, boolean exact) {
    return location(slot, exact, 0);
  }

  /** What reports call a location, with no numbers. */
  public String variableName(Slot slot) {
    return INSTANCE.matcher(location(slot, false)).replaceAll("");
  }

  /**
   * The location's own field or, for an element or a cell, each field that it is reached through.
   */
  public List<String> fieldsOf(Slot slot) {
    return fieldsOf(slot, true);
  }

  /** The same without the fields that hold any object, since what they hold may be another's. */
  public List<String> owningFieldsOf(Slot slot) {
    return fieldsOf(slot, false);
  }

  private List<String> fieldsOf(Slot slot, boolean withContainers) {
    Set<Slot> level = Set.of(slot);
    List<String> fields = new ArrayList<>();
    for (int depth = 0; depth <= MAX_DEPTH; depth++) {
      Set<Slot> above = new LinkedHashSet<>();
      for (Slot each : level) {
        if (each.field.isGeneric()
            || each.field.name.startsWith(ATOMICS)
            || (depth > 0 && each.shadow.object instanceof Buffer)) {
          above.addAll(allHolders.getOrDefault(each.shadow.object, Set.of()));
        } else if (withContainers || depth == 0 || !each.field.holdsAnyObject) {
          fields.add(each.field.name);
        }
      }
      level = above;
    }
    return fields;
  }

  /** Whether it is among the bytes of a heap buffer, which has them in a field of the JDK's. */
  public boolean isInHeapBuffer(Slot slot) {
    return allHolders.getOrDefault(slot.shadow.object, Set.of()).stream()
        .anyMatch(holder -> holder.field.name.equals(BUFFER_ARRAY));
  }

  private String location(Slot slot, boolean exact, int depth) {
    Object object = slot.shadow.object;
    String field = slot.field.name.substring(slot.field.name.lastIndexOf('.') + 1);
    return switch (slot.field.kind) {
      case STATIC, INITIALIZATION -> simple(Names.typeName((Class<?>) object)) + "." + field;
      case FIELD -> object(object, exact, depth) + "." + field;
      case ELEMENT -> array(object, exact, depth) + "[" + placeOf(slot) + "]";
      case CELL, MONITOR -> object(object, exact, depth);
      case FOREIGN -> LinkedField.OUTSIDE;
    };
  }

  private static String placeOf(Slot slot) {
    if (slot.index >= 0) {
      return String.valueOf(slot.index);
    }
    long last = slot.firstByte() + slot.size() - 1;
    return (slot.shadow.object instanceof byte[] ? "" : "bytes ") + slot.firstByte() + ".." + last;
  }

  private String array(Object array, boolean exact, int depth) {
    Slot holder = holders.get(array);
    if (holder == null || holder.field.kind != Kind.FIELD) {
      return object(array, exact, depth);
    }
    Object owner = holder.shadow.object;
    if (holder.field.name.startsWith(ATOMICS) || owner instanceof Buffer) {
      return object(owner, exact, depth);
    }
    String name = object(array, exact, depth);
    return exact || name.contains("#") ? name : name.substring(name.lastIndexOf('.') + 1);
  }

  private String object(Object object, boolean exact, int depth) {
    if (owners.containsKey(object)) {
      return object(owners.get(object), exact, depth);
    }
    if (object instanceof Class<?> || object instanceof String || names.containsKey(object)) {
      return value(object);
    }
    Slot holder = depth < MAX_DEPTH ? holders.get(object) : null;
    String variable = variables.get(object);
    if (holder != null && Names.isShortcutLock(holder.shadow.object.getClass().getName())) {
      return object(holder.shadow.object, exact, depth + 1);
    }
    if (holder != null && isAttachment(holder)) {
      // Positions count from the start of the whole, so only a slice that starts there can name it.
      return addressOf(holder.shadow.object) == addressOf(object)
              && holders.containsKey(holder.shadow.object)
          ? object(holder.shadow.object, exact, depth + 1)
          : numbered(object);
    }
    if (holder != null && (isField(holder) || variable == null) && !isNode(object, holder)) {
      return location(holder, exact, depth + 1);
    }
    if (variable != null) {
      return exact ? variable + "#" + number(object) : variable;
    }
    return exact || numbers.containsKey(object) || isAnonymous(object)
        ? numbered(object)
        : simple(Names.typeName(object.getClass()));
  }

  /** A node of one of the JDK's structures moves from holder to holder, so goes by its number. */
  private boolean isNode(Object object, Slot holder) {
    return numbers.containsKey(object) && holder.field.racesAreDeliberate;
  }

  private String numbered(Object object) {
    return simple(Names.typeName(object.getClass())) + "#" + number(object);
  }

  private int number(Object object) {
    return numbers.computeIfAbsent(
        object,
        unused -> instanceCounts.merge(simple(Names.typeName(object.getClass())), 1, Integer::sum));
  }

  /**
   * Whether an array or a buffer only passes through an {@code Object[]}, as a queue's message
   * does. A race that is allowed on the container must not be allowed on it.
   */
  private static boolean isPayload(Object value, Slot holder) {
    return holder.shadow.object.getClass() == Object[].class
        && value.getClass() != Object[].class
        && (value.getClass().isArray() || value instanceof Buffer);
  }

  /** A shortcut is named after the object that it serves, and not the other way round. */
  private static boolean isShortcutsOwner(Slot holder) {
    return holder.field.name.endsWith(".owner")
        && Names.isStandIn(holder.shadow.object.getClass().getName());
  }

  /** Whether it is the field in which a slice or a view keeps the direct buffer that it is of. */
  private static boolean isAttachment(Slot holder) {
    return holder.shadow.object instanceof Buffer && holder.field.name.endsWith(".att");
  }

  private static long addressOf(Object buffer) {
    long offset = RawMemory.JVM.objectFieldOffset(Buffer.class, "address");
    return buffer instanceof Buffer ? RawMemory.JVM.getBits(buffer, offset, ValueType.LONG) : 0;
  }

  private static boolean isField(Slot holder) {
    return holder.field.kind == Kind.FIELD || holder.field.kind == Kind.STATIC;
  }

  /** Whether the object's class says nothing of its role in the scenario. */
  private static boolean isAnonymous(Object object) {
    Class<?> type = object.getClass();
    return type.isArray()
        || !(type.getClassLoader() instanceof Program)
        || Names.origin(type.getName()) != Origin.USER;
  }

  /** Drops the package and any outer classes, unless the class has no name of its own. */
  private static String simple(String typeName) {
    String name = typeName.substring(typeName.lastIndexOf('.') + 1);
    String inner = name.substring(name.lastIndexOf('$') + 1).replaceFirst("^\\d+", "");
    return inner.isEmpty() || inner.startsWith("[") ? name : inner;
  }
}
