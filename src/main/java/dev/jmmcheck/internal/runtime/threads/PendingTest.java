package dev.jmmcheck.internal.runtime.threads;

import dev.jmmcheck.internal.rewrite.site.Retry;
import org.jspecify.annotations.Nullable;

/** What the code has said of the access that a thread is about to make; see {@code RetryMarker}. */
public final class PendingTest {
  /** The engine's own sites have negative numbers. */
  private static final int NO_SITE = Integer.MIN_VALUE;

  /** The site of the access, until it has been made. */
  public int site = NO_SITE;

  public Retry retry = Retry.ON_FAILURE;

  /** The tick and the position at which the try began. */
  public int tick;

  public int tryStart;

  /** The code has not looked at what the atomic loads from this site up to the access found. */
  public int firstUnusedSite;

  /** The value that the result is compared with. */
  public long bits;

  public @Nullable Object reference;
  public boolean isReference;

  public void set(int newSite, Retry newRetry, long mark, int newFirstUnusedSite) {
    firstUnusedSite = newFirstUnusedSite;
    site = newSite;
    retry = newRetry;
    tick = (int) (mark >> 32);
    tryStart = (int) mark;
  }

  public void compareWith(long newBits, @Nullable Object newReference, boolean asReference) {
    bits = newBits;
    reference = newReference;
    isReference = asReference;
  }

  public boolean isSet() {
    return site != NO_SITE;
  }

  public void clear() {
    site = NO_SITE;
    reference = null;
  }
}
