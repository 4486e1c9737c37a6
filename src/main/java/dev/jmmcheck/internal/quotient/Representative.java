package dev.jmmcheck.internal.quotient;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The canonical interleaving of one class.
 *
 * @param number the class's place in the search, from 1
 * @param interleavings how many it stands for, or null if that is beyond the limit of counting
 */
public record Representative(
    long number,
    @Nullable BigInteger interleavings,
    List<String> threads,
    int initialState,
    List<Layer> layers) {
  int defeats() {
    return layers.stream().mapToInt(layer -> layer.defeated().size()).sum();
  }
}
