package dev.jmmcheck.internal.runtime.memo;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a thread does next after one history: a node in the tree of that thread's histories, which
 * branches on the values that it finds.
 */
final class Action {
  enum Kind {
    ACCESS,
    FENCE,
    START,
    JOIN,
    /** A read of a watched variable that is no event. */
    READ,
    /** Such a write. It branches on the old value, since a loop can tell whether that changes. */
    WRITE,
    /** A guard's check that no other thread has used a watched variable. */
    REQUIRE_UNSHARED,
    /** A guard's check that all that causes the thread's last event happens before it. */
    REQUIRE_ORDER,
    /** The same of the writes that the thread's last event, a write, depends on. */
    REQUIRE_PAST,
    /** A wait for the end of the threads from {@link #site} to {@link #operand}. */
    AWAIT,
    /** A stop after a failed try, whose number of events is the {@link #operand}. */
    WAIT,
    EPILOGUE,
    END,
    /** No run has been recorded beyond this point. */
    UNKNOWN
  }

  /** Whether a read validates a load wherever the graph lets it. */
  enum Validation {
    ALWAYS,
    NEVER,
    UNKNOWN
  }

  /** Is positive, and tells it from every other action. */
  final int id;

  Kind kind = Kind.UNKNOWN;
  boolean isEvent;

  /** Lacks the hint that it validates, which depends on the graph too. */
  int shape;

  Validation validation = Validation.UNKNOWN;
  int site;

  /** As in the graph, but a reference is the id of its {@link Name}. */
  long operand;

  long expected;

  /** Whether a recording has stopped here, so that another would most likely stop too. */
  boolean stopsRecording;

  @Nullable Variable variable;

  /** Of a start, the new thread's first action. */
  @Nullable Action child;

  /** Of an end, what the thread has recorded, with null where it has started another. */
  @Nullable String @Nullable [] records;

  boolean hasRecorded;

  /** The objects that the thread makes between the action before and this one. */
  private @Nullable List<Name> made;

  // A hash table with linear probing, of which the first entry is kept apart.
  private long firstValue;
  private @Nullable Action first;
  private long @Nullable [] values;
  private @Nullable Action @Nullable [] others;
  private int otherCount;

  Action(int id) {
    this.id = id;
  }

  List<Name> made() {
    if (made == null) {
      made = new ArrayList<>(2);
    }
    return made;
  }

  /** The action that follows if this one finds a value. One that finds none is given 0. */
  @Nullable Action after(long value) {
    if (value == firstValue) {
      return first;
    }
    return values == null || others == null ? null : others[indexOf(value, values, others)];
  }

  void add(long value, Action next) {
    if (first == null) {
      firstValue = value;
      first = next;
      return;
    }
    if (values == null || others == null || 2 * otherCount >= others.length) {
      long[] moreValues = new long[Math.max(4, 4 * otherCount)];
      @Nullable Action[] more = new Action[moreValues.length];
      for (int i = 0; values != null && others != null && i < others.length; i++) {
        if (others[i] != null) {
          put(values[i], others[i], moreValues, more);
        }
      }
      values = moreValues;
      others = more;
    }
    put(value, next, values, others);
    otherCount++;
  }

  private static void put(
      long value, @Nullable Action next, long[] values, @Nullable Action[] actions) {
    int index = indexOf(value, values, actions);
    values[index] = value;
    actions[index] = next;
  }

  private static int indexOf(long value, long[] values, @Nullable Action[] actions) {
    int mask = actions.length - 1;
    int index = (int) ((value * 0x9E3779B97F4A7C15L) >>> 40) & mask;
    while (actions[index] != null && values[index] != value) {
      index = (index + 1) & mask;
    }
    return index;
  }
}
