package dev.jmmcheck.internal.runtime.heap;

import dev.jmmcheck.internal.graph.Graph;
import dev.jmmcheck.internal.runtime.link.ByteRanges;
import dev.jmmcheck.internal.runtime.link.ClassState;
import dev.jmmcheck.internal.runtime.link.LinkedField;
import java.lang.reflect.Array;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The engine's record of one object, for one execution. */
public final class Shadow {
  private static final int PAGE_BITS = 8;
  private static final int PAGE_SIZE = 1 << PAGE_BITS;

  public Object object;

  /** Identifies the execution; a constant's shadow outlives it, and is then replaced. */
  final Object generation;

  /** The object's number in the graph, or 0 while no event has it as a value. */
  public int name;

  /** The number by which {@code Memo} knows it in every run, or 0. */
  public int lastingName;

  public int hash;

  /** Whether a read from the future has been given the object, and it has not been made yet. */
  public boolean isPlaceholder;

  /** The thread that made the object, if that was seen, and its tick then. */
  public int maker = Graph.NONE;

  public int birthTick;

  /** Whether it is an array of a copied JDK class's own, on which that may race. */
  public boolean madeByJdk;

  public int birthPosition;

  /** The class whose early initialiser made the object; see {@code EarlyInitialization}. */
  public @Nullable ClassState initializer;

  public @Nullable Freeze freezes;

  /** By thread, the freeze whose final field led that thread to this object. */
  public @Nullable Freeze @Nullable [] finalViews;

  /**
   * Whether the JDK alone answers for it, so that its variables are left to real memory: an array
   * inside an immutable object such as a string, or an object that a static of the JDK's holds.
   */
  public boolean ofJdk;

  public int monitorHolder = Graph.NONE;
  public int monitorHolds;

  /** Counts the unlocks by threads that had changed something; see {@code WaitSets}. */
  public int unlocksAfterChanges;

  public @Nullable List<Object> waiters;

  private @Nullable Slot fields;
  private @Nullable Slot @Nullable [] @Nullable [] elementPages;

  private @Nullable Map<Long, Word> words;

  Shadow(Object object, Object generation) {
    this.object = object;
    this.generation = generation;
  }

  public void leaveToJdk() {
    ofJdk = true;
  }

  /** The slot of a field of the object itself. */
  public Slot field(LinkedField field) {
    Slot slot = find(field);
    return slot != null ? slot : add(field, object, field.offset);
  }

  /** The slot of a field whose value is kept in {@code storage}. */
  public Slot field(LinkedField field, Object storage) {
    Slot slot = find(field);
    return slot != null ? slot : add(field, storage, field.offset);
  }

  /** The slot of state that has no memory of its own, such as a monitor. */
  public Slot hiddenState(LinkedField field) {
    Slot slot = find(field);
    return slot != null ? slot : add(field, new long[1], ClassState.BITS_BASE);
  }

  public Slot element(LinkedField elements, int index) {
    @Nullable Slot @Nullable [] @Nullable [] pages = elementPages;
    if (pages == null) {
      pages = new Slot[(Array.getLength(object) >> PAGE_BITS) + 1][];
      elementPages = pages;
    }
    @Nullable Slot[] page = pages[index >> PAGE_BITS];
    if (page == null) {
      page = new Slot[Math.min(PAGE_SIZE, Array.getLength(object))];
      pages[index >> PAGE_BITS] = page;
    }
    Slot slot = page[index & (PAGE_SIZE - 1)];
    if (slot == null) {
      long offset = elements.offset + (long) elements.scale * index;
      ByteRanges ranges = elements.ranges;
      LinkedField field =
          ranges == null ? elements : ranges.ofElement(Array.getLength(object), index);
      slot = new Slot(this, field, index, object, offset, null);
      Word word = word(slot.firstByte());
      if (word != null) {
        word.slots.add(slot);
      }
      page[index & (PAGE_SIZE - 1)] = slot;
    }
    return slot;
  }

  /** Whether it is an array that has been accessed otherwise than by elements. */
  public boolean hasWords() {
    return words != null;
  }

  /** The record of the word that holds a byte, if there is one. */
  public @Nullable Word word(long position) {
    return words == null ? null : words.get(position / ByteRanges.WORD);
  }

  /** Begins that record, with the slots of the elements that have been used. */
  public Word addWord(LinkedField elements, long position) {
    var word = new Word();
    int count = ByteRanges.WORD / elements.scale;
    int first = (int) (position / ByteRanges.WORD) * count;
    @Nullable Slot[] page = elementPages == null ? null : elementPages[first >> PAGE_BITS];
    for (int i = first; page != null && i < Math.min(first + count, Array.getLength(object)); i++) {
      Slot slot = page[i & (PAGE_SIZE - 1)];
      if (slot != null) {
        word.slots.add(slot);
      }
    }
    if (words == null) {
      words = new HashMap<>();
    }
    words.put(position / ByteRanges.WORD, word);
    return word;
  }

  /** The slot of bytes of a word that are not just one element. */
  public Slot range(Word word, LinkedField elements, long position, int size) {
    for (Slot slot : word.slots) {
      if (slot.firstByte() == position && slot.size() == size) {
        return slot;
      }
    }
    LinkedField field = elements.ranges().of(Array.getLength(object), position, size);
    var slot = new Slot(this, field, -1, object, elements.offset + position, null);
    word.slots.add(slot);
    return slot;
  }

  /** Has the next access to a slot's bytes begin another location. */
  public void retire(Word word, Slot slot) {
    word.slots.remove(slot);
    if (slot.index >= 0) {
      Objects.requireNonNull(Objects.requireNonNull(elementPages)[slot.index >> PAGE_BITS])[
              slot.index & (PAGE_SIZE - 1)] =
          null;
    }
  }

  public @Nullable Freeze finalView(int thread) {
    return finalViews != null && thread < finalViews.length ? finalViews[thread] : null;
  }

  /** Whether anything has been done to the object that took a slot. */
  public boolean hasSlots() {
    return fields != null || elementPages != null || words != null;
  }

  public void makePlaceholder(int futureHash) {
    isPlaceholder = true;
    hash = futureHash;
  }

  /** Goes over to a placeholder that has the object's fields now, along with the slots. */
  void moveTo(Shadow placeholder) {
    Object copy = placeholder.object;
    name = placeholder.name;
    hash = placeholder.hash;
    for (Slot slot = fields; slot != null; slot = slot.nextField) {
      slot.move(object, copy);
    }
    for (int i = 0; elementPages != null && i < elementPages.length; i++) {
      for (int j = 0; elementPages[i] != null && j < elementPages[i].length; j++) {
        Slot slot = elementPages[i][j];
        if (slot != null) {
          slot.move(object, copy);
        }
      }
    }
    object = copy;
  }

  /** Takes over from the shadow of an earlier execution, since a constant keeps its hash. */
  void succeed(Shadow earlier) {
    hash = earlier.hash;
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable Slot find(LinkedField field) {
    Slot slot = fields;
    while (slot != null && slot.field != field) {
      slot = slot.nextField;
    }
    return slot;
  }

  private Slot add(LinkedField field, Object storage, long offset) {
    var slot = new Slot(this, field, 0, storage, offset, fields);
    fields = slot;
    return slot;
  }
}
