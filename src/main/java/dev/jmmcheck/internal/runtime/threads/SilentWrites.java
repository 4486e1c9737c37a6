package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.graph.ValueType;
import dev.jmmcheck.internal.runtime.heap.Slot;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The locations that one iteration of a loop changes without events, and what they held before. */
public final class SilentWrites {
  /** The tick at which the iteration began. */
  public final int tick;

  private final Map<Slot, Content> before = new LinkedHashMap<>();

  private record Content(long bits, @Nullable Object reference) {
    static Content of(Slot slot) {
      return slot.field.type == ValueType.REFERENCE
          ? new Content(0, slot.reference())
          : new Content(slot.bits(), null);
    }

    @SuppressWarnings("ReferenceEquality")
    boolean isIn(Slot slot) {
      Content now = of(slot);
      return now.bits == bits && now.reference == reference;
    }
  }

  public SilentWrites(int tick) {
    this.tick = tick;
  }

  /** Is called before the change. An object that the iteration has made does not count. */
  public void note(ScenarioThread self, Slot slot) {
    if (slot.shadow.maker != self.id || slot.shadow.birthTick < tick) {
      before.putIfAbsent(slot, Content.of(slot));
    }
  }

  /** Their fields, if each location is as it was; otherwise none. */
  public List<LinkedField> fieldsIfUndone() {
    boolean undone = before.entrySet().stream().allMatch(old -> old.getValue().isIn(old.getKey()));
    return undone ? before.keySet().stream().map(slot -> slot.field).toList() : List.of();
  }
}
