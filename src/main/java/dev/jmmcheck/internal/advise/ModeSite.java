package dev.jmmcheck.internal.advise;

import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.internal.scenario.ModeOverride;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something in the code that has a mode: an access site, a fence, or a field's declaration. */
public sealed interface ModeSite permits AccessSite, FieldDeclaration {
  /** The mode that it has in the unchanged scenario. */
  Mode mode();

  /** The modes that the checker can give it, weakest first. */
  List<Mode> modes();

  /** How to write it in a mode, or null if its API has no way. */
  @Nullable String spelling(Mode mode);

  /** Where a reader finds it, such as {@code SpscQueue.java:41}. */
  String place();

  ModeOverride override(Mode mode);

  /** Orders the modes. Acquire and release have one strength, and neither includes the other. */
  static int strength(Mode mode) {
    return switch (mode) {
      case PLAIN -> 0;
      case OPAQUE -> 1;
      case ACQUIRE, RELEASE -> 2;
      case VOLATILE -> 3;
    };
  }
}
