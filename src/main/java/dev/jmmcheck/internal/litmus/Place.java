package dev.jmmcheck.internal.litmus;

import java.util.Comparator;

/** A thread's register or a shared location. Places sort and print as in herd7's states. */
record Place(int thread, String name) implements Comparable<Place> {
  private static final int SHARED = Integer.MAX_VALUE;
  private static final Comparator<Place> ORDER =
      Comparator.comparingInt(Place::thread).thenComparing(Place::name);

  static Place location(String name) {
    return new Place(SHARED, name);
  }

  boolean isLocation() {
    return thread == SHARED;
  }

  @Override
  public int compareTo(Place other) {
    return ORDER.compare(this, other);
  }

  @Override
  public String toString() {
    return isLocation() ? "[" + name + "]" : thread + ":" + name;
  }
}
