package dev.jmmcheck.internal.rewrite.lookup;

import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/** Checksums of 64 bits, from two polynomials. A digest would take a new JVM too long to set up. */
public final class Checksums {
  private Checksums() {}

  public static long of(String text) {
    return of(text.getBytes(StandardCharsets.UTF_8));
  }

  public static long of(byte[] bytes) {
    return of(bytes, bytes.length);
  }

  /** That of the first bytes only. */
  public static long of(byte[] bytes, int length) {
    var high = new CRC32();
    var low = new CRC32C();
    high.update(bytes, 0, length);
    low.update(bytes, 0, length);
    return high.getValue() << Integer.SIZE | low.getValue();
  }
}
