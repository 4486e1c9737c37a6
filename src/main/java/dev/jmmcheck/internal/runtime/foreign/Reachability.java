package dev.jmmcheck.internal.runtime.foreign;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.rewrite.Program;
import dev.jmmcheck.internal.rewrite.audit.Audit;
import dev.jmmcheck.internal.rewrite.audit.Effect;
import dev.jmmcheck.internal.rewrite.classes.ClassInfo;
import dev.jmmcheck.internal.rewrite.classes.FieldRef;
import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.jvm.RawMemory;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.link.Traits;
import dev.jmmcheck.internal.scenario.Refusal;
import java.io.PrintStream;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Finds the variables that foreign code can reach from some objects with no hook seeing it. It
 * follows arrays and the fields that foreign classes declare. Those of rewritten classes can only
 * be reached through rewritten code.
 */
final class Reachability {
  private static final int MAX_OBJECTS = 100_000;

  /** Objects with these effects are immutable, or belong to the JVM and are thread-safe. */
  private static final Set<Effect> STATELESS =
      EnumSet.of(Effect.NONE, Effect.SERVICE, Effect.SETTING, Effect.LOGGING, Effect.REFUSED);

  private final Linker linker;
  private final Heap heap;
  private final IdentityHashMap<Class<?>, List<LinkedField>> fields = new IdentityHashMap<>();

  Reachability(Linker linker, Heap heap) {
    this.linker = linker;
    this.heap = heap;
  }

  /** Whether it is one of the objects that {@code System} holds for the whole JVM. */
  @SuppressWarnings("ReferenceEquality")
  static boolean isOfJvm(@Nullable Object object) {
    return object == System.out || object == System.err || object == System.getProperties();
  }

  /** Whether AssertJ has generated the class, as a subclass of one of its assertions. */
  static boolean isSoftAssertion(Class<?> type) {
    Class<?> parent = type.getSuperclass();
    return parent != null
        && type.getName().startsWith(parent.getName() + "$ByteBuddy$")
        && parent.getName().startsWith("org.assertj.")
        && Program.mayRunAsItIs(parent);
  }

  /** Whether foreign code can find anything in the object that a scenario can change. */
  boolean hasState(Object object) {
    return object.getClass().isArray() || !fieldsOf(object.getClass()).isEmpty();
  }

  /** Visits each variable that can change, and each monitor. */
  void forEachVariable(@Nullable Object[] roots, Consumer<Slot> visitor) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    // A list, since it may hold null.
    List<@Nullable Object> pending = new ArrayList<>(Arrays.asList(roots));
    for (int next = 0; next < pending.size(); next++) {
      Object object = pending.get(next);
      if (object != null && hasState(object) && !isOfJvm(object) && seen.add(object)) {
        if (seen.size() > MAX_OBJECTS) {
          throw new Refusal(
              "a call cannot be checked: it cannot be seen into, and it can reach more than "
                  + MAX_OBJECTS
                  + " objects");
        }
        visit(object, visitor, pending);
      }
    }
  }

  /** Whether a direct buffer of the scenario's is among what can be reached. */
  boolean findsDirectBuffer(@Nullable Object[] roots) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<@Nullable Object> pending = new ArrayList<>(Arrays.asList(roots));
    for (int next = 0; next < pending.size(); next++) {
      Object object = pending.get(next);
      if (object == null || isOfJvm(object) || !seen.add(object) || isLeftToJdk(object)) {
        continue;
      }
      if (object instanceof Buffer buffer && buffer.isDirect()) {
        return true;
      } else if (object instanceof Object[] references) {
        Collections.addAll(pending, references);
      } else if (!object.getClass().isArray()) {
        for (LinkedField field : fieldsOf(object.getClass())) {
          if (field.type == ValueType.REFERENCE) {
            pending.add(RawMemory.JVM.getReference(object, field.offset));
          }
        }
      }
    }
    return false;
  }

  /** The JVM's own references and streams lead to what all of its threads share. */
  private boolean isLeftToJdk(Object object) {
    Shadow shadow = heap.find(object, linker.traits(object.getClass()).shadowOffset);
    return (shadow != null && shadow.ofJdk)
        || ((shadow == null || shadow.hash == 0)
            && (object instanceof Reference<?>
                || object instanceof ReferenceQueue<?>
                || object instanceof PrintStream));
  }

  private void visit(Object object, Consumer<Slot> visitor, List<@Nullable Object> pending) {
    Class<?> type = object.getClass();
    Shadow shadow = heap.shadow(object);
    if (isLeftToJdk(object)) {
      return;
    } else if (type.isArray()) {
      LinkedField elements = linker.traits(type).elements();
      for (int i = 0; i < Array.getLength(object); i++) {
        visitor.accept(shadow.element(elements, i));
      }
      if (object instanceof Object[] references) {
        Collections.addAll(pending, references);
      }
      return;
    }
    visitor.accept(shadow.hiddenState(linker.monitor));
    for (LinkedField field : fieldsOf(type)) {
      if (!field.isFinal
          && (!field.racesAreDeliberate || field.name.startsWith("java.util.concurrent."))) {
        visitor.accept(shadow.field(field));
      }
      if (field.type == ValueType.REFERENCE) {
        pending.add(RawMemory.JVM.getReference(object, field.offset));
      }
    }
  }

  private List<LinkedField> fieldsOf(Class<?> type) {
    List<LinkedField> known = fields.get(type);
    if (known == null) {
      known = findFields(linker.traits(type));
      fields.put(type, known);
    }
    return known;
  }

  private List<LinkedField> findFields(Traits traits) {
    Class<?> type =
        isSoftAssertion(traits.foreignType)
            ? Objects.requireNonNull(traits.foreignType.getSuperclass())
            : traits.foreignType;
    List<LinkedField> found = new ArrayList<>();
    if (type.isHidden()) {
      for (Field captured : type.getDeclaredFields()) {
        if (!captured.getType().isPrimitive() && !Modifier.isStatic(captured.getModifiers())) {
          found.add(linker.capturedField(type, captured.getName()));
        }
      }
    } else if (!traits.isValue && !isStateless(type)) {
      for (ClassInfo next = linker.program.outline(type); next != null; next = next.superclass()) {
        next.fields().stream()
            .filter(field -> !field.isStatic() && !isOfCollector(field))
            .forEach(field -> found.add(linker.field(field)));
      }
    }
    return found;
  }

  private static boolean isOfCollector(FieldRef field) {
    return field.name().equals("discovered")
        && field.owner().name.equals("java/lang/ref/Reference");
  }

  private static boolean isStateless(Class<?> type) {
    for (Class<?> next = type; next != null; next = next.getSuperclass()) {
      if (STATELESS.contains(Audit.ofClass(Type.getInternalName(next)).effect())) {
        return true;
      }
    }
    return !Program.mayRunAsItIs(type);
  }
}
