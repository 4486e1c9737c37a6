package dev.jmmcheck.internal.runtime.jvm;

/**
 * Chooses the identity hash that code which is not rewritten gets for an object. HotSpot keeps it
 * in the object's header, and draws one only if none is there yet.
 */
public final class IdentityHashes {
  private static final long HEADER = 0;
  private static final long HASH_MASK = Integer.MAX_VALUE;
  private static final long LOCK_MASK = 0b111;
  private static final long UNLOCKED = 0b001;
  private static final int UNKNOWN = -1;
  private static final int SHIFT = findShift();

  private IdentityHashes() {}

  /** Does nothing if the object has a hash or is locked, or if the JVM keeps hashes elsewhere. */
  public static void suggest(Object object, int hash) {
    if (SHIFT != UNKNOWN) {
      long header = RawMemory.JVM.getLong(object, HEADER);
      if ((header & LOCK_MASK) == UNLOCKED && (header >>> SHIFT & HASH_MASK) == 0) {
        // Zero stands for no hash.
        RawMemory.JVM.putLong(object, HEADER, header | Math.max(hash & HASH_MASK, 1) << SHIFT);
      }
    }
  }

  /** The place at which the JVM's own hashes turn up in a header. */
  private static int findShift() {
    for (int shift = 0; shift <= Integer.SIZE; shift++) {
      if (showsHashAt(shift)) {
        return shift;
      }
    }
    return UNKNOWN;
  }

  private static boolean showsHashAt(int shift) {
    var probe = new Object();
    boolean wasEmpty = (RawMemory.JVM.getLong(probe, HEADER) >>> shift & HASH_MASK) == 0;
    int hash = System.identityHashCode(probe);
    return wasEmpty && (RawMemory.JVM.getLong(probe, HEADER) >>> shift & HASH_MASK) == hash;
  }
}
