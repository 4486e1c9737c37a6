package dev.jmmcheck.internal.runtime.events;

import dev.jmmcheck.internal.runtime.heap.Heap;
import dev.jmmcheck.internal.runtime.heap.RunPhase;
import dev.jmmcheck.internal.runtime.heap.Shadow;
import dev.jmmcheck.internal.runtime.jvm.Abandon;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.Linker;
import dev.jmmcheck.internal.runtime.threads.Ending;
import dev.jmmcheck.internal.runtime.threads.RunState;
import dev.jmmcheck.internal.runtime.threads.ScenarioThread;
import dev.jmmcheck.internal.runtime.threads.Termination;
import dev.jmmcheck.internal.trace.FutureValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives a read from the future its object. An object is known across runs by its <em>origin</em>:
 * the thread that gets it, the place in the code, and how often that thread has been there.
 *
 * <p>If it has not been made yet, the read gets a {@linkplain Placeholders placeholder}, and the
 * code that makes it later goes on with that placeholder in its place.
 */
@SuppressWarnings("ReferenceEquality") // Identity is the subject here.
public final class FutureObjects {
  /** Later objects have no origin, so a cycle that needs one keeps its note. */
  private static final int MAX_OBJECTS = 1_000_000;

  private final RunState run;
  private final RunPhase phase;
  private final Termination termination;
  private final Heap heap;
  private final Placeholders placeholders;
  private final List<Obtained> obtained = new ArrayList<>();
  private final Map<String, Shadow> unmade = new HashMap<>();
  private boolean cannotFollow;

  /** An object, and the thread or else the early class initialiser that has got it. */
  private record Obtained(Object object, Object owner, String place) {}

  public FutureObjects(
      Linker linker, RunState run, RunPhase phase, Termination termination, Heap heap) {
    this.run = run;
    this.phase = phase;
    this.termination = termination;
    this.heap = heap;
    placeholders = new Placeholders(linker.program);
  }

  public void reset() {
    obtained.clear();
    unmade.clear();
    cannotFollow = false;
  }

  /** Whether the run has ended because a placeholder could not take the place of its object. */
  public boolean cannotFollow() {
    return cannotFollow;
  }

  /**
   * Ends a run that has looked into an object before the write that gives it has been made. That
   * does not rule the cycle out, since a compiler may move the promises above the look.
   */
  Abandon endAtEarlyUse() {
    cannotFollow = true;
    return termination.end(Ending.BLOCKED);
  }

  /** Is shown each object that rewritten code gets, and returns the one to go on with. */
  public Object obtained(Object object, String place, boolean exchangeable) {
    // A model's answers are cached, so it does not run every time.
    if (phase.isAside() || obtained.size() == MAX_OBJECTS) {
      return object;
    }
    Object owner = Objects.requireNonNullElse(phase.earlyInitializer(), run.current());
    obtained.add(new Obtained(object, owner, place));
    int index = obtained.size() - 1;
    Shadow placeholder = unmade.isEmpty() ? null : unmade.remove(originOf(index));
    if (placeholder == null) {
      return object;
    }
    cannotFollow = !exchangeable || placeholder.object.getClass() != object.getClass();
    if (cannotFollow || !Placeholders.fill(placeholder.object, object)) {
      throw termination.end(Ending.BLOCKED);
    } else if (placeholder.hasSlots()) {
      throw endAtEarlyUse();
    }
    heap.replace(placeholder, object);
    obtained.set(index, new Obtained(placeholder.object, owner, place));
    return placeholder.object;
  }

  /** How another run can get an object of this one, or null if it cannot. */
  public @Nullable FutureValue describe(Object object) {
    String type = object.getClass().isHidden() ? "" : object.getClass().getName();
    if (Placeholders.isConstant(object)) {
      return Placeholders.constant(object);
    }
    String origin = null;
    for (int i = 0; origin == null && i < obtained.size(); i++) {
      origin = obtained.get(i).object == object ? originOf(i) : null;
    }
    for (Map.Entry<String, Shadow> entry : unmade.entrySet()) {
      origin = entry.getValue().object == object ? entry.getKey() : origin;
    }
    return origin == null
        ? null
        : new FutureValue(type, Placeholders.textOf(object, heap.shadow(object).hash), origin);
  }

  /** The object or its placeholder, or null if this run can have neither now. */
  @Nullable Object objectOf(FutureValue value) {
    String origin = value.origin();
    if (origin == null) {
      return placeholders.make(value);
    }
    Map<List<Object>, Integer> counts = new HashMap<>();
    for (Obtained each : obtained) {
      if (origin.contains(each.place)
          && origin.equals(
              originOf(each, counts.merge(List.of(each.owner, each.place), 1, Integer::sum)))) {
        return each.object;
      }
    }
    Shadow known = unmade.get(origin);
    Object object = known != null ? known.object : placeholders.make(value);
    if (known == null && object != null) {
      Shadow shadow = heap.shadow(object);
      shadow.makePlaceholder(Placeholders.hashOf(object, value));
      unmade.put(origin, shadow);
    }
    return object;
  }

  private String originOf(int index) {
    Obtained last = obtained.get(index);
    int count = 0;
    for (Obtained each : obtained.subList(0, index + 1)) {
      count += each.owner == last.owner && each.place.equals(last.place) ? 1 : 0;
    }
    return originOf(last, count);
  }

  private static String originOf(Obtained object, int count) {
    String owner =
        object.owner instanceof ClassState initializer
            ? initializer.info.binaryName()
            : pathOf((ScenarioThread) object.owner);
    return owner + " " + object.place + " " + count;
  }

  /** A thread's number depends on the order of the starts, but its rank does not. */
  private static String pathOf(ScenarioThread thread) {
    return thread.parent == null ? "main" : pathOf(thread.parent) + "." + thread.rank;
  }
}
