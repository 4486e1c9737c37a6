package dev.jmmcheck.internal.catalogue.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jmmcheck.internal.catalogue.Check;
import dev.jmmcheck.internal.graph.Mode;
import dev.jmmcheck.structures.refcount.Arc;
import dev.jmmcheck.structures.refcount.KeepAlive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RefcountChecksTest {
  @Test
  void aCopyNeedsNoOrdering() {
    Check.named("keep-alive").withOpaque(KeepAlive.class, "copy", "getAndAddAcquire").verifies();
    Check.named("arc").withOpaque(Arc.class, "copy", "getAndAddAcquire").verifies();
  }

  @ParameterizedTest
  @EnumSource(names = {"ACQUIRE", "RELEASE"})
  void keepAliveMustBothReleaseAndAcquire(Mode mode) {
    assertThat(
            Check.named("keep-alive").with(KeepAlive.class, "drop", "getAndAdd", 0, mode).races())
        .contains("resource");
  }

  @Test
  void arcNeedsItsReleaseAndItsFence() {
    assertThat(Check.named("arc").withOpaque(Arc.class, "drop", "getAndAddRelease").races())
        .contains("resource");
    assertThat(Check.named("arc-no-fence").races()).contains("resource");
  }
}
