package dev.jmmcheck.internal.graph;

import java.util.Arrays;

/** One memory location of a graph: its initial value and its writes in coherence order. */
public final class Location {
  long key;
  long initialValue;
  boolean allowsRaces;
  int newestAccess;
  int newestInitialReader;
  int plainAccesses;
  int writeCount;

  // Place 0 is the initial value.
  int[] writes = {Graph.NONE, 0, 0, 0};

  void reset(long key, long initialValue, boolean allowsRaces) {
    this.key = key;
    this.initialValue = initialValue;
    this.allowsRaces = allowsRaces;
    newestAccess = Graph.NONE;
    newestInitialReader = Graph.NONE;
    plainAccesses = 0;
    writeCount = 0;
  }

  void addPlace() {
    if (++writeCount == writes.length) {
      writes = Arrays.copyOf(writes, 2 * writeCount);
    }
  }

  /** Which field or element this is, in the engine's own numbering. */
  public long key() {
    return key;
  }

  public long initialValue() {
    return initialValue;
  }

  public boolean allowsRaces() {
    return allowsRaces;
  }

  /** For a location whose role shows only after its first access. */
  public void allowRaces() {
    allowsRaces = true;
  }

  public boolean hasPlainAccess() {
    return plainAccesses > 0;
  }

  /** The start of the list that {@link Graph#earlierAccess} continues. */
  public int newestAccess() {
    return newestAccess;
  }

  /** The number of writes, which is also the last place in coherence order. */
  public int writeCount() {
    return writeCount;
  }

  /** The write at a place in coherence order; {@link Graph#NONE} at place 0. */
  public int writeAt(int place) {
    return writes[place];
  }
}
