package dev.jmmcheck.internal.standin.platform;

import dev.jmmcheck.internal.runtime.hooks.Intrinsics;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.security.Security;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A {@code SecureRandom} that draws as {@link UnseededRandom} does. A seed only adds to it. */
@SuppressWarnings("UnsynchronizedOverridesSynchronized") // There is no state to protect.
public final class StandInSecureRandom extends SecureRandom {
  private static final long serialVersionUID = 1L;

  /** It is null while the superclass's constructor sets a seed. */
  private final @Nullable String algorithm;

  @SuppressWarnings("NullAway") // No inherited method that needs a provider is left.
  private StandInSecureRandom(String algorithm) {
    super(null, null);
    this.algorithm = algorithm;
  }

  public static SecureRandom newSecureRandom() {
    return new StandInSecureRandom("NativePRNG");
  }

  public static SecureRandom newSecureRandom(byte[] seed) {
    return newSecureRandom();
  }

  public static SecureRandom getInstanceStrong() {
    return newSecureRandom();
  }

  public static SecureRandom getInstance(String algorithm) throws NoSuchAlgorithmException {
    if (!Security.getAlgorithms("SecureRandom").contains(algorithm.toUpperCase(Locale.ROOT))) {
      throw new NoSuchAlgorithmException(algorithm + " SecureRandom not available");
    }
    return new StandInSecureRandom(algorithm);
  }

  public static byte[] getSeed(int length) {
    return generateSeed(newSecureRandom(), length);
  }

  public static byte[] generateSeed(SecureRandom random, int length) {
    return standIn(random).generateSeed(length);
  }

  @Override
  public byte[] generateSeed(int length) {
    if (length < 0) {
      throw new IllegalArgumentException("the length is negative: " + length);
    }
    byte[] bytes = new byte[length];
    nextBytes(bytes);
    return bytes;
  }

  public static void nextBytes(SecureRandom random, byte[] bytes) {
    standIn(random).nextBytes(bytes);
  }

  @Override
  public void nextBytes(byte[] bytes) {
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) Intrinsics.randomBits();
    }
  }

  @Override
  public boolean nextBoolean() {
    return nextInt(2) == 1;
  }

  @Override
  public int nextInt(int bound) {
    int drawn = Intrinsics.draw(bound);
    return drawn < 0 ? super.nextInt(bound) : drawn;
  }

  @Override
  public void setSeed(long seed) {
    if ("SHA1PRNG".equalsIgnoreCase(algorithm)) {
      throw Intrinsics.refuse(
          "SecureRandom.setSeed cannot be checked: it would decide the numbers of SHA1PRNG;"
              + " use a Random with a seed");
    }
  }

  @Override
  public void setSeed(byte[] seed) {
    setSeed(seed.length);
  }

  @Override
  public void reseed() {}

  @Override
  public String getAlgorithm() {
    return String.valueOf(algorithm);
  }

  @Override
  public String toString() {
    return getAlgorithm();
  }

  private static StandInSecureRandom standIn(SecureRandom random) {
    if (random instanceof StandInSecureRandom standIn) {
      return standIn;
    }
    throw Intrinsics.refuse(
        "a "
            + random.getClass().getName()
            + " cannot be checked: it gives other values in every run;"
            + " use new SecureRandom()");
  }
}
