package dev.jmmcheck.internal.runtime.link;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.rewrite.classes.Names;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether two tasks are sure to do the same: they are one object, or their method sees only
 * final fields of its receiver, and these have the same values. A lambda's are what it has
 * captured.
 */
@SuppressWarnings("ReferenceEquality") // Code can tell equal objects apart.
public final class Tasks {
  public static final String RUN = "run()V";
  public static final String CALL = "call()Ljava/lang/Object;";

  private static final String THREAD = Names.substitute("java.lang.Thread").replace('.', '/');

  private final Linker linker;
  private final Map<Entry, Optional<List<Part>>> visibleFields = new HashMap<>();

  private record Entry(Class<?> type, String method) {}

  /** A field of a task. What a lambda has captured is not linked. */
  private record Part(ValueType type, long offset, @Nullable LinkedField linked) {
    boolean isFinal() {
      return linked == null || linked.isFinal;
    }
  }

  public Tasks(Linker linker) {
    this.linker = linker;
  }

  /** What a thread runs: the task that it was given, unless its class overrides {@code run}. */
  public Object taskOf(Object thread) {
    ClassInfo declaring =
        Objects.requireNonNull(linker.program.outline(thread.getClass())).resolveMethod(RUN);
    if (!declaring.name.equals(THREAD)) {
      return thread;
    }
    LinkedField task = linker.field(Objects.requireNonNull(declaring.findField("task")));
    return Objects.requireNonNullElse(RawMemory.JVM.getReference(thread, task.offset), thread);
  }

  /** Whether the method of this name and descriptor does the same on both. */
  public boolean areSame(Object first, Object second, String method) {
    if (first == second || first.getClass() != second.getClass()) {
      return first == second;
    }
    List<Part> fields =
        visibleFields
            .computeIfAbsent(new Entry(first.getClass(), method), this::findVisibleFields)
            .orElse(null);
    return fields != null
        && fields.stream().allMatch(field -> field.isFinal() && agree(first, second, field));
  }

  /** Empty if the method may see the receiver itself. */
  private Optional<List<Part>> findVisibleFields(Entry entry) {
    Class<?> type = entry.type;
    if (!Program.hasDefined(type)) {
      return Optional.empty();
    } else if (type.isHidden()) {
      return type.isSynthetic() && type.getName().contains("$$Lambda")
          ? Optional.of(
              Stream.of(type.getDeclaredFields())
                  .filter(field -> !Modifier.isStatic(field.getModifiers()))
                  .map(Tasks::captured)
                  .toList())
          : Optional.empty();
    }
    return Optional.ofNullable(linker.program.outline(type))
        .map(info -> linker.program.fieldsRead(info, entry.method))
        .map(
            fields ->
                fields.stream()
                    .map(linker::field)
                    .map(field -> new Part(field.type, field.offset, field))
                    .toList());
  }

  private static Part captured(Field field) {
    long offset = RawMemory.JVM.objectFieldOffset(field.getDeclaringClass(), field.getName());
    return new Part(FieldRef.typeOf(field.getType().descriptorString()), offset, null);
  }

  private static boolean agree(Object first, Object second, Part field) {
    RawMemory memory = RawMemory.JVM;
    return field.type == ValueType.REFERENCE
        ? memory.getReference(first, field.offset) == memory.getReference(second, field.offset)
        : memory.getBits(first, field.offset, field.type)
            == memory.getBits(second, field.offset, field.type);
  }
}
